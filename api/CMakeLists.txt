# A shared library that holds its own LLVM and shows none of it, so its user may have any other.
add_library(excc_api SHARED Prover.cpp)
set_target_properties(excc_api PROPERTIES OUTPUT_NAME excc EXPORT_NAME excc
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(excc_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_features(excc_api INTERFACE cxx_std_17)
target_link_libraries(excc_api PRIVATE excc_frontend excc_passes)
target_link_options(excc_api PRIVATE LINKER:--exclude-libs,ALL)
excc_compile(excc_api)
