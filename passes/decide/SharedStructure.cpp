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
      Theorem alike = byForm(one, other);
      if (alike || std::max(one->unfoldedSize, other->unfoldedSize) < largeTerm)
        return alike;
      alike = withoutIdentity(one, other);
      return alike ? alike : logic.flip(withoutIdentity(other, one));
    });
    if (!proof && worthDeciding(one, other))
      proof = decidePart(one, other);
    return matched[{one, other}] = proof;
  }

private:
  /// Where a rewrite can be expected to end: not at every tail of a composition.
  bool worthDeciding(Term one, Term other) const {
    return !(one->is(Kind::Compose) && other->is(Kind::Compose)) &&
           std::max(one->unfoldedSize, other->unfoldedSize) <= largestPart;
  }

  /// Out of its place, a part may need facts about numbers that the whole would not, and each such
  /// part starts the solver anew. Only a large term is worth that.
  Theorem decidePart(Term one, Term other) {
    constexpr unsigned mostTrusting = 128;
    constexpr unsigned manyParts = 64;
    gaveUp |= ++partsDecided == manyParts && !mayHold();
    Theorem proof = gaveUp ? nullptr : tryToProve(logic, {one, other}, axioms);
    gaveUp |= proof && proof->trusting && (!isLarge || ++trustingParts > mostTrusting);
    return gaveUp ? nullptr : proof;
  }

  /// `one === other`, given `one R one'` and `other R other'`.
  Theorem through(Theorem left, Term one, Theorem right, Term other) {
    Theorem middle = match(resultOf(left, one), resultOf(right, other));
    return middle ? logic.as(Relation::Strong, logic.chain({left, middle, logic.flip(right)}))
                  : nullptr;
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
    if (Theorem outer = match(one->outer(), other->outer())) {
      Theorem inner = match(one->inner(), other->inner());
      return inner ? logic.chain(
                         {logic.inside(one->outer(), inner), logic.applied(outer, other->inner())})
                   : nullptr;
    }
    // One side may end in a group of factors where the other ends in the last of them.
    Theorem left = openLastGroup(one);
    Theorem right = openLastGroup(other);
    return (left == nullptr) != (right == nullptr) ? through(left, one, right, other) : nullptr;
  }

  Theorem openLastGroup(Term term) {
    Term outer = term->outer();
    if (outer->is(Kind::Reference))
      return logic.applied(kernel.unfold(outer), term->inner());
    return outer->is(Kind::Compose)
               ? kernel.associate(outer->outer(), outer->inner(), term->inner())
               : nullptr;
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
    Theorem onExceptions =
        through(left, nullptr, kernel.expand(context.compose(other, never)), nullptr);
    if (!onExceptions)
      return nullptr;
    return kernel.exceptionEq2(
        logic.chain({kernel.catchValue(one), logic.flip(kernel.catchValue(other))}), onExceptions);
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  const AxiomRules *axioms;
  llvm::function_ref<bool()> mayHold;
  uint32_t largestPart;
  bool isLarge;
  unsigned partsDecided = 0;
  unsigned trustingParts = 0;
  bool gaveUp = false;
  unsigned depth = 0;
  llvm::DenseMap<std::pair<Term, Term>, Theorem> matched;
};

} // namespace

Theorem proveBySharedStructure(Logic &logic, Term lhs, Term rhs, const AxiomRules *axioms,
                               llvm::function_ref<bool()> mayHold) {
  return Matcher(logic, axioms, std::max(lhs->unfoldedSize, rhs->unfoldedSize), mayHold)
      .match(lhs, rhs);
}

} // namespace excc
