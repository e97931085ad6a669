option(EXCC_WERROR "Treat warnings as errors" OFF)

function(excc_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${EXCC_WERROR}>:-Werror>)
endfunction()

# A library of every source below the current folder, linked with the remaining arguments.
function(excc_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${name} PUBLIC ${ARGN})
  excc_warnings(${name})
endfunction()
