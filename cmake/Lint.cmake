# One set of flags under which clang-tidy can read any of our sources; see scripts/lint.
set(system_folders compat frontend/generated passes/generated tools/generated)
list(TRANSFORM system_folders PREPEND ${PROJECT_BINARY_DIR}/)
list(APPEND system_folders ${LLVM_INCLUDE_DIRS} ${ANTLR_INCLUDE_DIR})
list(TRANSFORM system_folders PREPEND -isystem)
string(JOIN "\n" lint_flags -xc++ -std=c++${CMAKE_CXX_STANDARD} -fno-caret-diagnostics
  "-DEXCC_VERSION=\"${PROJECT_VERSION}\"" -I${PROJECT_SOURCE_DIR} -I${PROJECT_SOURCE_DIR}/api
  ${system_folders})
file(CONFIGURE OUTPUT lint/compile_flags.txt CONTENT "@lint_flags@\n" @ONLY)
