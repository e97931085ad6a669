#pragma once

#include "kernel/Theorem.h"

#include "llvm/ADT/STLExtras.h"

namespace excc {

/// Calls `visit` once on each step below `roots`, premises first, in a fixed order.
void forEachStep(llvm::ArrayRef<Theorem> roots, llvm::function_ref<void(Theorem)> visit);

/// The leaves that a theorem rests on, each listed once.
struct Basis {
  std::vector<Theorem> axioms;
  std::vector<Theorem> assumptions;
  std::vector<Theorem> trusted;
};

Basis basisOf(Theorem theorem);
/// As in basisOf(), but it passes over the parts of the proof that trust nothing.
std::vector<Theorem> trustedFactsOf(Theorem theorem);

/// Whether `theorem` establishes `goal` outright: with no guard and no assumption.
inline bool proves(Theorem theorem, const Equation &goal) {
  return theorem && theorem->equation() == goal && theorem->guards().empty() &&
         !theorem->hypothetical;
}

} // namespace excc
