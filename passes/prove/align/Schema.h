// Turns an equation between two statements into a schema, by putting unknown operations in the
// place of what both sides share. Statements that were rewritten alike have one schema, so it is
// proved once, and each of them is an instance.
#pragma once

#include "ir/Context.h"
#include "ir/Module.h"

#include <optional>

namespace excc {

struct Schema {
  Equation equation;
  /// As (instance) takes it: each unknown operation, then what it stands for.
  llvm::SmallVector<Term, 16> substitution;
};

class Schemas {
public:
  explicit Schemas(Context &context) : context(context) {}

  /// An unknown stands for a whole shared call or calculation, or for an operator. With
  /// `keepsArithmetic`, it stands just for a name or a numeral. Nothing if a definition would be
  /// left. The sides are small but for `block`, which may be null, and which is not looked into.
  std::optional<Schema> of(Term lhs, Term rhs, bool keepsArithmetic, Term block);

private:
  class Abstraction;

  /// The `index`th unknown of a schema, with the type and the kinds of effect of `term`.
  Term unknown(size_t index, Term term);

  Context &context;
  llvm::DenseMap<std::tuple<size_t, Type, Type, unsigned>, Term> unknowns;
};

} // namespace excc
