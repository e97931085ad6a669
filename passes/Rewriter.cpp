#include "passes/Rewriter.h"

#include "ir/Stack.h"

namespace excc {

Term Rewriter::known(Term term) {
  if (!term->has(features))
    return term;
  constexpr uint32_t small = 64;
  if (term->size > small || !(term->is(Kind::Compose) || term->isForm()))
    return results.lookup(term);
  auto operands = term->operands();
  return withStack([&] {
    for (Term &operand : operands)
      operand = rewrite(operand);
    return translate(term, operands);
  });
}

Term Rewriter::rewrite(Term term) {
  if (Term result = known(term))
    return result;
  llvm::SmallVector<Term, 32> pending{term};
  while (!pending.empty()) {
    Term next = pending.back();
    if (known(next)) {
      pending.pop_back();
      continue;
    }
    auto operands = next->operands();
    for (Term &operand : operands) {
      Term result = known(operand);
      if (!result)
        pending.push_back(operand);
      operand = result;
    }
    if (pending.back() == next) {
      Term result = withStack([&] { return translate(next, operands); });
      results[next] = result;
      pending.pop_back();
    }
  }
  return known(term);
}

void Rewriter::rewrite(std::vector<Statement> &statements) {
  for (Statement &statement : statements) {
    statement.equation.lhs = rewrite(statement.equation.lhs);
    statement.equation.rhs = rewrite(statement.equation.rhs);
  }
}

} // namespace excc
