#include "passes/export/explain/Chain.h"

namespace excc {
namespace {

using SharedPlace = std::shared_ptr<const Surroundings>;

constexpr size_t longestPlace = 100;

/// The place of a premise within that of `link`. `spell` adds to the texts, if they are kept.
template <class Spell> SharedPlace narrowed(const Link &link, Relation needs, const Spell &spell) {
  const Surroundings &wider = *link.place;
  const bool isInTry = wider.isInTry || link.part->rule() == Rule::TryBody;
  if (wider.isTooLong && implies(wider.needs, needs) && isInTry == wider.isInTry)
    return link.place;
  Surroundings place = wider;
  if (!place.isTooLong)
    spell(place);
  if (place.length() > longestPlace) {
    place = {};
    place.isTooLong = true;
  }
  place.isInTry = isInTry;
  place.needs = join(wider.needs, needs);
  return std::make_shared<const Surroundings>(std::move(place));
}

void enclose(Surroundings &place, const std::string &opening, const std::string &closing) {
  place.opening += Notation::composed(std::exchange(place.outer, ""), opening);
  place.closing = Notation::composed(closing, std::exchange(place.inner, "")) + place.closing;
}

class Unroller {
public:
  Unroller(Part &whole, Notation &notation) : whole(whole), notation(notation) {}

  std::vector<Link> unroll();

private:
  bool staysWhole(const Link &link) const;
  /// Whether weak steps may stand where `link` gives a stronger equation.
  bool admitsWeakSteps(const Link &link) const;
  llvm::SmallVector<Link, 2> premisesOf(const Link &link);
  SharedPlace placeOfPremise(const Link &link, size_t index);

  Part &whole;
  Notation &notation;
};

std::vector<Link> Unroller::unroll() {
  std::vector<Link> chain;
  std::vector<Link> pending{{&whole, false, std::make_shared<const Surroundings>()}};
  while (!pending.empty()) {
    Link link = std::move(pending.back());
    pending.pop_back();
    if (staysWhole(link))
      chain.push_back(std::move(link));
    else
      llvm::append_range(pending, llvm::reverse(premisesOf(link)));
  }
  return chain;
}

bool Unroller::staysWhole(const Link &link) const {
  const Part &part = *link.part;
  if (part.weight == 0 || !part.isTransparent)
    return true;
  if (&part == &whole)
    return false;
  if (part.uses > 1)
    return true;
  const bool strengthens = part.rule() == Rule::ExceptionEq1 || part.rule() == Rule::StateEq1;
  return strengthens && !implies(part.weakest, part.theorem->relation) && !admitsWeakSteps(link);
}

bool Unroller::admitsWeakSteps(const Link &link) const {
  Theorem goal = whole.theorem;
  Relation needs = link.place->needs;
  if (goal->lhs->isCatcher() || goal->rhs->isCatcher())
    needs = join(needs, meet(goal->relation, Relation::OnResults));
  if (goal->lhs->isModifier() || goal->rhs->isModifier())
    needs = join(needs, meet(goal->relation, Relation::OnValues));
  return implies(link.part->weakest, needs);
}

llvm::SmallVector<Link, 2> Unroller::premisesOf(const Link &link) {
  const Part &part = *link.part;
  const bool reversed = link.reversed != (part.rule() == Rule::Symmetric);
  llvm::SmallVector<Link, 2> links;
  for (size_t index = 0; index < part.premises.size(); ++index) {
    Part *premise = part.premises[index];
    if (premise->weight > 0)
      links.push_back({premise, reversed, placeOfPremise(link, index)});
    else if (premise->hasPlumbing)
      links.push_back({premise, reversed, nullptr});
  }
  if (reversed)
    std::reverse(links.begin(), links.end());
  return links;
}

SharedPlace Unroller::placeOfPremise(const Link &link, size_t index) {
  Theorem step = link.part->theorem;
  Term term = step->lhs;
  switch (step->rule) {
  case Rule::Substitute:
    return narrowed(link, term->inner()->usesExceptions() ? Relation::OnResults : Relation::Weak,
                    [&](Surroundings &place) {
                      place.inner = Notation::composed(notation.factor(term->inner()), place.inner);
                    });
  case Rule::Replace:
    return narrowed(link, term->outer()->usesState() ? Relation::OnValues : Relation::Weak,
                    [&](Surroundings &place) {
                      place.outer = Notation::composed(place.outer, notation.factor(term->outer()));
                    });
  case Rule::TryBody:
    return narrowed(link, Relation::Strong, [&](Surroundings &place) {
      enclose(place, "try (", ")" + notation.catchClauses(term));
    });
  case Rule::PairBoth:
    return narrowed(link, Relation::Strong, [&](Surroundings &place) {
      if (index == 0)
        enclose(place, "<", ", " + notation.formula(term->right()) + ">");
      else
        enclose(place, "<" + notation.formula(step->rhs->left()) + ", ", ">");
    });
  default:
    return link.place;
  }
}

} // namespace

std::string Surroundings::around(llvm::StringRef factor) const {
  return opening +
         Notation::orIdentity(Notation::composed(outer, Notation::composed(factor, inner))) +
         closing;
}

std::vector<Link> chainOf(Part &whole, Notation &notation) {
  return Unroller(whole, notation).unroll();
}

} // namespace excc
