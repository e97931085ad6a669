#include "ir/Rewriter.h"

#include "support/Stack.h"

namespace excc {

bool Rewriter::isRemembered(Term term) const {
  constexpr uint32_t small = 64;
  return term->has(features) &&
         (term->size > small || !(term->is(Kind::Compose) || term->isForm()));
}

Term Rewriter::rebuild(Term term) {
  auto operands = term->operands();
  return withStack([&] {
    for (Term &operand : operands)
      operand = rewrite(operand);
    return translate(term, operands);
  });
}

Term Rewriter::rewrite(Term term) {
  if (!isRemembered(term))
    return term->has(features) ? rebuild(term) : term;
  if (Term result = results.lookup(term))
    return result;
  llvm::SmallVector<Term, 32> pending{term};
  while (!pending.empty()) {
    Term next = pending.back();
    if (results.count(next)) {
      pending.pop_back();
      continue;
    }
    for (Term operand : next->operands())
      if (isRemembered(operand) && !results.count(operand))
        pending.push_back(operand);
    if (pending.back() == next) {
      Term result = rebuild(next);
      results[next] = result;
      pending.pop_back();
    }
  }
  return results.lookup(term);
}

void Rewriter::rewrite(std::vector<Statement> &statements) {
  for (Statement &statement : statements) {
    statement.equation.lhs = rewrite(statement.equation.lhs);
    statement.equation.rhs = rewrite(statement.equation.rhs);
  }
}

} // namespace excc
