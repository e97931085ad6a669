#include "kernel/CertificateBasis.h"

#include "ir/Printer.h"
#include "kernel/CertificateTable.h"

#include "llvm/Support/MathExtras.h"

#include <map>

namespace excc {
namespace {

/// Sets of small numbers as uniqued binary tries, so that a union costs only where they differ.
class Sets {
public:
  using Set = uint32_t;
  static constexpr Set empty = 0;

  explicit Sets(size_t bound) : depth(llvm::Log2_64_Ceil(std::max<size_t>(bound, 1))) {}

  Set only(uint32_t member) {
    Set set = present;
    for (unsigned bit = 0; bit < depth; ++bit)
      set = (member >> bit & 1) != 0 ? node(empty, set) : node(set, empty);
    return set;
  }

  Set unite(Set one, Set other) {
    if (one == other || one == empty || other == empty)
      return std::max(one, other);
    if (const Set known = unions.lookup({one, other}))
      return known;
    const Set low = unite(halves[one].first, halves[other].first);
    const Set result = node(low, unite(halves[one].second, halves[other].second));
    return unions[{one, other}] = result;
  }

  /// In rising order.
  void forEach(Set set, llvm::function_ref<void(uint32_t)> visit, uint32_t prefix = 0) const {
    if (set == present) {
      visit(prefix);
    } else if (set != empty) {
      forEach(halves[set].first, visit, prefix * 2);
      forEach(halves[set].second, visit, prefix * 2 + 1);
    }
  }

private:
  static constexpr Set present = 1;
  using Pair = std::pair<Set, Set>;

  Set node(Set low, Set high) {
    const auto [entry, isNew] = nodes.try_emplace({low, high}, halves.size());
    if (isNew)
      halves.emplace_back(low, high);
    return entry->second;
  }

  unsigned depth;
  std::vector<Pair> halves{2};
  llvm::DenseMap<Pair, Set> nodes;
  llvm::DenseMap<Pair, Set> unions;
};

bool isLeaf(Theorem step) {
  return step->rule == Rule::Axiom || step->rule == Rule::Assume || step->rule == Rule::Trust;
}

} // namespace

std::vector<Basis> basesOf(const Certificate &certificate) {
  Sets sets(llvm::count_if(certificate.steps, isLeaf));
  std::vector<Theorem> leaves;
  std::map<std::tuple<Rule, uint32_t, std::vector<Term>>, uint32_t> leafNumbers;
  AddressTable<Derivation> leavesBelow;
  for (Theorem step : certificate.steps) {
    Sets::Set set = Sets::empty;
    if (isLeaf(step)) {
      const auto [entry, isNew] =
          leafNumbers.try_emplace({step->rule, step->index, step->arguments()}, leaves.size());
      if (isNew)
        leaves.push_back(step);
      set = sets.only(entry->second);
    }
    if (leaves.empty())
      continue;
    for (Theorem premise : step->premises())
      set = sets.unite(set, leavesBelow[premise]);
    leavesBelow[step] = set;
  }

  std::vector<Basis> bases;
  uint64_t listed = 0;
  for (const Claim &claim : certificate.claims) {
    Basis &basis = bases.emplace_back();
    sets.forEach(leavesBelow[claim.theorem], [&](uint32_t number) {
      const Rule rule = leaves[number]->rule;
      (rule == Rule::Axiom    ? basis.axioms
       : rule == Rule::Assume ? basis.assumptions
                              : basis.trusted)
          .push_back(leaves[number]);
      ++listed;
    });
    constexpr uint64_t leastBytesPerLeaf = 16;
    requireOutputFits(listed * leastBytesPerLeaf);
    llvm::sort(basis.axioms, [](Theorem one, Theorem other) { return one->index < other->index; });
  }
  return bases;
}

} // namespace excc
