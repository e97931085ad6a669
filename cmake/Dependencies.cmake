find_package(Threads REQUIRED)

# Debian keeps each LLVM under a prefix of its own. Prefer the default one, then the newest.
find_program(LLVM_CONFIG llvm-config)
if(LLVM_CONFIG)
  execute_process(COMMAND ${LLVM_CONFIG} --cmakedir
    OUTPUT_VARIABLE llvm_hint OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
file(GLOB llvm_prefixes /usr/lib/llvm-*)
list(SORT llvm_prefixes COMPARE NATURAL ORDER DESCENDING)
find_package(LLVM CONFIG QUIET HINTS ${llvm_hint} PATHS ${llvm_prefixes})
if(NOT LLVM_FOUND OR LLVM_VERSION_MAJOR LESS 14)
  message(FATAL_ERROR "excc needs LLVM 14 or later. On Debian, install llvm-dev and zlib1g-dev. "
                      "LLVM_DIR chooses among several.")
endif()

function(excc_find_library variable name header package)
  find_library(${variable} ${name})
  find_path(${variable}_HEADERS ${header})
  if(NOT ${variable} OR NOT ${variable}_HEADERS)
    message(FATAL_ERROR "excc needs the library ${name}. On Debian, install ${package}.")
  endif()
  include_directories(SYSTEM ${${variable}_HEADERS})
endfunction()
excc_find_library(GMP_LIBRARY gmp gmp.h libgmp-dev)
excc_find_library(GMPXX_LIBRARY gmpxx gmpxx.h libgmp-dev)
excc_find_library(Z3_LIBRARY z3 z3++.h libz3-dev)
excc_find_library(CADICAL_LIBRARY cadical cadical.hpp libcadical-dev)

# Unicode categories, NFC and character widths. Unlike ICU, it adds nothing to start-up.
find_path(UTF8PROC_INCLUDE_DIR utf8proc.h)
find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc)
if(NOT UTF8PROC_INCLUDE_DIR OR NOT UTF8PROC_LIBRARY)
  message(FATAL_ERROR "excc needs utf8proc. On Debian, install libutf8proc-dev.")
endif()

# In LLVM 14, json::Array's members use a vector of a type that is not yet complete, which Clang
# refuses under C++20. Clang and clang-tidy get a copy of the header in which they are templates.
if(LLVM_VERSION_MAJOR EQUAL 14)
  file(READ ${LLVM_INCLUDE_DIR}/llvm/Support/JSON.h json_header)
  string(REGEX MATCH "\nclass Array {.*bool operator!=\\(const Array" array_class "${json_header}")
  string(REGEX REPLACE "\n  (Value|const|iterator|const_iterator|bool|size_t|void|friend) "
         "\n  template <int Late = 0> \\1 " lazy_class "${array_class}")
  string(REGEX REPLACE " (V|L\\.V)([.[]| ==)" " late<Late>(\\1)\\2" lazy_class "${lazy_class}")
  string(PREPEND lazy_class "\nconstexpr int Late = 0;\n"
         "template <int, class T> T &late(T &operand) { return operand; }")
  string(REPLACE "${array_class}" "${lazy_class}" json_header "${json_header}")
  file(CONFIGURE OUTPUT compat/llvm/Support/JSON.h CONTENT "@json_header@" @ONLY)
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    include_directories(BEFORE SYSTEM ${PROJECT_BINARY_DIR}/compat)
  endif()
endif()
