// Backtracking search with iterative broadening, over small numbers and those near a fact's own.
// It can only reject: a fact that it does not falsify is still taken on trust.
#include "kernel/CertificateTrust.h"

#include "ir/Formula.h"
#include "support/Stack.h"

#include "llvm/ADT/DenseMap.h"

#include <set>

namespace excc::certificate {
namespace {

class Falsifier {
public:
  explicit Falsifier(llvm::ArrayRef<Term> guards) {
    for (Term guard : guards) {
      const size_t comparison = add(guard->left());
      stages[nodes[comparison].stage].guards.emplace_back(comparison,
                                                          guard->right()->outer()->is(Kind::Inl));
    }
    constexpr unsigned small = 33;
    constexpr unsigned verySmall = 4;
    for (unsigned number = 0; number < small; ++number) {
      addCandidate(number);
      if (number + 1 == verySmall)
        addCandidatesNearNumerals();
    }
    constexpr int64_t workOnAnyFact = 30'000;
    constexpr int64_t workForEachNode = 32;
    workLeft = workOnAnyFact + workForEachNode * static_cast<int64_t>(nodes.size());
  }

  std::optional<std::string> run() {
    for (width = 2; workLeft > 0; width *= 2) {
      if (passes(0))
        return describe();
      if (width >= candidates.size())
        break;
    }
    return std::nullopt;
  }

private:
  struct Node {
    /// Of a variable or a numeral, both are zero. The first node is the numeral 1.
    size_t left = 0;
    size_t right = 0;
    Operator op = Operator::Add;
    /// How many variables must have values before this has one.
    size_t stage = 0;
    Natural value = 0;
  };
  /// What can be computed once a variable has its value. The first has no variable.
  struct Stage {
    size_t variable = 0;
    std::vector<size_t> computed = {};
    std::vector<std::pair<size_t, bool>> guards = {};
  };

  size_t add(Term term) {
    if (const size_t known = places.lookup(term))
      return known;
    Node node;
    const auto parts = operandsInFact(term);
    if (!parts.empty()) {
      node.left = withStack([&] { return add(parts.front()); });
      node.right = parts.size() == 1 ? 0 : withStack([&] { return add(parts.back()); });
      node.op = parts.size() == 2               ? term->outer()->arithmetic()
                : term->outer()->is(Kind::Succ) ? Operator::Add
                                                : Operator::Subtract;
      node.stage = std::max(nodes[node.left].stage, nodes[node.right].stage);
      stages[node.stage].computed.push_back(nodes.size());
    } else if (endsIn(term, Kind::Number)) {
      node.value = *numerals.insert(term->outer()->number()).first;
    } else {
      node.stage = stages.size();
      stages.push_back({nodes.size()});
    }
    nodes.push_back(std::move(node));
    return places[term] = nodes.size() - 1;
  }

  void addCandidate(const Natural &number) {
    if (number >= 0 && listed.insert(number).second)
      candidates.push_back(number);
  }

  void addCandidatesNearNumerals() {
    for (const Natural &numeral : numerals)
      for (const int offset : {0, 1, -1})
        addCandidate(numeral + offset);
  }

  /// Whether the guards of this stage are met, and values can be found for the later ones.
  bool passes(size_t stage) {
    // Repeated squaring would otherwise make numbers of any length.
    constexpr size_t mostLimbs = 1024;
    for (const size_t place : stages[stage].computed) {
      Node &node = nodes[place];
      const Natural &left = nodes[node.left].value;
      const Natural &right = nodes[node.right].value;
      const size_t limbs = mpz_size(left.get_mpz_t()) + mpz_size(right.get_mpz_t());
      workLeft -= static_cast<int64_t>(1 + limbs / 4);
      if (limbs > mostLimbs && node.op == Operator::Multiply)
        return false;
      node.value = calculate(node.op, left, right);
    }
    for (const auto &[comparison, outcome] : stages[stage].guards)
      if ((nodes[comparison].value != 0) != outcome)
        return false;
    if (++stage == stages.size())
      return true;
    for (size_t choice = 0; choice < std::min(width, candidates.size()) && --workLeft > 0;
         ++choice) {
      nodes[stages[stage].variable].value = candidates[choice];
      if (withStack([&] { return passes(stage); }))
        return true;
    }
    return false;
  }

  std::string describe() const {
    std::string text;
    for (unsigned stage = 1; stage < stages.size(); ++stage)
      text += (stage == 1 ? "" : ", ") + variableInFact(stage - 1) + " = " +
              nodes[stages[stage].variable].value.get_str();
    return text;
  }

  std::vector<Node> nodes{{.value = 1}};
  std::vector<Stage> stages{1};
  llvm::DenseMap<Term, size_t> places;
  std::set<Natural> numerals;
  std::set<Natural> listed;
  std::vector<Natural> candidates;
  /// How many of the candidates are tried.
  size_t width = 0;
  int64_t workLeft = 0;
};

} // namespace

std::optional<std::string> falsifyTrustedFact(llvm::ArrayRef<Term> guards) {
  return Falsifier(guards).run();
}

} // namespace excc::certificate
