#pragma once

#include "passes/prove/derived/Logic.h"

#include <array>
#include <functional>

namespace excc {

/// Some term equals `value`, by `proof`; null if it is that very term.
struct ProvedValue {
  Term value;
  Theorem proof = nullptr;
};

/// What a value of a sum type is made of.
struct Alternatives {
  /// True for the left; null if the side is known, and then so is the other payload.
  Term test;
  Term left;
  Term right;

  Term payload(bool onLeft) const { return onLeft ? left : right; }
};

/// A test, with the guards that assume each of its outcomes.
struct Fork {
  Term test;
  std::array<Theorem, 2> guards;

  Theorem assuming(bool outcome) const { return guards[outcome ? 0 : 1]; }
};

/// `arm(true)` and `arm(false)`, run in that order.
template <class Arm> auto bothOutcomes(const Arm &arm) { return std::array{arm(true), arm(false)}; }

/// One value for two branches. Under each guard it equals that branch's own.
struct Merged {
  Term value;
  std::array<Theorem, 2> proofs;
};

/// The three copairs that look into a sum.
enum class Observer : uint8_t { None, IsLeft, Left, Right };

/// Symbolic values, and pure terms applied to them with proof.
///
/// A value is a pure term from one input type, read as an expression in the input:
///
///   id | <> | <value, value> | if test then value else value | f . value
///
/// where f is a leaf or an Observer. A value of type Unit is always `<>`. A test is a Bool that
/// becomes `true` or `false` once each `IsLeft . value` is settled. Branches are merged where they
/// join, so values form a DAG about as large as the program.
class Values {
public:
  /// `inputType` must be inhabited.
  Values(Logic &logic, Type inputType);

  Logic &logic;
  /// Without it, the values are the same and their proofs are null.
  bool proving = true;
  /// If set, only a result below this is folded into a numeral. So a computed number can be told
  /// from one that the program wrote down.
  std::optional<unsigned> foldsBelow;
  /// Told of each Kind::At that is run, with its value if it is pure. Only without proofs.
  std::function<void(Term at, Term value)> onMark;

  Term input() const { return inputValue; }
  Term unit() const { return unitValue; }
  Term constant(bool value) const { return value ? trueValue : falseValue; }
  Term inject(Type sum, bool onLeft, Term payload);
  /// `(==) . <one, other>`, not folded.
  Term equality(Term one, Term other);

  /// `pure . value`. With `shared`, `pure` is a DAG, such as a value over another input.
  ProvedValue apply(Term pure, Term value, bool shared = false);
  /// The same for a pure part of a program.
  ProvedValue run(Term program, Term value, bool shared);
  /// A pure term from the input type.
  ProvedValue normalise(Term pure);

  Term component(Term product, bool onLeft);
  Term paired(Term product);
  /// `product === paired(product)`
  Theorem asPair(Term product);
  /// From `a === b` to the same for one component of each.
  Theorem onComponent(Theorem equation, bool onLeft);

  Term observe(Observer observer, Term sum);
  Alternatives alternatives(Term sum);
  /// `sum === inl . left` or `inr . right`, given how the test, if there is one, comes out.
  Theorem asInjection(Term sum, bool onLeft, Theorem outcome);
  /// `dist . value`, given `injected`: that its second component is on this side.
  ProvedValue distribute(Term dist, Term value, bool onLeft, Term payload, Theorem injected);

  /// From `inl . a === inl . b` to `a === b`, and the same for `inr`.
  Theorem onPayload(Theorem equation);
  /// From `inl . a === inr . b`, either way round, to `true === false`.
  Theorem contradiction(Theorem equation);

  Fork fork(Term test);
  /// With `open`, two sums are merged side by side even where they are opaque.
  Merged merge(const Fork &fork, Term whenTrue, Term whenFalse, bool open = false);

  /// A guarded theorem over another input, applied to `value`, with its terms evaluated.
  Theorem instantiate(Theorem theorem, Term value);

private:
  ProvedValue evaluate(Term pure, Term value, bool shared);
  ProvedValue applyPair(Term pair, Term value, bool shared);
  ProvedValue applyArithmetic(Term function, Term value);
  ProvedValue applyCopair(Term copair, Term value, bool shared);
  ProvedValue applyDist(Term dist, Term value);
  ProvedValue applyConditional(Term conditional, Term value, bool shared);
  template <class Arm> ProvedValue onSides(Term sum, const Arm &arm);
  ProvedValue rejoin(const Fork &fork, const std::array<ProvedValue, 2> &arms,
                     const Merged &merged);

  Theorem onBoth(Term function, Theorem equation);
  Term observerFor(Observer observer, Type sum);
  Theorem injectionLemma(Type sum, bool onLeft);
  Theorem byCases(Term f, Term g);

  Merged mergeWhole(const Fork &fork, Term whenTrue, Term whenFalse);
  Merged mergeWithin(const Fork &fork, Term whenTrue, Term whenFalse, bool open, int &fuel);
  Merged mergeProducts(const Fork &fork, Term whenTrue, Term whenFalse, int &fuel);
  Merged mergeSums(const Fork &fork, Term whenTrue, Term whenFalse, int &fuel);

  Context &context;
  Kernel &kernel;
  Term inputValue;
  Term unitValue;
  Term trueValue;
  Term falseValue;
  bool isInProgram = false;
  llvm::DenseMap<std::pair<Term, Term>, ProvedValue> applications;
  llvm::DenseMap<std::pair<Term, unsigned>, Theorem> injections;
};

Observer observerKind(Term term);
/// What `value` is a component or a payload of, or else `value` itself.
Term originOf(Term value);
inline bool isInjection(Term value) { return endsIn(value, Kind::Inl) || endsIn(value, Kind::Inr); }
inline bool isNumeral(Term value) { return endsIn(value, Kind::Number); }
/// An operator, `succ` or `pred`, applied.
inline bool isCalculation(Term value) {
  return endsIn(value, Kind::Arithmetic) || endsIn(value, Kind::Succ) || endsIn(value, Kind::Pred);
}
/// An unknown function, applied.
inline bool isCall(Term value) {
  return endsIn(value, Kind::Operation) || endsIn(value, Kind::Model) || endsIn(value, Kind::Some);
}
inline bool changesWorld(Term call) {
  return endsIn(call, Kind::Model) && call->outer()->operation()->writesWorld();
}
/// `if test then inl . left else inr . right`
inline bool isSplitSum(Term value) {
  return value->is(Kind::If) && endsIn(value->whenTrue(), Kind::Inl) &&
         endsIn(value->whenFalse(), Kind::Inr);
}

} // namespace excc
