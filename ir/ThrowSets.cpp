#include "ir/ThrowSets.h"

#include "support/Stack.h"

namespace excc {

NameSet NameSet::all() {
  NameSet set;
  set.allButListed = true;
  return set;
}

std::vector<const Exception *> NameSet::list(const Signature &signature) const {
  std::vector<const Exception *> names;
  if (allButListed)
    llvm::copy_if(signature.exceptions, std::back_inserter(names),
                  [&](const Exception *name) { return contains(name); });
  else
    for (const unsigned index : listed)
      names.push_back(signature.exceptions[index]);
  return names;
}

void NameSet::insert(const Exception *name) {
  if (name->isWhole())
    *this = all();
  else if (allButListed)
    listed.reset(name->index);
  else
    listed.set(name->index);
}

void NameSet::erase(const Exception *name) {
  if (allButListed)
    listed.set(name->index);
  else
    listed.reset(name->index);
}

void NameSet::insert(const NameSet &other) {
  if (allButListed && other.allButListed) {
    listed &= other.listed;
  } else if (other.allButListed) {
    listed = other.listed - listed;
    allButListed = true;
  } else if (allButListed) {
    listed.intersectWithComplement(other.listed);
  } else {
    listed |= other.listed;
  }
}

void ThrowSets::addThrown(Term term, NameSet &names) {
  if (!term->usesExceptions())
    return;
  if (term->is(Kind::Throw) || term->is(Kind::Tag)) {
    names.insert(term->exception());
  } else if (term->is(Kind::Compose)) {
    llvm::SmallVector<Term, 16> factors;
    appendFactors(term, factors);
    for (Term factor : factors)
      addThrown(factor, names);
  } else {
    withStack([&] { names.insert(thrownBy(term)); });
  }
}

void ThrowSets::applyClauses(llvm::ArrayRef<Clause> clauses, NameSet &names) {
  for (const Clause &clause : clauses)
    names.erase(clause.exception);
  for (const Clause &clause : clauses)
    addThrown(clause.handler, names);
}

void ThrowSets::passThrough(Term catcher, NameSet &names) {
  if (catcher->is(Kind::CatchCore))
    applyClauses(catcher->clauses(), names);
  else if (catcher->is(Kind::Untag) && !catcher->exception()->isWhole())
    names.erase(catcher->exception());
  else
    addThrown(catcher, names);
}

const NameSet &ThrowSets::thrownBy(Term form) {
  if (const NameSet *set = known.lookup(form))
    return *set;
  NameSet names;
  switch (form->kind) {
  case Kind::Operation:
    for (const Exception *name : form->operation()->throws)
      names.insert(name);
    break;
  case Kind::Reference:
    addThrown(form->definition()->body, names);
    break;
  case Kind::Try:
    addThrown(form->body(), names);
    applyClauses(form->clauses(), names);
    break;
  case Kind::TryCore:
    addThrown(form->body(), names);
    passThrough(form->catcher(), names);
    break;
  default:
    for (Term operand : form->operands())
      addThrown(operand, names);
  }
  return *(known[form] = &sets.emplace_back(std::move(names)));
}

} // namespace excc
