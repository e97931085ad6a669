#pragma once

#include "ir/Context.h"
#include "ir/Module.h"

namespace excc {

/// Unfolds definitions into terms that say where they are in the source. The number of each
/// Kind::At is then an index into one table, whose first entry stands for no place.
class Marks {
public:
  explicit Marks(Context &context) : context(context) {}

  Equation on(const Equation &equation) {
    Term lhs = on(equation.lhs, nullptr);
    return {lhs, on(equation.rhs, nullptr), equation.relation};
  }
  const Mark &operator[](uint32_t index) const { return table[index]; }

private:
  Term on(Term term, const Definition *within);
  Term marked(Mark mark, Term term);

  Context &context;
  std::vector<Mark> table{1};
  llvm::DenseMap<std::pair<Term, const Definition *>, Term> results;
};

} // namespace excc
