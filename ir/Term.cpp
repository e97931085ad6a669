#include "ir/Term.h"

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
  llvm::SmallVector<Term, 32> pending{term};
  while (!pending.empty()) {
    Term next = pending.pop_back_val();
    for (; next->is(Kind::Compose); next = next->inner())
      pending.push_back(next->outer());
    factors.push_back(next);
  }
}

} // namespace excc
