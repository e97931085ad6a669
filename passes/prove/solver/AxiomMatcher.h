// E-matching, which instantiates axioms at the calls of a model.
#pragma once

#include "passes/prove/solver/AxiomRules.h"
#include "passes/prove/solver/CandidateModel.h"

namespace excc::smt {

/// Two values count as equal if the model makes them so. Like any use of axioms, it may miss a
/// proof.
class AxiomMatcher {
public:
  AxiomMatcher(const AxiomRules &rules, Encoding &encoding)
      : rules(rules), encoding(encoding),
        values(encoding.values.logic, encoding.values.input()->source) {}

  /// Adds to `roots` the instances that the calls of `model` trigger. False if none is new.
  bool instantiate(CandidateModel &model, std::vector<Literal> &roots);

private:
  /// Parts of a trigger, each with the value that it stands for.
  using Bindings = llvm::SmallVector<std::pair<Term, Term>, 4>;

  bool match(Bindings goals, Bindings &bound);
  bool matchPart(Term pattern, Term value, Bindings &goals, Bindings &bound);
  Term substitution(Term variable, const Bindings &bound);
  void addInstance(const AxiomRule &rule, Term call, std::vector<Literal> &roots);
  void setGeneration(llvm::ArrayRef<Term> roots, unsigned generation);

  const AxiomRules &rules;
  Encoding &encoding;
  /// Unlike the simplifier's, these always prove.
  Values values;
  llvm::DenseSet<std::pair<Theorem, Term>> instances;
  /// For each value, how far it is from those of the question, in instances.
  llvm::DenseMap<Term, unsigned> generations;
  size_t mostInstances = 0;

  CandidateModel *model = nullptr;
  /// The applications of the model, by function and by the hash of their value.
  llvm::DenseMap<std::pair<Term, uint64_t>, llvm::SmallVector<Term, 1>> applications;
};

} // namespace excc::smt
