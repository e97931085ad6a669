#include "ir/Term.h"

#include <algorithm>

namespace excc {

Term TermNode::handlerFor(const Exception *name) const {
  for (const Clause &clause : clauses())
    if (clause.exception == name)
      return clause.handler;
  return nullptr;
}

llvm::SmallVector<Term, 3> TermNode::operands() const {
  llvm::SmallVector<Term, 3> result;
  switch (kind) {
  case Kind::Compose:
  case Kind::TryCore:
  case Kind::Pair:
  case Kind::Copair:
    return {one.term, two.term};
  case Kind::If:
    return {condition(), whenTrue(), whenFalse()};
  case Kind::Loop:
  case Kind::At:
    return {body()};
  case Kind::Try:
    result.push_back(body());
    [[fallthrough]];
  case Kind::CatchCore:
    for (const Clause &clause : clauses())
      result.push_back(clause.handler);
    return result;
  default:
    return result;
  }
}

void appendFactors(Term term, llvm::SmallVectorImpl<Term> &factors) {
  const size_t start = factors.size();
  // Most compositions nest on the inner side only, and need no stack.
  llvm::SmallVector<Term, 8> pending;
  while (true) {
    if (!term->is(Kind::Compose)) {
      factors.push_back(term);
      if (pending.empty())
        break;
      term = pending.pop_back_val();
    } else if (term->outer()->is(Kind::Compose)) {
      pending.push_back(term->inner());
      term = term->outer();
    } else {
      factors.push_back(term->outer());
      term = term->inner();
    }
  }
  std::reverse(factors.begin() + start, factors.end());
}

} // namespace excc
