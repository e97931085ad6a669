// What a proof that two symbolic values are equal comes to, in a bounded number of words.
#pragma once

#include "kernel/Theorem.h"

#include "llvm/ADT/DenseMap.h"

namespace excc {

/// The steps that a reader would not take for granted: axioms, hypotheses and applied trusted
/// facts, and after them the equations between two calls.
struct Grounds {
  llvm::SmallVector<Theorem, 3> steps;
  /// Whether an axiom, a hypothesis or a trusted fact was left out.
  bool hasMore = false;

  void add(const Grounds &other);
};

/// Whether `step` equates two calls of one operation.
bool equatesCalls(Theorem step);

class Evidence {
public:
  /// A part of the values that a theorem equates.
  enum Place : uint8_t { Whole, Payload, First, PayloadOfFirst, Second };

  Grounds groundsOf(Theorem theorem);
  /// The simplest value at `place` that the proof passes through; null if there is none.
  Term meeting(Theorem theorem, Place place);

private:
  Term findMeeting(Theorem theorem, Place place);

  llvm::DenseMap<Theorem, Grounds> grounds;
  llvm::DenseMap<std::pair<Theorem, unsigned>, Term> meetings;
};

} // namespace excc
