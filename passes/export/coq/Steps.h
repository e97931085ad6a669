// Derivations as Coq proof terms.
#pragma once

#include "kernel/Certificate.h"
#include "passes/export/coq/Terms.h"

#include <map>

namespace excc::coq {

/// Appends the steps of a certificate to `out`. Those that are shared or long become definitions.
///
/// A rule that allows guards is applied at an input `i'0`, where guard 7 is a hypothesis `g'7`.
/// Assumption 3 is a hypothesis `a'3`. A definition takes those that it needs as parameters.
class Steps {
public:
  Steps(Certificate &certificate, Declarations &declarations, Terms &terms,
        llvm::ArrayRef<std::string> axiomNames, std::string &out);

  /// The Assume steps below a claim's theorem, each equation once.
  std::vector<Theorem> assumptionsOf(Theorem theorem);
  /// A term that proves it from those, in that order.
  const std::string &proofOf(Theorem theorem) { return proofs[theorem].text; }

private:
  struct Proof {
    /// Once it is defined, its name.
    std::string text;
    /// Whether `text` speaks of `i'0` and the guards. Otherwise it proves an `equation`.
    bool atInput = false;
    bool defined = false;
    unsigned uses = 0;
    /// Sorted.
    std::vector<uint32_t> assumptions;
  };

  void add(Theorem step);
  void define(Theorem step, Proof &proof);
  uint32_t assumptionNumber(Theorem step);
  std::string statementOf(Theorem step);
  std::string inputBinder(Theorem step);
  std::string guardBinder(Term guard);
  /// A proof of `premise` at `i'0`, from the guards in scope.
  std::string atInput(Theorem premise);
  /// A proof of `premise` that takes the input and the guards as arguments.
  std::string closed(Theorem premise);

  // Rules.cpp. Each gives an empty text for a rule that is not of its kind.
  std::string applyAtInput(Theorem step);
  std::string applyGeneral(Theorem step);
  std::string applyForExceptions(Theorem step);
  std::string applyForState(Theorem step);
  std::string applyForData(Theorem step);
  std::string substituteGuarded(Theorem step);
  std::string cases(Theorem step);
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
  std::string spell(Theorem premise) { return closed(premise); }
  std::string spell(const EffectName *name) { return declarations.name(name); }
  std::string spell(Within bound) { return terms.within(bound.level, bound.term); }
  std::string spell(AtInput use) { return atInput(use.premise); }
  std::string spell(ClausesOf list) { return terms.clauses(list.term); }
  std::string spell(Type type) { return declarations.type(type); }
  static std::string spell(Relation relation);
  static std::string spell(std::string text) { return text; }

  Context &context;
  Declarations &declarations;
  Terms &terms;
  llvm::ArrayRef<std::string> axiomNames;
  std::string &out;
  /// Has every step from the start, so references into it stay valid.
  llvm::DenseMap<Theorem, Proof> proofs;
  std::vector<Theorem> assumptions;
  std::map<std::tuple<Term, Term, Relation>, uint32_t> assumptionNumbers;
  std::map<std::vector<Term>, std::string> facts;
  llvm::DenseSet<Term> evaluatedTerms;
  uint32_t definitionCount = 0;
};

} // namespace excc::coq
