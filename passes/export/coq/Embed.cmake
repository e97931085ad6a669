# Joins the parts of the prelude into one module, Prelude.v, and embeds that.
set(prelude_text "Require Import PeanoNat BinNat.\n\nModule Excc.\n")
foreach(part Delay Model Decorations Tactics Rules Expansion Instances Tables Iteration Numbers
             Farkas Notation)
  set(part_file ${CMAKE_CURRENT_LIST_DIR}/prelude/${part}.v)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${part_file})
  file(READ ${part_file} part_text)
  string(APPEND prelude_text "\n${part_text}")
endforeach()
file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/Prelude.v CONTENT "@prelude_text@\nEnd Excc.\n" @ONLY)
excc_embed(excc_passes ${CMAKE_CURRENT_BINARY_DIR}/Prelude.v)
