#include "kernel/Basis.h"

#include "llvm/ADT/DenseSet.h"

#include <set>

namespace excc {

static void walk(llvm::ArrayRef<Theorem> roots, bool onlyTrusting,
                 llvm::function_ref<void(Theorem)> visit) {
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
      } else if (Theorem premise = step->premises()[nextPremise++];
                 (premise->trusting || !onlyTrusting) && seen.insert(premise).second) {
        stack.push_back({premise, 0});
      }
    }
  }
}

void forEachStep(llvm::ArrayRef<Theorem> roots, llvm::function_ref<void(Theorem)> visit) {
  walk(roots, false, visit);
}

static Basis leavesOf(Theorem theorem, bool onlyTrusting) {
  Basis basis;
  std::set<std::tuple<Rule, uint32_t, std::vector<Term>>> listed;
  auto list = [&](std::vector<Theorem> &leaves, Theorem leaf) {
    if (listed.emplace(leaf->rule, leaf->index, leaf->arguments().vec()).second)
      leaves.push_back(leaf);
  };
  walk(theorem, onlyTrusting, [&](Theorem step) {
    if (step->rule == Rule::Axiom)
      list(basis.axioms, step);
    else if (step->rule == Rule::Assume)
      list(basis.assumptions, step);
    else if (step->rule == Rule::Trust)
      list(basis.trusted, step);
  });
  return basis;
}

Basis basisOf(Theorem theorem) { return leavesOf(theorem, false); }

std::vector<Theorem> trustedFactsOf(Theorem theorem) { return leavesOf(theorem, true).trusted; }

} // namespace excc
