// Random inputs for the rules that replay a solver's proof.
#include "test/unit/RuleTrials.h"

namespace excc::test {

/// Up to three facts about two numbers, each under itself as a guard.
Trial RuleTrials::linearTrial() {
  Type nat = context.natType();
  Type source = context.product(nat, nat);
  auto applied = [&](Operator op, Term left, Term right) {
    return context.compose(context.arithmetic(op), context.pair(left, right));
  };
  auto atom = [&] {
    if (random.oneIn(3))
      return context.compose(context.number(random.below(3)), context.terminal(source));
    return random.oneIn(2) ? context.first(source) : context.second(source);
  };
  auto number = [&] {
    Term left = atom();
    if (random.oneIn(2))
      return left;
    if (random.oneIn(3))
      return context.compose(random.oneIn(3) ? context.pred() : context.succ(), left);
    const auto op = static_cast<Operator>(random.below(5));
    return applied(op, left, atom());
  };
  Trial trial;
  Term u = number();
  Term v = number();
  for (size_t left = 1 + random.below(3); left > 0; --left) {
    const auto op = static_cast<Operator>(5 + random.below(6));
    trial.premises.push_back(
        op == Operator::Equal ? kernel.guard(u, v)
                              : kernel.guard(applied(op, u, v), constant(random.oneIn(2), source)));
    trial.arguments.push_back(context.number(random.oneIn(4) ? random.below(3) : 1));
    u = std::exchange(v, random.oneIn(4) ? number() : u);
  }
  return trial;
}

std::optional<Trial> RuleTrials::solving(Rule rule) {
  if (rule == Rule::Linear)
    return linearTrial();
  if (rule == Rule::Resolve) {
    Type source = terms.inhabitedType();
    const std::array tests{pure(source, context.boolType()), pure(source, context.boolType())};
    auto literal = [&] {
      Term test = tests[random.below(2)];
      return context.pair(test, constant(random.oneIn(2), source));
    };
    // Each premise says that the first test is true, which takes the guards that it has.
    Trial trial;
    for (size_t left = 1 + random.below(3); left > 0; --left) {
      Term yes = constant(true, source);
      trial.premises.push_back(random.oneIn(2) ? kernel.guard(tests[0], yes)
                                               : kernel.transitive(kernel.guard(tests[0], tests[1]),
                                                                   kernel.guard(tests[1], yes)));
      if (left > 1)
        trial.arguments.push_back(literal());
    }
    return trial;
  }
  if (rule != Rule::Define)
    return std::nullopt;
  Type source = terms.inhabitedType();
  Type nat = context.natType();
  if (random.oneIn(2)) {
    Term u = random.oneIn(6) ? propagator(source, nat) : pure(source, nat);
    Term function = context.arithmetic(static_cast<Operator>(random.below(operatorCount)));
    return Trial{{},
                 {random.oneIn(8) ? context.compose(context.pred(), u)
                                  : context.compose(function, context.pair(u, pure(source, nat)))}};
  }
  Type part = terms.inhabitedType();
  const bool isProduct = random.oneIn(2);
  Type either = context.sum(part, part);
  auto built = [&] {
    Term one = pure(source, part);
    return isProduct
               ? context.pair(one, pure(source, part))
               : context.compose(random.oneIn(2) ? context.inl(either) : context.inr(either), one);
  };
  Term u = built();
  Term operands = context.pair(u, random.oneIn(4) ? u : built());
  return Trial{{}, {context.compose(context.equality(u->target), operands)}};
}

} // namespace excc::test
