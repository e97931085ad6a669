// Matches two terms form by form. SharedPaths.cpp matches compositions.
#include "passes/prove/solver/Matcher.h"

#include "passes/prove/solver/Decide.h"
#include "support/Stack.h"

#include "llvm/Support/SaveAndRestore.h"

namespace excc {

Matcher::Matcher(Logic &logic, const AxiomRules *axioms, uint32_t size,
                 llvm::function_ref<bool()> mayHold)
    : logic(logic), context(logic.context), kernel(logic.kernel), axioms(axioms), mayHold(mayHold),
      wholeSize(size) {}

Theorem Matcher::match(Term one, Term other) {
  if (one->source != other->source || one->target != other->target)
    return nullptr;
  if (one == other)
    return kernel.reflexive(one);
  if (auto known = matched.find({one, other}); known != matched.end())
    return known->second;
  // A long chain that shares nothing is cheaper by the other methods, unless it must be executed.
  const unsigned deepest = one->has(HasEffectfulOperation) ? 1'000'000 : 100'000;
  if (depth >= deepest || gaveUp)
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

/// Out of its place, a part may need facts about numbers that the whole would not, and each such
/// part starts the solver anew. Only a large term is worth that.
Theorem Matcher::decidePart(Term one, Term other) {
  constexpr unsigned mostTrusting = 128;
  constexpr uint32_t largestPart = 4096;
  auto shareOfWhole = [&](uint32_t divisor) { return std::max(wholeSize / divisor, 256U); };
  const uint32_t size = sizeOf(one, other);
  if (gaveUp || size > std::min(wholeSize / 4, largestPart))
    return nullptr;
  if (auto known = decided.find({one, other}); known != decided.end())
    return known->second;
  executed += size;
  gaveUp = executed > shareOfWhole(32) && !mayHold();
  Theorem proof = gaveUp ? nullptr : tryToProve(logic, {one, other}, axioms);
  // If matching fails, the other methods go through all of this again.
  inVain += proof ? 0 : size;
  gaveUp |= inVain > shareOfWhole(4);
  gaveUp |= proof && proof->trusting && (wholeSize < largeTerm || ++trustingParts > mostTrusting);
  return decided[{one, other}] = gaveUp ? nullptr : proof;
}

/// `one === other`, given `one R one'` and `other R other'`.
Theorem Matcher::through(Theorem left, Term one, Theorem right, Term other) {
  Theorem middle = match(resultOf(left, one), resultOf(right, other));
  if (!middle)
    return nullptr;
  // Opening a `try-core` is a weak step, which says too little about a catcher.
  Theorem whole = logic.strengthen(logic.chain({left, middle, logic.flip(right)}));
  return whole->relation == Relation::Strong ? whole : nullptr;
}

/// Where `one` is `other` with a small first or last factor that does nothing.
Theorem Matcher::withoutIdentity(Term one, Term other) {
  if (one->is(Kind::TryCore))
    return through(kernel.tryCore(one), one, nullptr, other);
  if (!one->is(Kind::Compose))
    return nullptr;
  auto isIdentity = [&](Term factor) {
    constexpr uint32_t fewFactors = 32;
    return factor->unfoldedSize <= fewFactors ? match(factor, context.id(factor->source)) : nullptr;
  };
  Theorem dropped = nullptr;
  if (Theorem last = isIdentity(one->outer()))
    dropped = logic.chain({logic.applied(last, one->inner()), kernel.idAfter(one->inner())});
  else if (Theorem first = isIdentity(one->inner()))
    dropped = logic.chain({logic.inside(one->outer(), first), kernel.idBefore(one->outer())});
  return dropped ? through(dropped, one, nullptr, other) : nullptr;
}

Theorem Matcher::byForm(Term one, Term other) {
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

Theorem Matcher::byBranches(Term one, Term other) {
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

Theorem Matcher::byHandlers(Term one, Term other) {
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

Theorem proveBySharedStructure(Logic &logic, Term lhs, Term rhs, const AxiomRules *axioms,
                               llvm::function_ref<bool()> mayHold) {
  return Matcher(logic, axioms, std::max(lhs->unfoldedSize, rhs->unfoldedSize), mayHold)
      .match(lhs, rhs);
}

} // namespace excc
