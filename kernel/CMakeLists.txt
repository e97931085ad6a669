excc_library(excc_kernel excc_ir)
