include(${PROJECT_SOURCE_DIR}/cmake/Antlr.cmake)

excc_library(excc_frontend excc_ir)
target_include_directories(excc_frontend SYSTEM PRIVATE ${UTF8PROC_INCLUDE_DIR})
target_link_libraries(excc_frontend PRIVATE ${UTF8PROC_LIBRARY})
excc_antlr_parser(excc_frontend exc/syntax/ExcParser.g4
  ${CMAKE_CURRENT_SOURCE_DIR}/exc/syntax/Tokens.def)
excc_embed_modules(excc_frontend parser.js js/parser)
