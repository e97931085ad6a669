excc_library(excc_lsp excc_frontend excc_passes)
target_compile_definitions(excc_lsp PRIVATE EXCC_VERSION="${PROJECT_VERSION}")
