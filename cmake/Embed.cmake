# Makes the text of `file` a string literal, which the sources of `target` get by including
# "NAME.inc", where NAME is the file's own name. It is made again whenever the file changes.
function(excc_embed target file)
  cmake_path(ABSOLUTE_PATH file)
  cmake_path(GET file FILENAME name)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)
  file(CONFIGURE OUTPUT ${folder}/${name}.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
  target_include_directories(${target} PRIVATE ${folder})
endfunction()

# Joins the CommonJS modules below `folder` into one script that runs main.js, and embeds that under
# the name `script`. A module is found by its file's name, so no two may share one.
function(excc_embed_modules target script folder)
  cmake_path(ABSOLUTE_PATH folder)
  file(GLOB_RECURSE modules CONFIGURE_DEPENDS ${folder}/*.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${modules})
  set(text "const bodies = new Map();\n")
  foreach(module ${modules})
    cmake_path(GET module FILENAME name)
    file(READ ${module} body)
    string(APPEND text "bodies.set('${name}', function (module, require) {\n${body}});\n")
  endforeach()
  string(APPEND text [[
const loaded = new Map();
function load(path) {
  const name = path.split('/').pop();
  if (!bodies.has(name)) return require(path);
  if (!loaded.has(name)) {
    loaded.set(name, { exports: {} });
    bodies.get(name)(loaded.get(name), load);
  }
  return loaded.get(name).exports;
}
load('main.js');
]])
  file(CONFIGURE OUTPUT ${script} CONTENT "@text@" @ONLY)
  excc_embed(${target} ${CMAKE_CURRENT_BINARY_DIR}/${script})
endfunction()
