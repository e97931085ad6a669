// Random inputs for the kernel's rules. They have the shape that a rule asks for, but their
// decorations, relations and guards are left to chance, so many break a side condition.
#pragma once

#include "kernel/Replay.h"
#include "test/unit/RandomTerms.h"
#include "test/unit/TinyModel.h"

namespace excc::test {

/// As replay() takes them.
struct Trial {
  std::vector<Theorem> premises;
  std::vector<Term> arguments = {};
  uint32_t index = 0;
};

/// Every premise, axiom, assumption and trusted fact that it offers holds in `model`.
class RuleTrials {
public:
  explicit RuleTrials(uint64_t seed);

  Trial aimedAt(Rule rule);
  static bool isAboutNumbers(Rule rule) {
    return rule == Rule::Trust || rule == Rule::Compute || rule == Rule::EqualNumbers ||
           rule == Rule::Linear || rule == Rule::Define;
  }

  RandomTerms terms;
  TinyModel model;

private:
  /// Each gives the inputs of the rules in its part of Kernel.h, and nothing for the others.
  std::optional<Trial> equational(Rule rule);
  std::optional<Trial> programmers(Rule rule);
  std::optional<Trial> core(Rule rule);
  std::optional<Trial> state(Rule rule);
  std::optional<Trial> data(Rule rule);
  std::optional<Trial> caseAnalysis(Rule rule);
  std::optional<Trial> schematic(Rule rule);
  std::optional<Trial> iteration(Rule rule);
  std::optional<Trial> solving(Rule rule);
  Trial numbers(Rule rule);
  Trial linearTrial();

  /// Of any decoration up to `ceiling`. A null type is any type.
  Term any(Type source = nullptr, Type target = nullptr, Ceiling ceiling = {});
  Term propagator(Type source = nullptr, Type target = nullptr) {
    return any(source, target, noCatcher);
  }
  Term pure(Type source, Type target) { return terms.term(source, target, 2, pureOnly); }
  Term anyPair(Type source) { return context.pair(propagator(source), propagator(source)); }
  Term constant(bool value, Type source);
  Term accessor(Type type);
  Term modifier(Type type);
  /// A pure loop, which may go on for ever.
  Term spinner(Type type) { return context.loop(pure(type, context.sum(type, type))); }
  /// A term that differs from `f` in one respect, or in none, or in all.
  Term variant(Term f);
  llvm::SmallVector<Clause, 2> clauses(Type target);
  const Exception *exception(bool mayBeWhole = true);
  const Location *location();
  Relation anyRelation() { return static_cast<Relation>(random.below(4)); }

  /// `lhs R rhs`, mostly for the R that is preferred if that holds, else for another that does. If
  /// none does, it is derived under a guard that no argument meets.
  Theorem premise(Term lhs, Term rhs, Relation preferred);
  /// `f R g` or `g R f`, for some g and R, now and then under a guard.
  Theorem about(Term f);
  /// `u === v` under its guard, within a random term.
  Theorem guarded(Term u, Term v);
  /// For each of `parts`, the premise that `f` and a variant agree when joined with it.
  Trial onEach(Term f, std::vector<Term> parts, Relation preferred, bool partsRunFirst);

  Context &context;
  Random &random;
  std::vector<Statement> axioms;

public:
  Kernel kernel;
};

} // namespace excc::test
