# Makes Prelude.v a C++ string literal, again whenever it changes.
set(prelude_source ${CMAKE_CURRENT_LIST_DIR}/Prelude.v)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${prelude_source})
file(READ ${prelude_source} prelude_text)
file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/generated/Prelude.inc
  CONTENT "R\"coq(@prelude_text@)coq\"\n" @ONLY)
target_include_directories(excc_passes PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
