// The rule (bisim): its cut points become a table, each with a rank and a justification.
#include "ir/Packing.h"
#include "passes/export/coq/Steps.h"
#include "support/Stack.h"

#include <optional>

namespace excc::coq {

/// Two sides and an invariant: a cut point, or three copairs of them.
using Triple = std::array<Term, 3>;

struct CutPremises {
  Triple terms;
  /// One if the cut point is closed, else three.
  llvm::ArrayRef<Theorem> premises;

  bool isClosed() const { return premises.size() == 1; }
  Triple next() const {
    return {premises[0]->rhs->outer(), premises[1]->rhs->outer(), premises[2]->lhs->outer()};
  }
  bool stutters(size_t side) const { return !isClosed() && premises[side]->lhs == terms[side]; }
};

static std::vector<CutPremises> cutPointsOf(Theorem step) {
  std::vector<CutPremises> cuts;
  llvm::ArrayRef<Theorem> unread = step->premises();
  for (llvm::ArrayRef<Term> terms = step->arguments(); !terms.empty();
       terms = terms.drop_front(3)) {
    const size_t count = unread[0]->lhs == terms[0] && unread[0]->rhs == terms[1] ? 1 : 3;
    cuts.push_back({{terms[0], terms[1], terms[2]}, unread.take_front(count)});
    unread = unread.drop_front(count);
  }
  return cuts;
}

static Triple halfOfCopairs(const Triple &copairs, bool onLeft) {
  Triple half = copairs;
  for (Term &term : half)
    term = onLeft ? term->left() : term->right();
  return half;
}

class Steps::Bisimulation {
public:
  Bisimulation(Steps &steps, Theorem step)
      : steps(steps), step(step), target(step->lhs->target), cuts(cutPointsOf(step)) {
    // A cut point of another type cannot be reached, and would not fit in the table.
    llvm::erase_if(cuts, [&](const CutPremises &cut) { return cut.terms[0]->target != target; });
    for (size_t place = 0; place < cuts.size(); ++place)
      nodes[cuts[place].terms].place = place;
  }

  std::string prove() {
    const std::string entry = make("cut_point");
    // Each part of the table is named, for the proof about that part to mention.
    std::vector<std::string> parts;
    auto part = [&](const std::string &value) {
      return parts.emplace_back(steps.definePart(step, value));
    };
    table = foldPacked(
        llvm::ArrayRef<CutPremises>(cuts),
        [&](const CutPremises &cut) { return part(call("@one_entry", entry, record(cut.terms))); },
        [&](const auto &left, const auto &right) {
          return part(call("@two_tables", entry, left, right));
        });

    struct Justified {
      std::string part;
      std::string proof;
    };
    const std::string property = entry + " " + make("justified_cut", table, step->relation);
    auto nextPart = parts.begin();
    const Justified all = foldPacked(
        llvm::ArrayRef<CutPremises>(cuts),
        [&](const CutPremises &cut) {
          const std::string proof = steps.definePart(step, justify(cut));
          return Justified{*nextPart++, call("@of_one_entry", property, record(cut.terms), proof)};
        },
        [&](const Justified &left, const Justified &right) {
          return Justified{*nextPart++,
                           steps.definePart(step, call("@of_two_tables", property, left.part,
                                                       right.part, left.proof, right.proof))};
        });
    return make("rule_bisim", table, step->relation, "evident", all.proof, "i'0",
                numbered('g', step->guards().front()->id));
  }

private:
  struct Node {
    /// Of a cut point.
    std::optional<size_t> place;
    std::array<std::optional<size_t>, 2> ranks;
    /// The proof of `leads_to`.
    std::string leading;
  };

  template <class... Arguments> std::string make(const char *head, const Arguments &...arguments) {
    return steps.instance(head, {target}, arguments...);
  }

  /// The most steps in a row that can follow without unrolling this side.
  size_t rank(const Triple &triple, size_t side) {
    Node &node = nodes[triple];
    if (!node.ranks.at(side))
      node.ranks.at(side) = withStack([&]() -> size_t {
        if (!node.place)
          return std::max(rank(halfOfCopairs(triple, true), side),
                          rank(halfOfCopairs(triple, false), side));
        const CutPremises &cut = cuts[*node.place];
        return cut.stutters(side) ? 1 + rank(cut.next(), side) : 0;
      });
    return *node.ranks.at(side);
  }

  /// Those of a `cut_point`.
  std::string fields(const Triple &triple) {
    std::string text = steps.spell(triple[0]->source);
    for (Term term : triple)
      text += " " + steps.spell(term);
    return text + " " + std::to_string(rank(triple, 0)) + " " + std::to_string(rank(triple, 1));
  }

  std::string record(const Triple &triple) { return make("Build_cut_point", fields(triple)); }

  const std::string &leadsTo(const Triple &triple) {
    Node &node = nodes[triple];
    if (!node.leading.empty())
      return node.leading;
    if (node.place)
      return node.leading = make("to_cut_point", table, tablePath(*node.place, cuts.size()));
    std::string arguments;
    std::string proofs;
    for (const bool onLeft : {true, false}) {
      const Triple half = halfOfCopairs(triple, onLeft);
      arguments += " " + fields(half);
      proofs += " " + withStack([&] { return leadsTo(half); });
    }
    return node.leading = steps.definePart(step, make("to_either", table + arguments + proofs));
  }

  /// A proof that `term` `unrolls_to` `result`, which is what the kernel's unrolled() gives.
  std::string unrolling(Term term, Term result) {
    Type x = term->source;
    Type y = term->target;
    if (term->is(Kind::Loop))
      return steps.instance("unroll_loop", {x, y}, term->body());
    const auto before = term->operands();
    const auto after = result->operands();
    const size_t changed = before[0] == after[0] ? 1 : 0;
    const bool runsFirst = term->is(Kind::Compose) == (changed == 1);
    Term other = before[1 - changed];
    std::string rest = withStack([&] { return unrolling(before[changed], after[changed]); });
    if (rest.size() > longestProof)
      rest = steps.definePart(step, rest);
    if (!runsFirst)
      rest = steps.spell(Within{alwaysReturns, other}) + " " + rest;
    auto by = [&](const char *lemma, std::initializer_list<Type> types) {
      return steps.instance(lemma, types, before[changed], after[changed], other, rest);
    };
    if (term->is(Kind::Compose))
      return by(runsFirst ? "unroll_inner" : "unroll_outer", {x, term->inner()->target, y});
    if (term->is(Kind::Pair))
      return by(runsFirst ? "unroll_left" : "unroll_right", {x, y->left, y->right});
    return by(runsFirst ? "unroll_body" : "unroll_catcher", {x, y});
  }

  std::string goesOn(const CutPremises &cut, size_t side) {
    Term term = cut.terms.at(side);
    Term start = cut.premises[side]->lhs;
    const std::string ranks =
        std::to_string(rank(cut.terms, side)) + " " + std::to_string(rank(cut.next(), side));
    if (cut.stutters(side))
      return make("by_stuttering", term->source, term, ranks, "evident");
    return make("by_unrolling", term->source, term, ranks, start, unrolling(term, start));
  }

  std::string justify(const CutPremises &cut) {
    Type source = cut.terms[0]->source;
    const std::string guard = steps.guardBinder(steps.outcomeGuard(cut.terms[2], true));
    auto given = [&](const std::string &proof) {
      return call("fun", steps.inputBinder(source), guard, "=>", proof);
    };
    std::string arguments = fields(cut.terms);
    if (cut.isClosed()) {
      Theorem closing = cut.premises.front();
      const std::string weakened = steps.instance(
          "rule_to_weak", {source, target}, Counting{false}, closing->relation, step->relation,
          closing->lhs, closing->rhs, "i'0 evident", steps.atInput(closing, false));
      return make("cut_closes", table, step->relation, arguments, given(weakened));
    }
    Term move = cut.premises[0]->rhs->inner();
    for (const size_t side : {0, 1})
      arguments += " " + steps.spell(cut.premises[side]->lhs);
    arguments += " " + fields(cut.next());
    std::string proofs = leadsTo(cut.next());
    for (const size_t side : {0, 1})
      proofs += " " + goesOn(cut, side);
    for (const size_t premise : {0, 1, 2})
      proofs += " " + given(steps.atInput(cut.premises[premise], premise < 2));
    return make("cut_steps", table, step->relation, arguments, move, Within{pure, move}, proofs);
  }

  Steps &steps;
  Theorem step;
  Type target;
  std::vector<CutPremises> cuts;
  std::map<Triple, Node> nodes;
  std::string table;
};

std::vector<Theorem> Steps::countedPremises(Theorem bisimulation) {
  std::vector<Theorem> premises;
  for (const CutPremises &cut : cutPointsOf(bisimulation))
    if (!cut.isClosed())
      llvm::append_range(premises, cut.premises.take_front(2));
  return premises;
}

std::string Steps::bisimulation(Theorem step) { return Bisimulation(*this, step).prove(); }

} // namespace excc::coq
