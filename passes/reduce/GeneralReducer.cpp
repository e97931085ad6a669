// Reduces any equation over pure operations: the components of its verification condition, each
// over just the variables that it uses.
#include "passes/reduce/Reduction.h"

#include "ir/Packing.h"
#include "passes/prove/solver/AxiomRules.h"
#include "passes/prove/solver/Decide.h"
#include "passes/reduce/normal-forms/PurePath.h"
#include "support/Stack.h"

namespace excc {
namespace {

/// An equation between values, restated over the tuple of its variables.
class Narrowed {
public:
  Narrowed(Values &wide, Term lhs, Term rhs)
      : wide(wide), logic(wide.logic), context(logic.context), lhs(lhs), rhs(rhs),
        variables(outermost(variablesOf({lhs, rhs}))), tuple(packVariables()),
        narrow(logic, tuple->target) {
    filling = fill(context.id(lhs->source));
    const ProvedValue left = narrow.apply(lhs, filling, true);
    const ProvedValue right = narrow.apply(rhs, filling, true);
    toPaths = {normalisePure(logic, left.value), normalisePure(logic, right.value)};
    equation = {resultOf(toPaths[0], left.value), resultOf(toPaths[1], right.value)};
  }

  Equation equation;

  Theorem from(Theorem original) {
    return logic.chain({logic.flip(toPaths[0]), narrow.instantiate(original, filling), toPaths[1]});
  }

  MaybeProof toOriginal(Theorem narrowed) {
    Theorem instance =
        wide.instantiate(logic.chain({toPaths[0], narrowed, logic.flip(toPaths[1])}), tuple);
    MaybeProof whole = instance;
    if (lhs != instance->lhs)
      whole = tryToProve(logic, {lhs, instance->lhs}).then([&](Theorem same) {
        return logic.chain(same, instance);
      });
    if (!whole || rhs == instance->rhs)
      return whole;
    return tryToProve(logic, {instance->rhs, rhs}).then([&](Theorem same) {
      return logic.chain(*whole, same);
    });
  }

private:
  static std::vector<Term> outermost(llvm::ArrayRef<Term> all) {
    std::vector<Term> kept;
    for (Term variable : all)
      if (llvm::none_of(all,
                        [&](Term whole) { return whole != variable && isWithin(variable, whole); }))
        kept.push_back(variable);
    return kept;
  }

  Term packVariables() {
    if (variables.empty())
      return wide.unit();
    return foldPacked(
        llvm::ArrayRef<Term>(variables), [](Term variable) { return variable; },
        [&](Term left, Term right) { return context.pair(left, right); });
  }

  /// `part` of the wide input, from the narrow one. What is not used gets any value.
  Term fill(Term part) {
    Type type = part->target;
    if (auto found = llvm::find(variables, part); found != variables.end()) {
      Term value = narrow.input();
      for (bool left : packedPath(found - variables.begin(), variables.size()))
        value = narrow.component(value, left);
      return value;
    }
    if (llvm::none_of(variables, [&](Term variable) { return isWithin(variable, part); }))
      return type->is(TypeKind::Unit) ? narrow.unit()
                                      : context.compose(context.some(type), narrow.unit());
    return withStack([&] {
      Term left = fill(context.compose(context.first(type), part));
      return context.pair(left, fill(context.compose(context.second(type), part)));
    });
  }

  Values &wide;
  Logic &logic;
  Context &context;
  Term lhs;
  Term rhs;
  std::vector<Term> variables;
  Term tuple;
  Values narrow;
  Term filling = nullptr;
  std::array<Theorem, 2> toPaths{};
};

/// The proof, if the equation holds in every model and no fact about numbers is needed to see it.
MaybeProof trivially(Logic &logic, Term lhs, Term rhs) {
  if (lhs == rhs)
    return logic.kernel.reflexive(lhs);
  const MaybeProof proof = tryToProve(logic, {lhs, rhs});
  return proof && !proof->trusting ? proof : MaybeProof();
}

bool areInjections(Term lhs, Term rhs) { return isInjection(lhs) && isInjection(rhs); }

void collect(Values &values, Theorem given, Consequences &found) {
  Logic &logic = values.logic;
  Term lhs = given->lhs;
  Term rhs = given->rhs;
  if (found.absurd || lhs == rhs)
    return;
  withStack([&] {
    if (lhs->is(Kind::Pair) || rhs->is(Kind::Pair)) {
      for (bool onLeft : {true, false})
        collect(values, values.onComponent(given, onLeft), found);
    } else if (areInjections(lhs, rhs) && lhs->outer() == rhs->outer()) {
      collect(values, values.onPayload(given), found);
    } else if (areInjections(lhs, rhs)) {
      Theorem contradiction = values.contradiction(given);
      found = {true,
               {Narrowed(values, contradiction->lhs, contradiction->rhs).from(contradiction)}};
    } else if (!trivially(logic, lhs, rhs)) {
      Theorem pure = Narrowed(values, lhs, rhs).from(given);
      if (llvm::none_of(found.pure,
                        [&](Theorem old) { return old->equation() == pure->equation(); })) {
        found.pure.push_back(pure);
        found.values.push_back({lhs, rhs});
      }
    }
  });
}

Consequences consequences(Logic &logic, Theorem given) {
  Consequences found;
  forEachCondition(logic, given, [&](VerificationCondition &condition, Theorem pure) {
    const size_t earlier = found.values.size();
    collect(condition.values, pure, found);
    for (size_t index = earlier; index < found.values.size(); ++index) {
      found.values[index].hasState = condition.usesState;
      found.values[index].isOnExceptions = condition.source.lhs != given->lhs;
    }
  });
  return found;
}

MaybeProof rebuild(Values &values, Term lhs, Term rhs, PureProver prover) {
  Logic &logic = values.logic;
  return withStack([&]() -> MaybeProof {
    if (lhs != rhs && (lhs->is(Kind::Pair) || rhs->is(Kind::Pair))) {
      std::array<MaybeProof, 2> parts{};
      for (bool onLeft : {true, false}) {
        Term part = values.component(lhs, onLeft);
        parts[onLeft ? 0 : 1] = rebuild(values, part, values.component(rhs, onLeft), prover);
      }
      if (!parts[0] || !parts[1])
        return {};
      return logic.chain({values.asPair(lhs), logic.kernel.pairBoth(*parts[0], *parts[1]),
                          logic.flip(values.asPair(rhs))});
    }
    if (areInjections(lhs, rhs) && lhs->outer() == rhs->outer())
      return rebuild(values, lhs->inner(), rhs->inner(), prover).then([&](Theorem payloads) {
        return logic.inside(lhs->outer(), payloads);
      });
    if (const MaybeProof proof = trivially(logic, lhs, rhs))
      return proof;
    Narrowed narrowed(values, lhs, rhs);
    return prover(narrowed.equation).then([&](Theorem pure) { return narrowed.toOriginal(pure); });
  });
}

MaybeProof derive(Logic &logic, const Equation &goal, PureProver prover) {
  const Consequences listed = consequences(logic, logic.kernel.assume(goal));
  const MaybeProof absurdity =
      listed.absurd ? prover(listed.pure.front()->equation()) : MaybeProof();
  if (listed.absurd && !absurdity)
    return {};
  return proveByConditions(logic, goal, [&](VerificationCondition &condition, bool) -> MaybeProof {
    const auto &[lhs, rhs, relation] = condition.pure;
    if (!absurdity)
      return rebuild(condition.values, lhs, rhs, prover);
    Theorem contradiction = logic.applied(*absurdity, condition.values.unit());
    return logic.as(relation, logic.kernel.absurd(contradiction, lhs, rhs));
  });
}

bool applies(const Equation &equation) {
  return llvm::none_of(std::array{equation.lhs, equation.rhs},
                       [](Term side) { return side->has(HasEffectfulOperation) || side->loops; });
}

} // namespace

const Reducer generalReducer{applies, consequences, derive};

} // namespace excc
