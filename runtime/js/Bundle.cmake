# Joins the CommonJS modules of this folder into one script, which the sources of `target` get by
# including "replay.js.inc". A module is found by its file's name, so no two may share one.
function(excc_embed_replay target)
  file(GLOB_RECURSE modules CONFIGURE_DEPENDS ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/*.js)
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
  file(CONFIGURE OUTPUT replay.js CONTENT "@text@" @ONLY)
  excc_embed(${target} ${CMAKE_CURRENT_BINARY_DIR}/replay.js)
endfunction()
