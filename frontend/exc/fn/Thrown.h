#pragma once

#include "ir/Context.h"

namespace excc {

/// A set of exception names: a list, or all but a list.
class NameSet {
public:
  static NameSet of(llvm::ArrayRef<const Exception *> names);

  bool contains(const Exception *name) const;
  /// In signature order.
  std::vector<const Exception *> list(const Signature &signature) const;
  NameSet with(const NameSet &other) const;
  NameSet without(const NameSet &other) const;
  /// A set that holds this one and has a short list.
  NameSet widened() const;

private:
  NameSet complement() const;

  bool isAllBut = false;
  /// Indices, sorted.
  llvm::SmallVector<uint32_t, 4> listed;
};

/// Finds the names that a term's syntax can throw. Where they are many, it may give more.
class Thrown {
public:
  NameSet by(Term term);

private:
  NameSet compute(Term term);

  llvm::DenseMap<Term, NameSet> known;
};

} // namespace excc
