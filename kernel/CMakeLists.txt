excc_library(excc_kernel excc_ir)
target_include_directories(excc_kernel SYSTEM PRIVATE ${UTF8PROC_INCLUDE_DIR})
target_link_libraries(excc_kernel PRIVATE ${UTF8PROC_LIBRARY})
