#include "passes/prove/align/Product.h"

#include "support/Stack.h"

namespace excc {

Product::Product(Logic &logic, const Equation &goal, const AxiomRules *axioms,
                 const Strategy &strategy)
    : logic(logic), goal(goal), axioms(axioms), strategy(strategy) {
  Context &context = logic.context;
  Values values(logic, context.product(goal.lhs->source, context.signature().wholeState->type));
  Term start = values.paired(values.input());
  CutPoint &entry = cutPoints.emplace_back();
  entry.residuals = {goal.lhs, goal.rhs};
  entry.inStepAt = {weight(goal.lhs), weight(goal.rhs)};
  entry.invariant.pattern = context.pair(start, start);
  if (strategy.domain == Strategy::Differences)
    numerals = numeralsOf({goal.lhs, goal.rhs});
}

uint64_t Product::weight(Term residual) {
  if (!residual || isOneStep(residual, strategy.loopsWait))
    return 0;
  if (auto known = weights.find(residual); known != weights.end())
    return known->second;
  llvm::SmallVector<Term, 3> parts = residual->operands();
  if (residual->is(Kind::Reference))
    parts.push_back(residual->definition()->body);
  const bool counts = parts.empty() || residual->is(Kind::Copair) || residual->is(Kind::Loop);
  uint64_t total = counts ? 1 : 0;
  for (Term part : parts)
    total = llvm::SaturatingAdd(total, withStack([&] { return weight(part); }));
  return weights[residual] = total;
}

std::vector<const CutPoint *> Product::inPostorder() const {
  std::vector<const CutPoint *> order;
  std::vector<bool> seen(cutPoints.size());
  std::vector<std::pair<const CutPoint *, size_t>> path{{&cutPoints.front(), 0}};
  while (!path.empty()) {
    auto &[point, followed] = path.back();
    if (followed == point->edges.size()) {
      order.push_back(point);
      path.pop_back();
    } else if (const CutPoint *next = point->edges[followed++].target; !seen[next->index]) {
      seen[next->index] = true;
      path.emplace_back(next, 0);
    }
  }
  return order;
}

} // namespace excc
