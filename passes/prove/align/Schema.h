// Turns an equation between two statements into a schema, by putting unknown operations in the
// place of its calls and calculations. Statements that were rewritten alike have one schema, so it
// is proved once, and each of them is an instance.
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

  /// An unknown stands for an operation or a numeral, or for a definition, an operator, a call or a
  /// calculation that both sides have. With `keepsArithmetic`, operators and the numerals of just
  /// one side stay. Nothing if a definition would be left. The sides are small but for `blocks`,
  /// which become unknowns too.
  std::optional<Schema> of(Term lhs, Term rhs, bool keepsArithmetic, llvm::ArrayRef<Term> blocks);

private:
  class Abstraction;

  /// The `index`th unknown of a schema, with the type and the kinds of effect of `term`.
  Term unknown(size_t index, Term term);

  Context &context;
  llvm::DenseMap<std::tuple<size_t, Type, Type, unsigned>, Term> unknowns;
};

} // namespace excc
