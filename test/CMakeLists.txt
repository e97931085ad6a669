find_package(GTest)
find_package(Python3 COMPONENTS Interpreter)
find_program(EXCC_LIT NAMES lit.py lit llvm-lit
  HINTS ${LLVM_INSTALL_PREFIX}/build/utils/lit ${LLVM_TOOLS_BINARY_DIR})
find_program(EXCC_FILECHECK FileCheck HINTS ${LLVM_TOOLS_BINARY_DIR})
if(NOT (GTest_FOUND AND Python3_FOUND AND EXCC_LIT AND EXCC_FILECHECK))
  message(STATUS "No tests: they need GoogleTest, Python, lit and FileCheck (see scripts/test)")
  return()
endif()

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(excc-unit ${unit_sources})
target_link_libraries(excc-unit PRIVATE excc_passes GTest::gtest_main)
if(TARGET excc_frontend)
  target_link_libraries(excc-unit PRIVATE excc_frontend)
endif()
excc_warnings(excc-unit)
add_test(NAME unit COMMAND excc-unit --gtest_brief=1)

get_filename_component(EXCC_LLVM_TOOLS ${EXCC_FILECHECK} DIRECTORY)
# `build/bin/excc-lit test/canon` runs a part of the suite.
configure_file(excc-lit.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/excc-lit @ONLY
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
  WORLD_EXECUTE)
add_test(NAME lit COMMAND ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/excc-lit ${CMAKE_CURRENT_SOURCE_DIR})
