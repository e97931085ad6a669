#include "frontend/exc/fn/Thrown.h"

#include "support/Stack.h"

#include <algorithm>

namespace excc {

NameSet NameSet::of(llvm::ArrayRef<const Exception *> names) {
  NameSet result;
  result.isAllBut = !names.empty() && names.front()->isWhole();
  if (!result.isAllBut)
    for (const Exception *name : names)
      result.listed.push_back(name->index);
  llvm::sort(result.listed);
  return result;
}

bool NameSet::contains(const Exception *name) const {
  return std::binary_search(listed.begin(), listed.end(), name->index) != isAllBut;
}

std::vector<const Exception *> NameSet::list(const Signature &signature) const {
  std::vector<const Exception *> names;
  if (isAllBut)
    llvm::copy_if(signature.exceptions, std::back_inserter(names),
                  [&](const Exception *name) { return contains(name); });
  else
    for (const uint32_t index : listed)
      names.push_back(signature.exceptions[index]);
  return names;
}

NameSet NameSet::complement() const {
  NameSet result = *this;
  result.isAllBut = !isAllBut;
  return result;
}

NameSet NameSet::with(const NameSet &other) const {
  if (other.isAllBut && !isAllBut)
    return other.with(*this);
  NameSet result;
  result.isAllBut = isAllBut;
  const auto &theirs = other.listed;
  auto out = std::back_inserter(result.listed);
  if (other.isAllBut)
    std::set_intersection(listed.begin(), listed.end(), theirs.begin(), theirs.end(), out);
  else if (isAllBut)
    std::set_difference(listed.begin(), listed.end(), theirs.begin(), theirs.end(), out);
  else
    std::set_union(listed.begin(), listed.end(), theirs.begin(), theirs.end(), out);
  return result;
}

NameSet NameSet::without(const NameSet &other) const {
  return complement().with(other).complement();
}

NameSet NameSet::widened() const {
  // A set is kept for each subterm, so long lists would cost terms times names.
  constexpr size_t maxListed = 64;
  return listed.size() <= maxListed ? *this : NameSet().complement();
}

NameSet Thrown::by(Term term) {
  if (!term->usesExceptions())
    return {};
  if (term->is(Kind::At))
    return by(term->body());
  if (term->is(Kind::Throw) || term->is(Kind::Tag))
    return NameSet::of(term->exception());
  if (const auto found = known.find(term); found != known.end())
    return found->second;
  NameSet result = withStack([&] { return compute(term); }).widened();
  known.try_emplace(term, result);
  return result;
}

NameSet Thrown::compute(Term term) {
  if (term->is(Kind::Operation))
    return NameSet::of(term->operation()->throws);
  if (term->is(Kind::Reference))
    return by(term->definition()->body);
  const llvm::SmallVector<Term, 3> operands = term->operands();
  NameSet result;
  if (operands.empty())
    return result;
  result = by(operands.front());
  Term handling = term->is(Kind::TryCore) ? term->catcher() : term;
  if (term->is(Kind::Try) || (handling != term && handling->is(Kind::CatchCore))) {
    std::vector<const Exception *> caught;
    for (const Clause &clause : handling->clauses())
      caught.push_back(clause.exception);
    result = result.without(NameSet::of(caught));
  }
  for (Term operand : llvm::drop_begin(operands))
    result = result.with(by(operand)).widened();
  return result;
}

} // namespace excc
