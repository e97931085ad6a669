excc_library(excc_io excc_ir)
