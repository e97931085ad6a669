#include "passes/theory/Axioms.h"

#include "ir/Printer.h"
#include "ir/Stack.h"
#include "passes/reduce/Reduction.h"

#include "llvm/ADT/DenseSet.h"

#include <set>

namespace excc {
namespace {

/// Unfolds the definitions among the factors of paths.
class Unfolder {
public:
  explicit Unfolder(Logic &logic) : logic(logic) {}

  Theorem bothSides(Theorem equation) {
    return logic.chain({logic.flip(unfold(equation->lhs)), equation, unfold(equation->rhs)});
  }

private:
  Theorem unfold(Term path) {
    if (!path->has(HasReference) || !(path->is(Kind::Reference) || path->is(Kind::Compose)))
      return nullptr;
    if (auto known = unfolded.find(path); known != unfolded.end())
      return known->second;
    Theorem proof = withStack([&] {
      if (path->is(Kind::Reference))
        return logic.chain({logic.kernel.unfold(path), unfold(path->definition()->body)});
      Theorem onOuter = unfold(path->outer());
      return logic.chain({logic.applied(onOuter, path->inner()),
                          logic.inside(resultOf(onOuter, path->outer()), unfold(path->inner()))});
    });
    unfolded[path] = proof;
    return proof;
  }

  Logic &logic;
  llvm::DenseMap<Term, Theorem> unfolded;
};

bool isPurePath(Term term) { return term->isPure() && !term->has(HasStructure); }

const Reducer *reducerFor(const Equation &equation) {
  for (const Reducer *reducer : std::initializer_list<const Reducer *>{})
    if (reducer->applies(equation))
      return reducer;
  return nullptr;
}

std::set<uint32_t> axiomsBehind(Theorem theorem) {
  std::set<uint32_t> indices;
  llvm::DenseSet<Theorem> seen{theorem};
  for (std::vector pending{theorem}; !pending.empty();) {
    Theorem next = pending.back();
    pending.pop_back();
    if (next->rule == Rule::Axiom)
      indices.insert(next->index);
    for (Theorem premise : next->premises())
      if (seen.insert(premise).second)
        pending.push_back(premise);
  }
  return indices;
}

std::string describe(const Statement &axiom) {
  return axiom.label.empty() ? "the axiom on " + axiom.name() : "'" + axiom.label + "'";
}

} // namespace

std::vector<Theorem> ReducedAxioms::all() const {
  std::vector<Theorem> result = pure;
  llvm::append_range(result, unreduced);
  return result;
}

ReducedAxioms reduceAxioms(Logic &logic, const Module &module, PurePaths purePaths) {
  ReducedAxioms result;
  Unfolder unfolder(logic);
  for (uint32_t index = 0; index < module.axioms.size(); ++index) {
    const Statement &axiom = module.axioms[index];
    const Equation &equation = axiom.equation;
    Theorem given = logic.kernel.axiom(index);
    const bool asWritten =
        purePaths == PurePaths::AsWritten && isPurePath(equation.lhs) && isPurePath(equation.rhs);
    if (const Reducer *reducer = asWritten ? nullptr : reducerFor(equation)) {
      const Consequences consequences = reducer->consequences(logic, given);
      if (consequences.absurd)
        throw NoModel(describe(axiom) + " can never hold", axiom.line);
      for (Theorem pure : consequences.pure)
        result.pure.push_back(unfolder.bothSides(pure));
    } else if (equation.lhs->isPure() && equation.rhs->isPure()) {
      result.pure.push_back(unfolder.bothSides(logic.strengthen(given)));
    } else {
      result.unreduced.push_back(unfolder.bothSides(logic.strengthen(given)));
      result.unreducedIndices.push_back(index);
    }
  }
  return result;
}

void rejectContradiction(Logic &logic, const Module &module, const Completion &completion) {
  if (completion.contradiction() == noRule)
    return;
  Theorem clash = RuleProver(logic, completion).rule(completion.contradiction());
  const std::set<uint32_t> used = axiomsBehind(clash);
  const Printer printer(logic.context, module);
  std::string detail = printer.plain(clash->rhs) + " === " + printer.plain(clash->lhs);
  constexpr size_t mostNamed = 6;
  size_t named = 0;
  for (uint32_t index : used) {
    if (++named > mostNamed) {
      detail += " and " + std::to_string(used.size() - mostNamed) + " more";
      break;
    }
    detail += named == 1 ? " follows from " : named == used.size() ? " and " : ", ";
    detail += describe(module.axioms[index]);
  }
  throw NoModel(detail, used.empty() ? 0 : module.axioms[*used.rbegin()].line);
}

} // namespace excc
