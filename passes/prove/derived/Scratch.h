#pragma once

#include "passes/prove/derived/Logic.h"

#include <memory>

namespace excc {

/// Proves lemmas apart, and keeps only what they state. The terms and steps on the way are freed,
/// so a long proof needs the memory of one lemma. If the caller keeps derivations, it does nothing.
///
/// The caller's context must not grow while this lives.
class Scratch {
public:
  explicit Scratch(Logic &caller) : caller(caller) {}

  /// What `derive` gives. Its sides and guards must be terms of the caller's.
  MaybeProof lemma(llvm::function_ref<MaybeProof(Logic &)> derive);

private:
  struct Space {
    explicit Space(Logic &caller)
        : context(&caller.context), logic(context, caller.axioms, caller.budget) {
      logic.keepsDerivations = false;
      logic.log = caller.log;
      logic.parent = &caller;
    }
    Context context;
    Logic logic;
  };

  Logic &caller;
  std::unique_ptr<Space> space;
};

} // namespace excc
