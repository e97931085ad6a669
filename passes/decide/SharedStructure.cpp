#include "passes/decide/SharedStructure.h"

#include "ir/Stack.h"
#include "passes/decide/Decide.h"

#include "llvm/Support/SaveAndRestore.h"

namespace excc {
namespace {

class Matcher {
public:
  Matcher(Logic &logic, const AxiomRules *axioms, uint32_t size, llvm::function_ref<bool()> mayHold)
      : logic(logic), context(logic.context), kernel(logic.kernel), axioms(axioms),
        mayHold(mayHold), largestPart(std::min<uint32_t>(size / 4, 4096)),
        worthTesting(std::max(size / 32, 256U)), mostInVain(std::max(size / 4, 256U)),
        isLarge(size >= largeTerm) {}

  Theorem match(Term one, Term other) {
    if (one->source != other->source || one->target != other->target)
      return nullptr;
    if (one == other)
      return kernel.reflexive(one);
    if (auto known = matched.find({one, other}); known != matched.end())
      return known->second;
    // A long chain that shares nothing is cheaper by the other methods.
    constexpr unsigned deepest = 100'000;
    if (depth == deepest || gaveUp)
      return nullptr;
    const llvm::SaveAndRestore<unsigned> deeper(depth, depth + 1);
    Theorem proof = withStack([&] {
      // Deep in a term that is not large, an idle factor is too rare to look for.
      constexpr unsigned nearTop = 8;
      Theorem alike = byForm(one, other);
      if (alike || (depth > nearTop && sizeOf(one, other) < largeTerm))
        return alike;
      alike = withoutIdentity(one, other);
      return alike ? alike : logic.flip(withoutIdentity(other, one));
    });
    // A rewrite can be expected to end at a form, not at every tail of a composition.
    if (!proof && !(one->is(Kind::Compose) && other->is(Kind::Compose))) {
      proof = decidePart(one, other);
      mismatchDepth = depth;
    }
    return matched[{one, other}] = proof;
  }

private:
  static uint32_t sizeOf(Term one, Term other) {
    return std::max(one->unfoldedSize, other->unfoldedSize);
  }

  /// Out of its place, a part may need facts about numbers that the whole would not, and each such
  /// part starts the solver anew. Only a large term is worth that.
  Theorem decidePart(Term one, Term other) {
    constexpr unsigned mostTrusting = 128;
    if (gaveUp || sizeOf(one, other) > largestPart)
      return nullptr;
    if (auto known = decided.find({one, other}); known != decided.end())
      return known->second;
    executed += sizeOf(one, other);
    gaveUp = executed > worthTesting && !mayHold();
    Theorem proof = gaveUp ? nullptr : tryToProve(logic, {one, other}, axioms);
    inVain += proof ? 0 : sizeOf(one, other);
    gaveUp |= inVain > mostInVain;
    gaveUp |= proof && proof->trusting && (!isLarge || ++trustingParts > mostTrusting);
    return decided[{one, other}] = gaveUp ? nullptr : proof;
  }

  /// `one === other`, given `one R one'` and `other R other'`.
  Theorem through(Theorem left, Term one, Theorem right, Term other) {
    Theorem middle = match(resultOf(left, one), resultOf(right, other));
    if (!middle)
      return nullptr;
    // Opening a `try-core` is a weak step, which says too little about a catcher.
    Theorem whole = logic.strengthen(logic.chain({left, middle, logic.flip(right)}));
    return whole->relation == Relation::Strong ? whole : nullptr;
  }

  /// Where `one` is `other` with a small first or last factor that does nothing.
  Theorem withoutIdentity(Term one, Term other) {
    if (one->is(Kind::TryCore))
      return through(kernel.tryCore(one), one, nullptr, other);
    if (!one->is(Kind::Compose))
      return nullptr;
    auto isIdentity = [&](Term factor) {
      constexpr uint32_t fewFactors = 32;
      return factor->unfoldedSize <= fewFactors ? match(factor, context.id(factor->source))
                                                : nullptr;
    };
    Theorem dropped = nullptr;
    if (Theorem last = isIdentity(one->outer()))
      dropped = logic.chain({logic.applied(last, one->inner()), kernel.idAfter(one->inner())});
    else if (Theorem first = isIdentity(one->inner()))
      dropped = logic.chain({logic.inside(one->outer(), first), kernel.idBefore(one->outer())});
    return dropped ? through(dropped, one, nullptr, other) : nullptr;
  }

  Theorem byForm(Term one, Term other) {
    if (one->is(Kind::Reference) || other->is(Kind::Reference)) {
      auto unfolded = [&](Term term) {
        return term->is(Kind::Reference) ? kernel.unfold(term) : nullptr;
      };
      Theorem left = unfolded(one);
      return through(left, one, unfolded(other), other);
    }
    if (one->is(Kind::Try) || other->is(Kind::Try)) {
      auto lowered = [&](Term term) { return term->is(Kind::Try) ? kernel.lower(term) : nullptr; };
      Theorem left = lowered(one);
      return through(left, one, lowered(other), other);
    }
    if (one->kind != other->kind)
      return nullptr;
    switch (one->kind) {
    case Kind::Compose:
      return byFactors(one, other);
    case Kind::Pair:
    case Kind::Copair:
      return byBranches(one, other);
    case Kind::TryCore: {
      Theorem left = kernel.tryCore(one);
      return through(left, one, kernel.tryCore(other), other);
    }
    case Kind::CatchCore:
      return byHandlers(one, other);
    default:
      return nullptr;
    }
  }

  Theorem byFactors(Term one, Term other) {
    constexpr uint32_t longPath = 64;
    const llvm::SaveAndRestore<bool> along(isInLongPath,
                                           isInLongPath || sizeOf(one, other) >= longPath);
    // One side may end in a group of factors where the other ends in the last of them.
    const bool oneIsGrouped = endsInGroup(one);
    const bool differInGrouping = oneIsGrouped != endsInGroup(other);
    Term grouped = oneIsGrouped ? one : other;
    const bool groupIsLonger =
        differInGrouping &&
        grouped->outer()->unfoldedSize / 2 >= (oneIsGrouped ? other : one)->outer()->unfoldedSize;
    auto ungrouped = [&] {
      return oneIsGrouped ? through(openLastGroup(one), one, nullptr, other)
                          : through(nullptr, one, openLastGroup(other), other);
    };
    if (Theorem proof = groupIsLonger ? ungrouped() : nullptr)
      return proof;
    if (Theorem outer = matchFactors(one->outer(), other->outer())) {
      // A rewrite may rest on what follows it, as that of a dead store does.
      constexpr unsigned mostFollowing = 4;
      Theorem proof = withTails(outer, one->inner(), other->inner());
      return proof || !isInLongPath || mismatchDepth > depth + mostFollowing
                 ? proof
                 : byStretch(one, other);
    }
    mismatchDepth = depth;
    if (Theorem proof = differInGrouping && !groupIsLonger ? ungrouped() : nullptr)
      return proof;
    return isInLongPath ? byStretch(one, other) : nullptr;
  }

  Theorem matchFactors(Term one, Term other) {
    const llvm::SaveAndRestore<bool> inside(isInLongPath, false);
    return match(one, other);
  }

  /// `f . one === g . other`, given `f === g`.
  Theorem withTails(Theorem heads, Term one, Term other) {
    Theorem tails = match(one, other);
    return tails ? logic.chain({logic.inside(heads->lhs, tails), logic.applied(heads, other)})
                 : nullptr;
  }

  /// Where a rewrite has changed the last few factors, and the paths are alike again before them.
  Theorem byStretch(Term one, Term other) {
    constexpr unsigned mostTries = 3;
    const Tails left = tailsOf(one);
    const Tails right = tailsOf(other);
    unsigned tries = 0;
    for (size_t length = 1; length < left.size() + right.size() - 1; ++length) {
      for (size_t i = 0; i < left.size() && tries < mostTries; ++i) {
        const size_t j = length - i;
        if (i > length || j >= right.size() || !lookAlike(left[i], right[j]) ||
            hasFailed(left[i], right[j]))
          continue;
        ++tries;
        Theorem leftCut = cut(one, i);
        Theorem rightCut = cut(other, j);
        Theorem heads =
            decidePart(resultOf(leftCut, one)->outer(), resultOf(rightCut, other)->outer());
        if (!heads)
          continue;
        Theorem whole = withTails(heads, left[i], right[j]);
        return whole ? logic.chain({leftCut, whole, logic.flip(rightCut)}) : nullptr;
      }
    }
    const bool areShort = !left.back()->is(Kind::Compose) && !right.back()->is(Kind::Compose);
    return areShort ? decidePart(one, other) : nullptr;
  }

  /// `path`, then what is left of it without its last factor, its last two, and so on for a while.
  using Tails = llvm::SmallVector<Term, 16>;
  static Tails tailsOf(Term path) {
    Tails tails{path};
    while (tails.size() < 16 && tails.back()->is(Kind::Compose))
      tails.push_back(tails.back()->inner());
    return tails;
  }

  bool hasFailed(Term one, Term other) const {
    const auto known = matched.find({one, other});
    return known != matched.end() && !known->second;
  }

  /// A pure factor is most often one that moves variables about, and says little.
  static bool lookAlike(Term one, Term other) {
    return one == other || (one->is(Kind::Compose) && other->is(Kind::Compose) &&
                            one->outer() == other->outer() && !one->outer()->isPure());
  }

  /// `path === (its last count factors) . the rest`
  Theorem cut(Term path, size_t count) {
    if (count == 0)
      return logic.flip(kernel.idAfter(path));
    Theorem steps = nullptr;
    for (; count > 1; --count, path = steps->rhs)
      steps = logic.chain(steps, logic.flip(kernel.associate(path->outer(), path->inner()->outer(),
                                                             path->inner()->inner())));
    return steps;
  }

  static bool endsInGroup(Term path) {
    return endsIn(path, Kind::Reference) || endsIn(path, Kind::Compose);
  }

  Theorem openLastGroup(Term path) {
    Term outer = path->outer();
    return outer->is(Kind::Reference)
               ? logic.applied(kernel.unfold(outer), path->inner())
               : kernel.associate(outer->outer(), outer->inner(), path->inner());
  }

  Theorem byBranches(Term one, Term other) {
    Theorem left = match(one->left(), other->left());
    Theorem right = left ? match(one->right(), other->right()) : nullptr;
    if (!right)
      return nullptr;
    if (one->is(Kind::Pair))
      return kernel.pairBoth(left, right);
    left = logic.chain({kernel.copairLeft(one), left, logic.flip(kernel.copairLeft(other))});
    right = logic.chain({kernel.copairRight(one), right, logic.flip(kernel.copairRight(other))});
    return kernel.sumCases(left, right);
  }

  Theorem byHandlers(Term one, Term other) {
    Term never = context.initial(one->source);
    Theorem left = kernel.expand(context.compose(one, never));
    Theorem right = kernel.expand(context.compose(other, never));
    Theorem dispatch = match(left->rhs->outer(), right->rhs->outer());
    if (!dispatch)
      return nullptr;
    Theorem onExceptions =
        logic.chain({left, logic.applied(dispatch, left->rhs->inner()), logic.flip(right)});
    return kernel.exceptionEq2(
        logic.chain({kernel.catchValue(one), logic.flip(kernel.catchValue(other))}), onExceptions);
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  const AxiomRules *axioms;
  llvm::function_ref<bool()> mayHold;
  uint32_t largestPart;
  /// The sizes of the parts so far, and of those that were not equal, each with its bound.
  uint64_t executed = 0;
  uint64_t worthTesting;
  uint64_t inVain = 0;
  uint64_t mostInVain;
  bool isLarge;
  bool isInLongPath = false;
  unsigned trustingParts = 0;
  bool gaveUp = false;
  unsigned depth = 0;
  /// Where two terms were last found to differ.
  unsigned mismatchDepth = 0;
  llvm::DenseMap<std::pair<Term, Term>, Theorem> matched;
  llvm::DenseMap<std::pair<Term, Term>, Theorem> decided;
};

} // namespace

Theorem proveBySharedStructure(Logic &logic, Term lhs, Term rhs, const AxiomRules *axioms,
                               llvm::function_ref<bool()> mayHold) {
  return Matcher(logic, axioms, std::max(lhs->unfoldedSize, rhs->unfoldedSize), mayHold)
      .match(lhs, rhs);
}

} // namespace excc
