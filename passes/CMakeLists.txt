excc_library(excc_passes excc_ir excc_runtime ${Z3_LIBRARY})
if(TARGET excc_kernel)
  target_link_libraries(excc_passes PUBLIC excc_kernel)
endif()
