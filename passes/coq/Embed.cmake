# Makes Prelude.v a C++ string literal, again whenever it changes.
set(prelude_source ${CMAKE_CURRENT_LIST_DIR}/Prelude.v)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${prelude_source})
file(READ ${prelude_source} prelude_text)
file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/generated/Prelude.inc
  CONTENT "R\"coq(@prelude_text@)coq\"\n" @ONLY)
set_property(SOURCE ${CMAKE_CURRENT_LIST_DIR}/Names.cpp APPEND PROPERTY
  INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/generated)
