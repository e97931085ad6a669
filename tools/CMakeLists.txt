add_subdirectory(io)
add_subdirectory(lsp)

# An executable of every source in the folder of its name, linked with the remaining arguments.
function(excc_tool name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE excc_io ${ARGN})
  target_compile_definitions(${name} PRIVATE EXCC_VERSION="${PROJECT_VERSION}")
  excc_compile(${name})
endfunction()

excc_tool(excc excc_frontend excc_passes excc_lsp)
excc_embed_modules(excc replay.js ${PROJECT_SOURCE_DIR}/runtime/js)
excc_tool(excc-check excc_kernel)
