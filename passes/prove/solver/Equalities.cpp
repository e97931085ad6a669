// Equality logic, by a breadth-first spanning forest, whose paths are the proofs. Congruence is
// left to Relevancy, which finds it in models.
#include "passes/prove/solver/Equalities.h"

#include "llvm/ADT/MapVector.h"

namespace excc::smt {

bool solveEqualities(Encoding &encoding, const Cube &cube, Solution &solution) {
  auto sidesOf = [&encoding](Literal literal) { return encoding.atom(literal).test->inner(); };
  auto across = [sidesOf](Literal edge, Term from) {
    return sidesOf(edge)->left() == from ? sidesOf(edge)->right() : sidesOf(edge)->left();
  };
  llvm::MapVector<Term, llvm::SmallVector<Literal, 2>> edges;
  std::vector<Literal> differences;
  for (Literal literal : cube.literals) {
    if (!endsIn(encoding.atom(literal).test, Kind::Same))
      continue;
    if (literal < 0)
      differences.push_back(literal);
    else
      for (Term side : sidesOf(literal)->operands())
        edges[side].push_back(literal);
  }

  llvm::DenseMap<Term, Literal> towardsRoot;
  for (const auto &[root, ignored] : edges) {
    std::vector<Term> reached;
    if (solution.representatives.try_emplace(root, root).second)
      reached.push_back(root);
    for (size_t next = 0; next < reached.size(); ++next)
      for (Literal edge : edges.find(reached[next])->second)
        if (Term other = across(edge, reached[next]);
            solution.representatives.try_emplace(other, root).second) {
          towardsRoot[other] = edge;
          reached.push_back(other);
        }
  }
  auto pathToRoot = [&](Term value) {
    std::vector<Literal> path;
    for (; towardsRoot.count(value) != 0; value = across(path.back(), value))
      path.push_back(towardsRoot[value]);
    return path;
  };

  bool isConsistent = true;
  for (Literal difference : differences) {
    Term start = sidesOf(difference)->left();
    Term root = solution.representatives.lookup(start);
    if (!root || root != solution.representatives.lookup(sidesOf(difference)->right()))
      continue;
    isConsistent = false;
    std::vector<Literal> path = pathToRoot(start);
    std::vector<Literal> back = pathToRoot(sidesOf(difference)->right());
    encoding.values.logic.budget.spend(path.size() + back.size());
    for (; !path.empty() && !back.empty() && path.back() == back.back(); back.pop_back())
      path.pop_back();
    llvm::append_range(path, llvm::reverse(back));
    path.push_back(difference);
    encoding.forbid(path, [&encoding, path, start] {
      Logic &logic = encoding.values.logic;
      Theorem equal = nullptr;
      for (Literal edge : llvm::ArrayRef<Literal>(path).drop_back()) {
        Theorem step = logic.kernel.equalNumbers(encoding.assume(edge));
        equal = logic.chain(equal, step->lhs == resultOf(equal, start) ? step : logic.flip(step));
      }
      Theorem holds = encoding.asTest(equal);
      return bothWays(encoding.values, holds, encoding.assume(path.back()));
    });
  }
  return isConsistent;
}

} // namespace excc::smt
