#include "passes/prove/solver/Solver.h"

#include "passes/prove/solver/Sweeper.h"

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
  /// Only for a hard question. Then `search` is about the swept right side.
  std::optional<smt::Sweeper> sweeper;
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
  state->sweeper.reset();
  state->nonLinear.failures = 0;
  if (lhs == rhs)
    return Valid;
  if (Term left = state->simplifier.simplify(lhs).value;
      left == state->simplifier.simplify(rhs).value)
    return Valid;
  auto searchUpTo = [&](Term other) -> smt::Search & {
    return state->search.emplace(state->simplifier, state->nonLinear, state->axioms, guards, lhs,
                                 other);
  };
  if (const Answer early = searchUpTo(rhs).runBriefly(); early != Unknown)
    return early;
  Term swept =
      state->sweeper.emplace(state->simplifier, state->nonLinear, lhs, rhs).sweep(rhs).value;
  return (swept == rhs ? *state->search : searchUpTo(swept)).run();
}

Theorem Solver::prove() {
  Values &values = state->simplifier.values;
  const llvm::SaveAndRestore<bool> proving(values.proving, true);
  if (state->search) {
    Theorem swept = state->sweeper ? state->sweeper->sweep(state->rhs).proof : nullptr;
    return values.logic.chain(state->search->prove(), values.logic.flip(swept));
  }
  if (state->lhs == state->rhs)
    return values.logic.kernel.reflexive(state->lhs);
  return values.logic.chain({state->simplifier.simplify(state->lhs).proof,
                             values.logic.flip(state->simplifier.simplify(state->rhs).proof)});
}

Countermodel &Solver::model() { return state->search->model(); }

} // namespace excc
