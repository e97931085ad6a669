#include "passes/export/explain/Origins.h"

#include "passes/prove/symbolic/Values.h"
#include "support/Stack.h"

namespace excc {

static Term observedBy(Observer observer, Term value) {
  return value->is(Kind::Compose) && observerKind(value->outer()) == observer ? value->inner()
                                                                              : nullptr;
}

Term testedSum(Term test) { return observedBy(Observer::IsLeft, test); }

std::optional<bool> asTruth(Term value) {
  if (value->target->isBool() && isInjection(value))
    return endsIn(value, Kind::Inl);
  return std::nullopt;
}

Origins::Origins(const Signature &signature)
    : signature(signature), allExceptions(signature.exceptions.begin(), signature.exceptions.end()),
      allLocations(signature.locations.begin(), signature.locations.end()) {}

Origin::What Origins::byType(Type type) const {
  if (type == signature.anyException->type)
    return Origin::Exceptions;
  return type == signature.wholeState->type ? Origin::State : Origin::Other;
}

Origin Origins::of(Term value) {
  if (auto known = origins.find(value); known != origins.end())
    return known->second;
  const Origin origin = withStack([&] { return find(value); });
  return origins[value] = origin;
}

Origin Origins::find(Term value) {
  if (endsIn(value, Kind::Model))
    return value->outer()->operation()->writes.empty() ? outcomeOf(value)
                                                       : Origin{Origin::Answer, value};
  if (!value->is(Kind::Compose))
    return {};
  const Observer observer = observerKind(value->outer());
  const bool projects = endsIn(value, Kind::First) || endsIn(value, Kind::Second);
  if (!projects && observer != Observer::Left && observer != Observer::Right)
    return {};
  Term subject = plain(value->inner());
  Origin whole = of(subject);
  if (const Origin::What what = byType(subject->target);
      what != Origin::Other && what != whole.what)
    whole = {what, subject, what == Origin::State ? locations() : exceptions()};
  return projects ? componentOf(whole, endsIn(value, Kind::First))
                  : payloadOf(whole, observer == Observer::Left);
}

Origin Origins::outcomeOf(Term call) {
  return {call->outer()->operation()->throws.empty() ? Origin::Result : Origin::Outcome, call};
}

Origin Origins::componentOf(const Origin &product, bool onLeft) {
  switch (product.what) {
  case Origin::Answer:
    if (onLeft)
      return outcomeOf(product.subject);
    return {Origin::State, product.subject,
            listed(product.subject->outer()->operation()->writes, allLocations)};
  case Origin::State:
    if (product.names.size() > 1)
      return {Origin::State, product.subject, halfOf(product.names, onLeft)};
    return {};
  default:
    return {};
  }
}

Origin Origins::payloadOf(const Origin &sum, bool onLeft) {
  if (sum.what == Origin::Outcome && onLeft)
    return {Origin::Result, sum.subject};
  if (sum.what == Origin::Outcome)
    return {Origin::Exceptions, sum.subject,
            listed(sum.subject->outer()->operation()->throws, allExceptions)};
  if (sum.what == Origin::Exceptions && sum.names.size() > 1)
    return {Origin::Exceptions, sum.subject, halfOf(sum.names, onLeft)};
  return {};
}

Term Origins::plain(Term value) {
  if (Term known = plainValues.lookup(value))
    return known;
  Term found = withStack([&] { return findPlain(value); });
  return plainValues[value] = found;
}

Term Origins::findPlain(Term value) {
  if (Term sum = testedSum(value); sum && sum->target->isBool())
    return plain(sum);
  for (const auto &[observer, injection] :
       {std::pair(Observer::Left, Kind::Inl), std::pair(Observer::Right, Kind::Inr)})
    if (Term sum = observedBy(observer, value); sum && endsIn(plain(sum), injection))
      return plain(plain(sum)->inner());
  Term whole = nullptr;
  if (value->is(Kind::Pair)) {
    Term left = plain(value->left());
    Term right = plain(value->right());
    if (endsIn(left, Kind::First) && endsIn(right, Kind::Second) && left->inner() == right->inner())
      whole = left->inner();
  } else if (isSplitSum(value)) {
    if (value->target->isBool())
      return plain(value->condition());
    Term sum = testedSum(plain(value->condition()));
    auto keeps = [&](Term branch, Observer side) {
      return branch->inner()->target->is(TypeKind::Unit) ||
             observedBy(side, plain(branch->inner())) == sum;
    };
    if (sum && keeps(value->whenTrue(), Observer::Left) &&
        keeps(value->whenFalse(), Observer::Right))
      whole = sum;
  }
  return whole && whole->target == value->target ? plain(whole) : value;
}

} // namespace excc
