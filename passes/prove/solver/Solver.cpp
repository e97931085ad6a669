#include "passes/prove/solver/Solver.h"

#include "passes/prove/solver/Search.h"

#include "llvm/Support/SaveAndRestore.h"

namespace excc {

/// Normal forms, and their proofs, are kept from one question to the next. Clauses are not: the SAT
/// solver would have to assign the atoms of all earlier questions each time.
struct Solver::State {
  State(Values &values, const AxiomRules *axioms)
      : simplifier(values.logic, values.input()->source), axioms(axioms) {}

  smt::Simplifier simplifier;
  const AxiomRules *axioms;
  smt::NonLinear nonLinear;
  Term lhs = nullptr;
  Term rhs = nullptr;
  /// None if the sides have one normal form.
  std::optional<smt::Search> search;
};

Solver::Solver(Values &values, const AxiomRules *axioms)
    : state(std::make_unique<State>(values, axioms)) {}
Solver::~Solver() = default;

Solver::Answer Solver::check(llvm::ArrayRef<Term> guards, Term lhs, Term rhs) {
  state->lhs = lhs;
  state->rhs = rhs;
  state->search.reset();
  if (lhs == rhs)
    return Valid;
  if (Term left = state->simplifier.simplify(lhs).value;
      left == state->simplifier.simplify(rhs).value)
    return Valid;
  return state->search.emplace(state->simplifier, state->nonLinear, state->axioms)
      .run(guards, lhs, rhs);
}

Theorem Solver::prove() {
  Values &values = state->simplifier.values;
  const llvm::SaveAndRestore<bool> proving(values.proving, true);
  if (state->search)
    return state->search->prove();
  if (state->lhs == state->rhs)
    return values.logic.kernel.reflexive(state->lhs);
  return values.logic.chain({state->simplifier.simplify(state->lhs).proof,
                             values.logic.flip(state->simplifier.simplify(state->rhs).proof)});
}

Countermodel &Solver::model() { return state->search->model(); }

Obstacle Solver::obstacle() const { return state->search->obstacle; }

} // namespace excc
