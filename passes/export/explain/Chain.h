// A part of a derivation as a sequence of rewriting steps, each with the place where it applies.
#pragma once

#include "passes/export/explain/Outline.h"

#include <memory>

namespace excc {

/// A term with a hole: `opening (outer . hole . inner) closing`.
struct Surroundings {
  std::string opening;
  std::string outer;
  std::string inner;
  std::string closing;
  /// Then the texts are not kept.
  bool isTooLong = false;
  bool isInTry = false;
  /// What an equation must be strong for, if it is to be used here.
  Relation needs = Relation::Weak;

  size_t length() const { return opening.size() + outer.size() + inner.size() + closing.size(); }
  bool isTop() const { return !isTooLong && length() == 0; }
  std::string around(llvm::StringRef factor) const;
};

struct Link {
  /// It is one step, or a lemma if its weight is greater, or plumbing if it has none.
  Part *part;
  bool reversed;
  std::shared_ptr<const Surroundings> place;

  Term before() const { return reversed ? part->theorem->rhs : part->theorem->lhs; }
  Term after() const { return reversed ? part->theorem->lhs : part->theorem->rhs; }
};

/// The links from the left side of `whole` to its right side. Each holds of the whole term, and
/// together they give `whole`, by (eq1) and (state-eq1) if they are weaker.
std::vector<Link> chainOf(Part &whole, Notation &notation);

} // namespace excc
