// A proof as lines, before it is set as text or as LaTeX.
#pragma once

#include "ir/Printer.h"
#include "kernel/Theorem.h"

namespace excc {

/// A formula is .exc text, in which `$1` names a subterm, `...` stands for what is left out and
/// `=>` leads from a subterm to what replaces it, or else a value as Pointful.h writes it. Prose
/// has its formulas between backquotes.
struct ProofLine {
  enum class Kind : uint8_t {
    /// `label` is the lemma's number, and `text` the prose that states it.
    Lemma,
    /// `label` is the claim's name, and `text` the prose that states it.
    Claim,
    Prose,
    /// `label` is the relation to the line before, if any, and `text` a formula.
    Step,
  };

  Kind kind;
  unsigned depth = 0;
  std::string label = {};
  std::string text = {};
  /// Of a step: the rules and lemmas that it uses.
  std::string reason = {};
};

/// The lemmas, each before its first use, and then the claim.
std::vector<ProofLine> narrate(const Context &context, const Module &module, const Printer &printer,
                               const Claim &claim);

} // namespace excc
