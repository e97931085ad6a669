// Derivations as Coq proof terms.
#pragma once

#include "kernel/Certificate.h"
#include "passes/export/coq/Terms.h"

#include <map>

namespace excc::coq {

/// Appends the steps of a certificate to `out`. Those that are shared or long become definitions.
///
/// A rule that allows guards is applied at an input `i'0`, where guard 7 is a hypothesis `g'7`.
/// Assumption 3 is a hypothesis `a'3`. A definition takes those that it needs as parameters, after
/// its stand-ins. A step is proved with the count of rounds only if it holds a loop and some
/// (bisim) rests on its count.
class Steps {
public:
  Steps(Certificate &certificate, Declarations &declarations, StandIns &standIns, Terms &terms,
        llvm::ArrayRef<std::string> axiomNames, std::string &out);

  /// The Assume steps below a claim's theorem, each equation once.
  std::vector<Theorem> assumptionsOf(Theorem theorem);
  /// A term that proves it from those, in that order.
  std::string proofOf(Theorem theorem);

private:
  struct Proof {
    /// Once it is defined, its name.
    std::string text;
    /// Whether `text` speaks of `i'0` and the guards. Otherwise it proves an `equation`.
    bool atInput = false;
    bool defined = false;
    bool counted = false;
    unsigned uses = 0;
    StandIns::Set standIns;
    /// Sorted.
    std::vector<uint32_t> assumptions;
  };

  /// Coq pays for each definition, but more than linearly for the depth of a term.
  static constexpr size_t longestProof = 1500;

  static constexpr const char *input = "i'0";

  class Bisimulation;
  class LinearCombination;

  void markCounted(llvm::ArrayRef<Theorem> steps);
  void findParameters(Theorem step, Proof &proof);
  void add(Theorem step);
  void define(Theorem step, Proof &proof);
  /// Defines a part of the proof of `step`, with the same parameters. Gives it applied to them.
  std::string definePart(Theorem step, const std::string &value);
  std::string assumptionBinders(const Proof &proof);
  static std::string withParameters(const std::string &name, const Proof &proof);
  uint32_t assumptionNumber(Theorem step);
  std::string statementOf(Theorem step, bool counted);
  std::string inputBinder(Type source);
  /// With its guards.
  std::string inputBinder(Theorem step);
  std::string guardBinder(Term guard);
  /// A proof of `premise` at `i'0`, from the guards in scope.
  std::string atInput(Theorem premise, bool counted);
  /// A proof of `premise` that takes the input and the guards as arguments.
  std::string closed(Theorem premise, bool counted);
  /// The guard `<test, true>`, or `<test, false>`.
  Term outcomeGuard(Term test, bool value);

  // Bisimulation.cpp
  /// The premises that must keep count.
  static std::vector<Theorem> countedPremises(Theorem bisimulation);
  std::string bisimulation(Theorem step);
  // SolverRules.cpp
  std::string resolve(Theorem step);
  std::string defineOperator(Term applied);
  // Farkas.cpp
  std::string linear(Theorem step);

  // Rules.cpp. Each gives an empty text for a rule that is not of its kind.
  std::string applyAtInput(Theorem step);
  std::string applyGeneral(Theorem step);
  std::string applyForExceptions(Theorem step);
  std::string applyForState(Theorem step);
  std::string applyForData(Theorem step);
  std::string substituteGuarded(Theorem step);
  std::string cases(Theorem step, Term test, const std::string &whenTrue,
                    const std::string &whenFalse);
  std::string instantiate(Theorem step);
  std::string trust(Theorem step);
  std::string evaluate(Theorem step);
  std::string dispatch(Term catcher, const std::string &name, Term handlers, size_t begin,
                       size_t count);
  std::string combine(const std::string &lemma, const std::string &name, const char *left,
                      const char *right, llvm::ArrayRef<Theorem> premises);

  /// `(head …)`. A Term stands for its name, a Theorem for closed(), and so on.
  template <class... Arguments> std::string apply(std::string head, const Arguments &...arguments) {
    head.insert(0, "(");
    ((head += ' ', head += spell(arguments)), ...);
    return head += ')';
  }
  template <class... Arguments>
  std::string instance(const char *head, std::initializer_list<Type> types,
                       const Arguments &...arguments) {
    return apply(declarations.instance(head, types), arguments...);
  }
  /// For a lemma that holds with the count of rounds and without.
  template <class... Arguments>
  std::string either(const char *head, std::initializer_list<Type> types,
                     const Arguments &...arguments) {
    return instance(head, types, Counting{counting}, arguments...);
  }
  struct Counting {
    bool counted;
  };
  struct Within {
    Level level;
    Term term;
  };
  struct AtInput {
    Theorem premise;
  };
  struct ClausesOf {
    Term term;
  };
  std::string spell(Term term) { return terms.name(term); }
  std::string spell(Theorem premise) { return closed(premise, counting); }
  std::string spell(const EffectName *name) { return declarations.name(name); }
  std::string spell(Within bound) { return terms.within(bound.level, bound.term); }
  std::string spell(AtInput use) { return atInput(use.premise, counting); }
  std::string spell(ClausesOf list) { return terms.clauses(list.term); }
  std::string spell(Type type) { return declarations.type(type); }
  static std::string spell(Counting mode) { return mode.counted ? "Counted" : "Uncounted"; }
  static std::string spell(Relation relation);
  static std::string spell(std::string text) { return text; }

  Context &context;
  Declarations &declarations;
  StandIns &standIns;
  Terms &terms;
  llvm::ArrayRef<std::string> axiomNames;
  std::string &out;
  /// Has every step from the start, so references into it stay valid.
  llvm::DenseMap<Theorem, Proof> proofs;
  std::vector<Theorem> assumptions;
  std::map<std::tuple<Term, Term, Relation>, uint32_t> assumptionNumbers;
  std::map<std::vector<Term>, std::string> facts;
  std::map<std::pair<Term, bool>, std::string> evaluations;
  /// Whether the step at hand is proved with the count, and so takes its premises with it.
  bool counting = false;
  uint32_t definitionCount = 0;
};

} // namespace excc::coq
