// The one place where a file's axioms become equations that completion can use.
#pragma once

#include "passes/axioms/completion/RuleProver.h"

namespace excc {

/// The axioms contradict each other. It is bad input, to be reported at `line`.
struct NoModel : std::runtime_error {
  NoModel(const std::string &detail, uint32_t line)
      : std::runtime_error("the axioms have no model: " + detail), line(line) {}

  uint32_t line;
};

struct ReducedAxioms {
  /// Strong equations between pure terms, which say just what the reduced axioms say.
  std::vector<Theorem> pure;
  /// The axioms that no reducer takes, with the definitions among their factors unfolded. They are
  /// strong wherever (eq1) allows it.
  std::vector<Theorem> unreduced;
  /// The index of the axiom behind each of `unreduced`.
  std::vector<uint32_t> unreducedIndices;

  /// Both lists: the input of withBuiltInLaws() or of a Completion.
  std::vector<Theorem> all() const;
};

enum class PurePaths : uint8_t {
  Simplified,
  /// Only unfolded, so that no law of `<>` or of numbers comes in.
  AsWritten,
};

/// `logic` is over the axioms of `module`. Throws NoModel if one of them is absurd.
ReducedAxioms reduceAxioms(Logic &logic, const Module &module,
                           PurePaths purePaths = PurePaths::Simplified);

/// Throws NoModel if the completion has met a contradiction, which the kernel first confirms.
void rejectContradiction(Logic &logic, const Module &module, const Completion &completion);

/// Throws NoModel if Z3 quickly shows that there is none.
void rejectUnsatisfiable(Logic &logic, const Module &module, const ReducedAxioms &axioms);

/// Both of those, after a quick completion with the built-in laws, which it returns.
Completion requireModel(Logic &logic, const Module &module, const ReducedAxioms &axioms);

} // namespace excc
