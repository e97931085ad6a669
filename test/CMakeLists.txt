if(EXCC_FUZZ)
  foreach(subject Frontend Certificate)
    string(TOLOWER fuzz-${subject} fuzzer)
    add_executable(${fuzzer} fuzz/${subject}Fuzzer.cpp)
    target_link_libraries(${fuzzer} PRIVATE excc_frontend excc_kernel)
    target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
    excc_compile(${fuzzer})
  endforeach()
endif()

find_package(GTest QUIET)
find_package(Python3 QUIET COMPONENTS Interpreter)
find_program(EXCC_LIT NAMES lit.py lit llvm-lit
  HINTS ${LLVM_INSTALL_PREFIX}/build/utils/lit ${LLVM_TOOLS_BINARY_DIR})
find_program(EXCC_FILECHECK FileCheck HINTS ${LLVM_TOOLS_BINARY_DIR})
if(NOT (GTest_FOUND AND Python3_FOUND AND EXCC_LIT AND EXCC_FILECHECK))
  message(STATUS "No tests: they need GoogleTest, Python, lit and FileCheck (see scripts/test)")
  return()
endif()

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(excc-unit EXCLUDE_FROM_ALL ${unit_sources})
target_link_libraries(excc-unit PRIVATE excc_frontend excc_passes GTest::gtest_main)
excc_compile(excc-unit)
# ANTLR's headers undefine EOF, so this test stays apart from the others.
set_source_files_properties(unit/LexerStreamTest.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(excc-unit SYSTEM PRIVATE
  ${PROJECT_BINARY_DIR}/frontend/generated ${ANTLR_INCLUDE_DIR})
# Not libexcc itself: that would bring in a second ANTLR runtime.
target_sources(excc-unit PRIVATE $<TARGET_OBJECTS:excc_api>)
target_include_directories(excc-unit PRIVATE ${PROJECT_SOURCE_DIR}/api)
# The tests spend their time in the libraries, and compile faster so.
target_compile_options(excc-unit PRIVATE -O1)
add_test(NAME unit-build COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target excc-unit)
add_test(NAME unit COMMAND excc-unit --gtest_brief=1 --gtest_output=xml:unit.xml)
set_tests_properties(unit-build PROPERTIES FIXTURES_SETUP unit)
set_tests_properties(unit PROPERTIES FIXTURES_REQUIRED unit)

add_executable(run-translation js/RunTranslation.cpp)
target_link_libraries(run-translation PRIVATE excc_frontend excc_runtime)
set_target_properties(run-translation PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/bin)
excc_compile(run-translation)

get_filename_component(EXCC_LLVM_TOOLS ${EXCC_FILECHECK} DIRECTORY)
# The docs call it `lit`, whatever its name is here.
file(GENERATE OUTPUT bin/lit CONTENT "#!/bin/sh\nexec '${Python3_EXECUTABLE}' '${EXCC_LIT}' \"$@\"\n"
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
# `build/bin/excc-lit test/canon` runs a part of the suite.
configure_file(excc-lit.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/excc-lit @ONLY
  FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
  WORLD_EXECUTE)
add_test(NAME lit COMMAND ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/excc-lit ${CMAKE_CURRENT_SOURCE_DIR}
  --xunit-xml-output lit.xml)
