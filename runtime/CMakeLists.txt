excc_library(excc_runtime excc_ir)
