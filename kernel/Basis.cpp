#include "kernel/Basis.h"

#include "llvm/ADT/DenseSet.h"

#include <set>

namespace excc {

void forEachStep(llvm::ArrayRef<Theorem> roots, llvm::function_ref<void(Theorem)> visit) {
  struct Frame {
    Theorem step;
    size_t nextPremise;
  };
  llvm::DenseSet<Theorem> seen;
  std::vector<Frame> stack;
  for (Theorem root : roots) {
    if (seen.insert(root).second)
      stack.push_back({root, 0});
    while (!stack.empty()) {
      auto &[step, nextPremise] = stack.back();
      if (nextPremise == step->premises().size()) {
        visit(step);
        stack.pop_back();
      } else if (Theorem premise = step->premises()[nextPremise++]; seen.insert(premise).second) {
        stack.push_back({premise, 0});
      }
    }
  }
}

Basis basisOf(Theorem theorem) {
  Basis basis;
  std::set<std::tuple<Rule, uint32_t, std::vector<Term>>> listed;
  auto list = [&](std::vector<Theorem> &leaves, Theorem leaf) {
    if (listed.emplace(leaf->rule, leaf->index, leaf->arguments().vec()).second)
      leaves.push_back(leaf);
  };
  forEachStep(theorem, [&](Theorem step) {
    if (step->rule == Rule::Axiom)
      list(basis.axioms, step);
    else if (step->rule == Rule::Assume)
      list(basis.assumptions, step);
    else if (step->rule == Rule::Trust)
      list(basis.trusted, step);
  });
  return basis;
}

} // namespace excc
