// The rules for exceptions. Every catcher is taken as a list of clauses: `untag` has one, `id`.
#include "passes/canon/PathBuilder.h"

#include "support/Stack.h"

namespace excc::canon {

void PathBuilder::appendThrow(const Exception *name) {
  if (!scope) {
    if (Term caught = lastIf(Kind::Untag); caught && caught->exception() == name) {
      pop();
      inFlight.insert(name);
      return;
    }
    dropClauseUndoneBy(name);
  }
  push(simplifier.makeThrow(name));
}

/// In `throw[E] . u . catch-core[E](b)`, the clause does nothing if `u . b` is the identity.
void PathBuilder::dropClauseUndoneBy(const Exception *name) {
  if (throwers.empty() || !factors[throwers.back()]->is(Kind::CatchCore))
    return;
  writeConstant();
  Term catcher = factors[throwers.back()];
  Term handler = catcher->handlerFor(name);
  Term after =
      context.path(catcher->target, llvm::ArrayRef<Term>(factors).drop_front(throwers.back() + 1));
  if (!handler || !after->isPure() ||
      !simplifier.simplifyOperand(context.compose(after, handler))->is(Kind::Id))
    return;
  llvm::SmallVector<Clause, 4> others;
  llvm::copy_if(catcher->clauses(), std::back_inserter(others),
                [&](const Clause &clause) { return clause.exception != name; });
  inFlight.insert(name);
  if (!others.empty()) {
    factors[throwers.back()] = context.catchCore(others);
    return;
  }
  factors.erase(factors.begin() + throwers.pop_back_val());
  throwersSeen = throwers.size();
}

bool PathBuilder::isOpaque(Term catcher) {
  llvm::SmallVector<Term, 8> parts;
  appendFactors(catcher, parts);
  return llvm::any_of(parts, [&](Term part) {
    if (!part->isCatcher() || part->is(Kind::CatchCore))
      return false;
    if (part->is(Kind::Untag))
      return part->exception()->isWhole();
    Term inside = part->is(Kind::At) ? part->body() : simplifier.expand(part);
    return inside == part || withStack([&] { return isOpaque(inside); });
  });
}

void PathBuilder::appendTry(Term term) {
  if (term->is(Kind::TryCore) && isOpaque(term->catcher())) {
    Term body = simplifier.close(simplifier.simplifyOperand(term->body()), term->target);
    Term catcher = simplifier.close(simplifier.simplifyOperand(term->catcher()), term->target);
    return emit(context.tryCore(body, catcher));
  }
  const std::optional<size_t> outerScope = std::exchange(scope, throwers.size());
  append(term->body());
  if (term->is(Kind::Try))
    catchInScope(term->clauses(), term->target);
  else
    append(term->catcher());
  scope = outerScope;
}

void PathBuilder::appendCatcher(llvm::ArrayRef<Clause> clauses, Type target) {
  if (scope)
    catchInScope(clauses, target);
  else
    catchIncoming(clauses, target);
}

const Exception *PathBuilder::finalThrow(size_t first) const {
  if (throwers.size() <= first ||
      !(factors.back()->is(Kind::Throw) || factors.back()->is(Kind::Tag)))
    return nullptr;
  return factors.back()->exception()->isWhole() ? nullptr : factors.back()->exception();
}

void PathBuilder::addThrown(size_t first, size_t end, NameSet &names) const {
  for (size_t i = first; i < end; ++i)
    simplifier.shared.throwSets.addThrown(factors[throwers[i]], names);
}

llvm::SmallVector<Clause, 4> PathBuilder::liveClauses(llvm::ArrayRef<Clause> clauses,
                                                      const NameSet &thrown) {
  llvm::SmallVector<Clause, 4> live;
  for (const auto &[name, written] : clauses) {
    if (!thrown.contains(name))
      continue;
    if (Term handler = simplifier.simplifyOperand(written); handler != simplifier.makeThrow(name))
      live.push_back({name, handler});
  }
  return live;
}

/// Empty if neither the path so far nor any handler returns.
Type PathBuilder::targetWith(llvm::ArrayRef<Clause> clauses, Type target) const {
  auto returns = [](const Clause &clause) { return clause.handler->target->inhabited; };
  return isDead() && llvm::none_of(clauses, returns) ? context.emptyType() : target;
}

void PathBuilder::catchInScope(llvm::ArrayRef<Clause> clauses, Type target) {
  const size_t first = *scope;
  const Exception *last = finalThrow(first);
  NameSet thrown;
  addThrown(first, throwers.size() - (last ? 1 : 0), thrown);
  const auto live = liveClauses(clauses, thrown);
  if (live.empty()) {
    // Only the final throw can be caught, so it is a jump to its handler.
    const auto *clause =
        llvm::find_if(clauses, [&](Clause each) { return each.exception == last; });
    if (clause != clauses.end()) {
      pop();
      append(clause->handler);
    }
    return;
  }
  if (last)
    thrown.insert(last);
  const auto kept = last ? liveClauses(clauses, thrown) : live;
  writeConstant();
  if (isDead())
    connectTo(context.emptyType());
  target = targetWith(kept, target);
  const size_t start = throwers[first];
  Term body =
      simplifier.assemble(factors[start]->source, llvm::ArrayRef<Term>(factors).drop_front(start));
  factors.resize(start);
  throwers.resize(first);
  push(simplifier.makeTry(body, kept, target));
}

void PathBuilder::catchIncoming(llvm::ArrayRef<Clause> clauses, Type target) {
  const Exception *last = finalThrow(throwersSeen);
  const size_t beforeLast = throwers.size() - (last ? 1 : 0);
  addThrown(std::exchange(throwersSeen, beforeLast), beforeLast, inFlight);
  auto live = liveClauses(clauses, inFlight);
  if (last && !inFlight.contains(last)) {
    const auto *clause =
        llvm::find_if(clauses, [&](Clause each) { return each.exception == last; });
    if (live.empty() && clause != clauses.end()) {
      pop();
      return append(clause->handler);
    }
    if (!live.empty()) {
      inFlight.insert(last);
      live = liveClauses(clauses, inFlight);
    }
  }
  if (live.empty())
    return;
  if (isDead() && live.size() == 1) {
    pushCatcher(context.untag(live.front().exception));
    return append(live.front().handler);
  }
  pushCatcher(context.catchCore(simplifier.closeClauses(live, targetWith(live, target))));
}

void PathBuilder::pushCatcher(Term catcher) {
  if (isDead())
    connectTo(catcher->source);
  addThrown(throwersSeen, throwers.size(), inFlight);
  simplifier.shared.throwSets.passThrough(catcher, inFlight);
  push(catcher);
  throwersSeen = throwers.size();
}

} // namespace excc::canon
