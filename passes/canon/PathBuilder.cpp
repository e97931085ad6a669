// The path itself, and the rules for data and state. PathBuilderExceptions.cpp has the others.
#include "passes/canon/PathBuilder.h"

#include "passes/canon/Constants.h"
#include "support/Stack.h"

namespace excc::canon {
namespace {

Term lastFactor(Term path) { return path->is(Kind::Compose) ? path->outer() : path; }

Term withoutLastFactor(Context &context, Term path) {
  return path->is(Kind::Compose) ? path->inner() : context.id(path->source);
}

bool startsByDiscarding(Term path) {
  while (path->is(Kind::Compose))
    path = path->inner();
  return path->is(Kind::Terminal);
}

Term withoutFirstFactor(Context &context, Term path) {
  llvm::SmallVector<Term, 16> factors;
  appendFactors(path, factors);
  return context.path(factors.front()->target, llvm::ArrayRef<Term>(factors).drop_front());
}

/// The pure term from an empty type to Empty.
Term absurd(Context &context, Type type) {
  llvm::SmallVector<Term, 4> factors;
  Type part = type;
  for (; part->is(TypeKind::Product); part = factors.back()->target)
    factors.push_back(part->left->inhabited ? context.second(part) : context.first(part));
  if (part->is(TypeKind::Sum)) {
    factors.push_back(withStack(
        [&] { return context.copair(absurd(context, part->left), absurd(context, part->right)); }));
  }
  return context.path(type, factors);
}

} // namespace

void PathBuilder::append(Term term) {
  llvm::SmallVector<Term, 16> pending{term};
  while (!pending.empty()) {
    Term next = pending.pop_back_val();
    if (isDead() && !next->isCatcher())
      continue;
    if (next->target->is(TypeKind::Unit) && isSilent(next))
      discardValue();
    else if (!next->is(Kind::Compose))
      withStack([&] { appendFactor(next); });
    else {
      pending.push_back(next->outer());
      pending.push_back(next->inner());
      if (factors.empty())
        prefixes.push_back(next);
    }
  }
}

Term PathBuilder::finish() {
  writeConstant();
  if (isDead())
    connectTo(context.emptyType());
  return simplifier.assemble(source, factors, prefixes);
}

void PathBuilder::appendFactor(Term factor) {
  switch (factor->kind) {
  case Kind::Id:
    return;
  case Kind::At:
    return append(factor->body());
  case Kind::Reference:
    return appendReference(factor);
  case Kind::Throw:
  case Kind::Tag:
    return appendThrow(factor->exception());
  case Kind::Try:
  case Kind::TryCore:
    return appendTry(factor);
  case Kind::Untag:
    if (factor->exception()->isWhole())
      return pushCatcher(factor);
    return appendCatcher(Clause{factor->exception(), context.id(factor->target)}, factor->target);
  case Kind::CatchCore:
    return appendCatcher(factor->clauses(), factor->target);
  case Kind::Update:
    return appendUpdate(factor);
  case Kind::Pair:
    return appendPair(factor);
  case Kind::Copair:
    return appendCopair(factor);
  case Kind::Loop:
    return appendLoop(factor);
  case Kind::First:
  case Kind::Second:
    return appendProjection(factor);
  case Kind::Dist:
    return appendDist(factor);
  default:
    return emit(factor);
  }
}

void PathBuilder::push(Term factor) {
  writeConstant();
  if (factor->usesExceptions())
    throwers.push_back(factors.size());
  factors.push_back(factor);
  current = factor->target;
  requireWithinLimit(factors.size());
}

Term PathBuilder::pop() {
  Term last = factors.pop_back_val();
  if (last->usesExceptions())
    throwers.pop_back();
  throwersSeen = std::min(throwersSeen, throwers.size());
  current = last->source;
  return last;
}

Term PathBuilder::lastIf(Kind kind) const {
  if (constant || factors.empty() || !factors.back()->is(kind))
    return nullptr;
  // Its parts would come back inside the `try`, which would then catch what they throw.
  const bool beforeScope = scope && factors.back()->usesExceptions() && throwers.size() <= *scope;
  return beforeScope ? nullptr : factors.back();
}

void PathBuilder::writeConstant() {
  if (constant)
    appendLiteral(context, *std::exchange(constant, std::nullopt), current, factors);
}

void PathBuilder::connectTo(Type target) {
  if (current == target)
    return;
  llvm::SmallVector<Term, 4> link;
  if (!current->is(TypeKind::Empty))
    appendFactors(absurd(context, current), link);
  if (!target->is(TypeKind::Empty))
    link.push_back(context.initial(target));
  for (Term factor : link)
    push(factor);
}

void PathBuilder::emit(Term factor) {
  if (factor->target->is(TypeKind::Unit) && isSilent(factor))
    return discardValue();
  if (factor->has(HasUnknown))
    return push(factor);
  if (lastIf(Kind::Number))
    constant = Value::number(factors.pop_back_val()->number());
  if (!constant && !current->is(TypeKind::Unit))
    return push(factor);
  std::optional<Outcome> outcome = fold(context, factor, constant.value_or(Value()));
  if (!outcome)
    return push(factor);
  constant = std::move(outcome->value);
  current = outcome->exception ? outcome->exception->type : factor->target;
  if (outcome->exception)
    appendThrow(outcome->exception);
}

void PathBuilder::discardValue() {
  if (std::exchange(constant, std::nullopt))
    current = context.unitType();
  while (!factors.empty() && isSilent(factors.back()))
    pop();
  if (Term pair = lastIf(Kind::Pair); pair && (isSilent(pair->left()) || isSilent(pair->right()))) {
    pop();
    append(isSilent(pair->left()) ? pair->right() : pair->left());
    if (!isDead())
      withStack([&] { discardValue(); });
  } else if (!current->is(TypeKind::Unit)) {
    push(context.terminal(current));
  }
}

void PathBuilder::appendReference(Term reference) {
  Term expanded = simplifier.expand(reference);
  if (!expanded->is(Kind::Reference) || expanded != simplifier.expand(expanded))
    append(expanded);
  else if (expanded->isCatcher())
    pushCatcher(expanded);
  else if (!isDead())
    emit(expanded);
}

void PathBuilder::appendUpdate(Term update) {
  // A location of type Unit always holds `()`.
  if (current->is(TypeKind::Unit))
    return;
  if (Term read = lastIf(Kind::Lookup); read && read->location() == update->location())
    pop();
  else
    push(update);
}

void PathBuilder::appendPair(Term pair) {
  Term left = simplifier.simplifyOperand(pair->left());
  if (!left->target->inhabited)
    return append(left);
  Term right = simplifier.simplifyOperand(pair->right());
  if (!right->target->inhabited && isSilent(left))
    return append(right);
  if (Term last = lastFactor(right); last->is(Kind::Throw) || last->is(Kind::Tag)) {
    Term both = context.pair(left, withoutLastFactor(context, right));
    return append(context.compose(last, context.second(both->target), both));
  }
  if (startsByDiscarding(left) && startsByDiscarding(right)) {
    discardValue();
    left = withoutFirstFactor(context, left);
    return append(context.pair(left, withoutFirstFactor(context, right)));
  }
  if (!left->is(Kind::First) || !right->is(Kind::Second))
    emit(context.pair(left, right));
}

/// A loop stays, unless its first round is always its last.
void PathBuilder::appendLoop(Term loop) {
  Term body = simplifier.simplifyOperand(loop->body());
  if (!body->target->inhabited)
    append(body);
  else if (lastFactor(body)->is(Kind::Inl))
    append(withoutLastFactor(context, body));
  else
    emit(context.loop(body));
}

void PathBuilder::appendProjection(Term projection) {
  Term pair = lastIf(Kind::Pair);
  const bool first = projection->is(Kind::First);
  if (!pair || !isSilent(first ? pair->right() : pair->left()))
    return emit(projection);
  pop();
  append(first ? pair->left() : pair->right());
}

void PathBuilder::appendDist(Term dist) {
  Term pair = lastIf(Kind::Pair);
  Term choice = pair ? lastFactor(pair->right()) : nullptr;
  if (!choice || (!choice->is(Kind::Inl) && !choice->is(Kind::Inr)))
    return emit(dist);
  pop();
  append(context.pair(pair->left(), withoutLastFactor(context, pair->right())));
  append(choice->is(Kind::Inl) ? context.inl(dist->target) : context.inr(dist->target));
}

void PathBuilder::appendCopair(Term copair) {
  if (constant) {
    Term branch = constant->isLeft() ? copair->left() : copair->right();
    constant = constant->payload();
    current = branch->source;
    return append(branch);
  }
  if (lastIf(Kind::Inl) || lastIf(Kind::Inr))
    return append(pop()->is(Kind::Inl) ? copair->left() : copair->right());
  Term left = simplifier.simplifyOperand(copair->left());
  Term right = simplifier.simplifyOperand(copair->right());
  if (left->is(Kind::Inl) && right->is(Kind::Inr))
    return;
  Type target = left->target->inhabited ? left->target : right->target;
  left = simplifier.close(left, target);
  emit(context.copair(left, simplifier.close(right, target)));
}

} // namespace excc::canon
