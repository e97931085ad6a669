include(${PROJECT_SOURCE_DIR}/cmake/Antlr.cmake)

# Unicode categories, NFC and character widths. Unlike ICU, it adds nothing to start-up.
find_path(UTF8PROC_INCLUDE_DIR utf8proc.h)
find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc)
if(NOT UTF8PROC_INCLUDE_DIR OR NOT UTF8PROC_LIBRARY)
  message(FATAL_ERROR "excc needs utf8proc. On Debian, install libutf8proc-dev.")
endif()

excc_library(excc_frontend excc_ir)
target_include_directories(excc_frontend SYSTEM PRIVATE ${UTF8PROC_INCLUDE_DIR})
target_link_libraries(excc_frontend PRIVATE ${UTF8PROC_LIBRARY})
excc_antlr_parser(excc_frontend exc/syntax/ExcParser.g4
  ${CMAKE_CURRENT_SOURCE_DIR}/exc/syntax/Tokens.def)
