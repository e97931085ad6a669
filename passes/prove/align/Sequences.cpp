#include "passes/prove/align/Sequences.h"

#include "passes/prove/align/Simulation.h"
#include "passes/prove/derived/Forms.h"

namespace excc {

/// Of the cut points before a window: about eight statements, which still make a small part.
constexpr size_t mostDropped = 16;
/// That are tried at a time. Each wrong one costs an attempt at a proof.
constexpr size_t mostGuesses = 3;

Sequences::Sequences(Logic &logic, Strides &strides, Term one, Term other)
    : logic(logic), strides(strides), source(one->source) {
  appendFactors(one, factors[0]);
  appendFactors(other, factors[1]);
}

bool Sequences::cutNearby(Prover prove) {
  const Strides::Rests rests{rest(0), rest(1)};
  if (!rests[0].empty() && !rests[1].empty()) {
    Term one = rests[0].front();
    Term other = rests[1].front();
    const bool areLarge = std::min(one->unfoldedSize, other->unfoldedSize) > smallPart / 2;
    if (one == other || (areLarge && one->kind == other->kind && one->target == other->target))
      return cut({0, {1, 1}}, prove);
  }
  auto holds = [&](const Window &window) {
    // Noted first, since all that is left of the programs may be inside this window.
    strides.lastWindow(rests) = window;
    return cut(window, prove);
  };
  auto anyHolds = [&](size_t dropped, llvm::ArrayRef<Stride> guesses) {
    return llvm::any_of(guesses, [&](const Stride &stride) { return holds({dropped, stride}); });
  };
  const std::vector<Stride> guesses = strides.guess(typeAt(cuts.back()), rests, false);
  std::vector<Stride> likely = llvm::ArrayRef<Stride>(guesses).take_front(mostGuesses);
  const std::vector<Stride> pastBlocks = strides.guess(typeAt(cuts.back()), rests, true);
  llvm::append_range(likely, llvm::ArrayRef<Stride>(pastBlocks).take_front(mostGuesses));
  const Window last = strides.lastWindow(rests);
  if ((llvm::is_contained(likely, last.stride) && holds(last)) || anyHolds(0, likely))
    return true;
  for (size_t dropped = 0; dropped <= mostDropped; dropped = std::max<size_t>(2, 2 * dropped))
    if (anyHolds(dropped, simulated(dropped, guesses)))
      return true;
  return false;
}

/// The first few `guesses` that the samples bear out.
std::vector<Stride> Sequences::simulated(size_t dropped, llvm::ArrayRef<Stride> guesses) const {
  Stride longest{};
  for (const Stride &stride : guesses)
    longest = {std::max(longest[0], stride[0]), std::max(longest[1], stride[1])};
  const Simulation samples(logic.context, typeAt(cuts[startOf(dropped)]),
                           factorsOf({dropped, longest}));
  std::vector<Stride> kept;
  for (const Stride &stride : guesses)
    if (const auto [left, right] = factorsOf({dropped, stride});
        kept.size() < mostGuesses && samples.agreesAfter({left.size(), right.size()}))
      kept.push_back(stride);
  return kept;
}

/// The index of the cut point at which a window starts. It stops at the end of the last window that
/// was widened, lest windows grow by taking each other in; only the widest goes on to its start.
size_t Sequences::startOf(size_t dropped) const {
  const size_t earliest = dropped < mostDropped || widenedTo == 0 ? widenedTo : widenedTo - 1;
  return std::max(earliest, cuts.size() - std::min(cuts.size(), dropped + 1));
}

std::array<llvm::ArrayRef<Term>, 2> Sequences::factorsOf(const Window &window) const {
  const Cut &start = cuts[startOf(window.dropped)];
  auto of = [&](size_t side) {
    return after(start, side).drop_back(rest(side).size() - window.stride[side]);
  };
  return {of(0), of(1)};
}

bool Sequences::cut(const Window &window, Prover prove) {
  const size_t index = startOf(window.dropped);
  const Cut start = cuts[index];
  const auto [left, right] = factorsOf(window);
  // The factors before a cut point must make a term.
  if (!start.same && (left.empty() || right.empty()))
    return false;
  Term one = logic.context.path(typeAt(start), left);
  Term other = logic.context.path(typeAt(start), right);
  const MaybeProof between = prove(start.same ? start.same->lhs : nullptr, one, other);
  if (!between)
    return false;
  Theorem same = !start.same ? *between
                             : logic.chain({logic.flip(asPath(logic, one, start.same->lhs)),
                                            logic.kernel.substitute(*between, start.same->lhs),
                                            logic.kernel.replace(other, start.same),
                                            asPath(logic, other, start.same->rhs)});
  if (index + 1 != cuts.size())
    widenedTo = index + 1;
  cuts.resize(index + 1);
  cuts.push_back({{start.place[0] + left.size(), start.place[1] + right.size()}, same});
  return true;
}

} // namespace excc
