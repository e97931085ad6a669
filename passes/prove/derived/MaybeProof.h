#pragma once

#include "kernel/Basis.h"

#include <cassert>

namespace excc {

/// What a search gives: a theorem, or nothing if it failed. It does not convert to Theorem, where
/// null is a step that changes nothing, so a failure cannot be chained as one by mistake.
class MaybeProof {
public:
  MaybeProof() = default;
  MaybeProof(Theorem proof) : proof(proof) { assert(proof && "a proof has at least one step"); }
  MaybeProof(std::nullptr_t) = delete;

  explicit operator bool() const { return proof != nullptr; }
  Theorem operator*() const {
    assert(proof && "the search has failed");
    return proof;
  }
  Theorem operator->() const { return **this; }
  /// `derive` of the theorem, if there is one.
  template <class Derive> MaybeProof then(const Derive &derive) const {
    return proof ? MaybeProof(derive(proof)) : MaybeProof();
  }

private:
  Theorem proof = nullptr;
};

inline bool proves(MaybeProof found, const Equation &goal) { return found && proves(*found, goal); }

} // namespace excc
