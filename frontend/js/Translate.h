// One JavaScript function to a term, by way of the structured IR.
#pragma once

#include "frontend/js/Linkage.h"
#include "frontend/js/Model.h"

#include "llvm/ADT/SetVector.h"

namespace excc::js {

struct Translation {
  /// From Unit to Nat. Null if the function cannot be translated, and then `obstacle` says why.
  Term body = nullptr;
  /// Else the first function or variable in it that has no partner, if there is one.
  std::optional<Obstacle> obstacle;
  /// The assumptions that made a difference to it, or would have.
  unsigned consulted = 0;
  /// The functions that it makes or names, and takes to be equal to their partners.
  llvm::SetVector<const Function *> uses;
  /// Those whose checks justify the pairing of the variables that it captures.
  llvm::SetVector<const Function *> owners;
  /// As Flow::effects.
  std::vector<std::pair<size_t, Place>> effects;
};

Translation translate(Model &model, const Linkage &linkage, const Program &program,
                      const Function &function, unsigned assumptions);

} // namespace excc::js
