# The ANTLR 4 tool and its C++ runtime. Debian: antlr4, libantlr4-runtime-dev and uuid-dev.
find_program(ANTLR_TOOL NAMES antlr4 antlr)
find_path(ANTLR_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime)
# The static runtime starts faster, but libexcc takes the shared one from the same folder, if there
# is one: the static one is seldom position-independent.
find_library(ANTLR_LIBRARY NAMES libantlr4-runtime.a antlr4-runtime)
cmake_path(GET ANTLR_LIBRARY PARENT_PATH antlr_folder)
find_library(antlr_shared_library antlr4-runtime PATHS ${antlr_folder} NO_DEFAULT_PATH NO_CACHE)
if(NOT ANTLR_TOOL OR NOT ANTLR_INCLUDE_DIR OR NOT ANTLR_LIBRARY)
  message(FATAL_ERROR "excc needs the ANTLR 4 tool and its C++ runtime. On Debian, install "
                      "antlr4, libantlr4-runtime-dev and uuid-dev.")
endif()

# Runtimes before 4.10 need libuuid.
find_library(UUID_LIBRARY NAMES libuuid.a uuid)
set(antlr_static_needs Threads::Threads)
if(UUID_LIBRARY)
  list(APPEND antlr_static_needs ${UUID_LIBRARY})
endif()

set(antlr_command ${ANTLR_TOOL})
if(ANTLR_TOOL MATCHES "\\.jar$")
  find_package(Java REQUIRED COMPONENTS Runtime)
  set(antlr_command ${Java_JAVA_EXECUTABLE} -jar ${ANTLR_TOOL})
endif()
execute_process(COMMAND ${antlr_command} OUTPUT_VARIABLE banner ERROR_VARIABLE banner)
if(NOT banner MATCHES "Version ([0-9]+\\.[0-9]+)")
  message(FATAL_ERROR "${ANTLR_TOOL} does not run, or does not give its version:\n${banner}")
endif()
set(antlr_tool_version ${CMAKE_MATCH_1})

# From 4.10 on the version is in a header, and getRuntimeVersion() gives the names of its macros.
if(EXISTS ${ANTLR_INCLUDE_DIR}/Version.h)
  file(READ ${ANTLR_INCLUDE_DIR}/Version.h header)
  string(REGEX MATCH "VERSION_MAJOR ([0-9]+).*VERSION_MINOR ([0-9]+)" found "${header}")
  set(ANTLR_RUNTIME_VERSION ${CMAKE_MATCH_1}.${CMAKE_MATCH_2})
elseif(NOT ANTLR_LIBRARY STREQUAL ANTLR_PROBED_LIBRARY)
  file(WRITE ${PROJECT_BINARY_DIR}/AntlrVersion.cpp [[
#include <RuntimeMetaData.h>
#include <iostream>
int main() { std::cout << antlr4::RuntimeMetaData::getRuntimeVersion(); }
]])
  try_run(antlr_probe_status antlr_probe_built
    ${PROJECT_BINARY_DIR}/antlr-probe ${PROJECT_BINARY_DIR}/AntlrVersion.cpp
    CMAKE_FLAGS -DINCLUDE_DIRECTORIES=${ANTLR_INCLUDE_DIR}
    LINK_LIBRARIES ${ANTLR_LIBRARY} ${antlr_static_needs}
    COMPILE_OUTPUT_VARIABLE probe_log RUN_OUTPUT_VARIABLE probe_output)
  if(NOT probe_output MATCHES "^([0-9]+\\.[0-9]+)")
    message(FATAL_ERROR "The ANTLR runtime at ${ANTLR_LIBRARY} cannot be used:\n${probe_log}"
                        "${probe_output}")
  endif()
  set(ANTLR_RUNTIME_VERSION ${CMAKE_MATCH_1} CACHE INTERNAL "")
  set(ANTLR_PROBED_LIBRARY ${ANTLR_LIBRARY} CACHE INTERNAL "")
endif()

# A tool needs the runtime of its own release, but runtime 4.9 also reads what 4.7 and 4.8 write.
if(antlr_tool_version MATCHES "^4\\.[78]$")
  set(antlr_wanted_runtime 4.9)
else()
  set(antlr_wanted_runtime ${antlr_tool_version})
endif()
if(ANTLR_RUNTIME_VERSION VERSION_LESS 4.9
   OR NOT ANTLR_RUNTIME_VERSION VERSION_EQUAL antlr_wanted_runtime)
  message(FATAL_ERROR "The ANTLR tool (${antlr_tool_version}, ${ANTLR_TOOL}) and runtime "
    "(${ANTLR_RUNTIME_VERSION}, ${ANTLR_LIBRARY}) do not match: excc needs both of one release, "
    "4.9 or later. Set ANTLR_TOOL (a program or a jar), ANTLR_INCLUDE_DIR and ANTLR_LIBRARY to "
    "such a pair.")
endif()

# Adds the parser generated from `grammar` to `target`. `tokens` lists the lexer's tokens.
function(excc_antlr_parser target grammar tokens)
  get_filename_component(name ${grammar} NAME_WE)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)

  file(READ ${tokens} vocabulary)
  string(REGEX REPLACE "//[^\n]*\n" "" vocabulary "${vocabulary}")
  string(REGEX REPLACE "TOKEN\\(([0-9]+), ([A-Za-z]+), \"([^\"]+)\"\\)" "\\2=\\1\n'\\3'=\\1"
         vocabulary "${vocabulary}")
  string(REGEX REPLACE "TOKEN\\(([0-9]+), ([A-Za-z]+), \"\"\\)" "\\2=\\1"
         vocabulary "${vocabulary}")
  string(REGEX REPLACE "\n+" "\n" vocabulary "${vocabulary}")
  file(CONFIGURE OUTPUT ${folder}/Tokens.tokens CONTENT "${vocabulary}" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tokens})

  if(ANTLR_RUNTIME_VERSION VERSION_LESS 4.10)
    # Clang rejects one of this runtime's headers in C++20, and no parser needs it.
    file(READ ${ANTLR_INCLUDE_DIR}/antlr4-runtime.h umbrella)
    string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" umbrella "${umbrella}")
    file(CONFIGURE OUTPUT ${folder}/antlr4-runtime.h CONTENT "${umbrella}" @ONLY)
  else()
    file(REMOVE ${folder}/antlr4-runtime.h)
  endif()

  add_custom_command(OUTPUT ${folder}/${name}.cpp ${folder}/${name}.h
    COMMAND ${antlr_command} -Dlanguage=Cpp -Werror -no-listener -package excc
            -Xexact-output-dir -lib ${folder} -o ${folder} ${grammar}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS ${grammar} ${ANTLR_TOOL} ${folder}/Tokens.tokens
    COMMENT "Generating ${name} from ${grammar}" VERBATIM)
  target_sources(${target} PRIVATE ${folder}/${name}.cpp ${folder}/${name}.h)
  set_source_files_properties(${folder}/${name}.cpp PROPERTIES COMPILE_OPTIONS -w)
  target_include_directories(${target} SYSTEM PRIVATE ${folder} ${ANTLR_INCLUDE_DIR})
  set(in_shared $<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>)
  target_link_libraries(${target} INTERFACE
    $<IF:${in_shared},${antlr_shared_library},${ANTLR_LIBRARY}>
    "$<$<NOT:${in_shared}>:${antlr_static_needs}>")
endfunction()
