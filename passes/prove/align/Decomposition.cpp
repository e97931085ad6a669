#include "passes/prove/align/Decomposition.h"

#include "passes/prove/align/Schema.h"
#include "passes/prove/align/Sequences.h"
#include "passes/prove/derived/Forms.h"
#include "passes/prove/derived/Scratch.h"
#include "support/Limits.h"
#include "support/Stack.h"

#include "llvm/Support/SaveAndRestore.h"

namespace excc {
namespace {

/// Each may double the factors.
constexpr unsigned mostUnfoldings = 8;

uint32_t sizeOf(Term one, Term other) { return std::max(one->unfoldedSize, other->unfoldedSize); }

bool isAroundOneName(Term composition) {
  llvm::SmallVector<Term, 8> factors;
  appendFactors(composition, factors);
  return llvm::count_if(factors, [](Term factor) { return factor->is(Kind::Reference); }) == 1;
}

/// Lists the blocks of `term`: the long compositions that are operands of its forms. Gives the size
/// of the rest, or stops once that is more than a small part.
uint64_t findBlocks(Term term, bool isInForm, llvm::SmallVectorImpl<Term> &blocks, uint64_t size) {
  if (term->unfoldedSize <= smallPart || size > smallPart)
    return size + term->unfoldedSize;
  if (term->is(Kind::Reference) || (isInForm && term->is(Kind::Compose))) {
    if (!llvm::is_contained(blocks, term))
      blocks.push_back(term);
    return size + 1;
  }
  ++size;
  for (Term operand : term->operands())
    size = findBlocks(operand, term->isForm(), blocks, size);
  return size;
}

Term withBlocks(Context &context, Term term, llvm::ArrayRef<Term> old, llvm::ArrayRef<Term> fresh) {
  if (const auto *found = llvm::find(old, term); found != old.end())
    return fresh[found - old.begin()];
  if (term->unfoldedSize <= smallPart)
    return term;
  llvm::SmallVector<Term, 3> operands = term->operands();
  for (Term &operand : operands)
    operand = withBlocks(context, operand, old, fresh);
  return context.withOperands(term, operands);
}

class Decomposer {
public:
  Decomposer(Logic &logic, PartProver provePart)
      : logic(logic), context(logic.context), kernel(logic.kernel), provePart(provePart),
        schemas(context) {}

  Decomposition run(Term lhs, Term rhs) {
    const MaybeProof proof = byForm(lhs, rhs);
    return {proof, proof ? std::nullopt : std::move(unproved)};
  }

private:
  MaybeProof byForm(Term one, Term other) {
    if (one->is(Kind::Compose) || other->is(Kind::Compose)) {
      Term single = one->is(Kind::Compose) ? other : one;
      if (single->is(Kind::Try) || single->is(Kind::TryCore) ||
          (single->is(Kind::Reference) && !isAroundOneName(single == one ? other : one)))
        return opened(one, other, single->kind);
      // A name is kept as long as it may meet a name on the other side.
      const bool mayMeet = one->has(HasReference) == other->has(HasReference);
      return byFactors(one, other, mayMeet ? UINT64_MAX : 0);
    }
    for (Kind kind : {Kind::Try, Kind::TryCore, Kind::Reference})
      if (one->is(kind) || other->is(kind))
        return opened(one, other, kind);
    if (one->kind != other->kind)
      return {};
    if (one->is(Kind::Loop)) {
      return match(one->body(), other->body()).then([&](Theorem bodies) {
        return kernel.loopBody(bodies);
      });
    }
    if (one->is(Kind::CatchCore))
      return byHandlers(one, other);
    return one->is(Kind::Pair) || one->is(Kind::Copair) ? byBranches(one, other) : MaybeProof();
  }

  MaybeProof match(Term one, Term other) {
    if (one->source != other->source || one->target != other->target || hasFailed)
      return {};
    if (one == other)
      return kernel.reflexive(one);
    if (auto known = matched.find({one, other}); known != matched.end())
      return known->second;
    const MaybeProof proof = sizeOf(one, other) <= smallPart
                                 ? bySchema(one, other)
                                 : withStack([&] { return byForm(one, other); });
    return matched[{one, other}] = proof ? proof : whole(one, other);
  }

  /// Runs `work` with `step`, unless that is null, at the end of the way.
  MaybeProof after(Term step, llvm::function_ref<MaybeProof()> work) {
    if (step)
      way.push_back(step);
    const MaybeProof proof = work();
    if (step)
      way.pop_back();
    return proof;
  }

  /// A large part that fails is final, since each part around it would go through it again.
  MaybeProof whole(Term one, Term other) {
    if (hasFailed || sizeOf(one, other) > limits::termSize)
      return {};
    const MaybeProof proof = provedApart({one, other}, /*isSchema=*/false);
    if (!proof)
      unproved = {way, {one, other}};
    hasFailed = !proof && sizeOf(one, other) > smallPart;
    return proof;
  }

  MaybeProof provedApart(const Equation &goal, bool isSchema) {
    logic.trace(llvm::Twine(isSchema ? "a new schema" : "a part") + " of size " +
                llvm::Twine(sizeOf(goal.lhs, goal.rhs)));
    return Scratch(logic).lemma([&](Logic &apart) { return provePart(apart, goal, isSchema); });
  }

  MaybeProof bySchema(Term one, Term other, llvm::ArrayRef<Term> blocks = {}) {
    for (const bool keepsArithmetic : {false, true}) {
      const std::optional<Schema> schema = schemas.of(one, other, keepsArithmetic, blocks);
      if (!schema)
        continue;
      const auto [entry, isNew] = lemmas.try_emplace({schema->equation.lhs, schema->equation.rhs});
      if (isNew)
        entry->second = provedApart(schema->equation, /*isSchema=*/true);
      if (entry->second && !entry->second->trusting)
        return kernel.instance(*entry->second, schema->substitution);
    }
    return {};
  }

  /// Where each is a little code around long blocks, as the arms of an `if`: that code is compared
  /// around the same blocks, and then the blocks are.
  MaybeProof aroundBlocks(Term one, Term other) {
    llvm::SmallVector<Term, 2> own;
    llvm::SmallVector<Term, 2> others;
    if (findBlocks(one, false, own, 0) > smallPart ||
        findBlocks(other, false, others, 0) > smallPart || own.size() != others.size() ||
        own.size() > 2)
      return {};
    auto fits = [](Term block, Term place) {
      return block->source == place->source && block->target == place->target && !block->loops &&
             !block->isCatcher() && !place->isCatcher();
    };
    for (size_t order = 0; order < own.size(); ++order, std::swap(others.front(), others.back())) {
      if (!std::equal(own.begin(), own.end(), others.begin(), fits))
        continue;
      Term middle = withBlocks(context, other, others, own);
      if (const MaybeProof around = middle == one ? MaybeProof() : bySchema(one, middle, own))
        return match(middle, other).then([&](Theorem within) {
          return logic.chain(*around, within);
        });
    }
    return {};
  }

  /// Matches the two, with each that is of this kind replaced by its meaning.
  MaybeProof opened(Term one, Term other, Kind kind) {
    Theorem left = one->is(kind) ? logic.meaningOf(one) : nullptr;
    Theorem right = other->is(kind) ? logic.meaningOf(other) : nullptr;
    Term first = resultOf(left, one);
    Term second = resultOf(right, other);
    const bool isLarge = first != second && sizeOf(first, second) > smallPart;
    const MaybeProof middle =
        isLarge ? withStack([&] { return byForm(first, second); }) : match(first, second);
    if (!middle)
      return {};
    // Opening a `try-core` is a weak step, which says too little about a catcher.
    Theorem both = logic.strengthen(logic.chain({left, *middle, logic.flip(right)}));
    return both->relation == Relation::Strong ? both : MaybeProof();
  }

  MaybeProof byBranches(Term one, Term other) {
    const MaybeProof left =
        after(wayInto(one, true), [&] { return match(one->left(), other->left()); });
    if (!left)
      return {};
    const MaybeProof right =
        after(wayInto(one, false), [&] { return match(one->right(), other->right()); });
    if (!right)
      return {};
    return one->is(Kind::Pair) ? kernel.pairBoth(*left, *right)
                               : inCopair(logic, one, *left, *right);
  }

  /// What runs between the start of a pair or a copair and one of its operands; null for nothing.
  Term wayInto(Term form, bool onLeft) {
    if (form->is(Kind::Pair)) {
      Term both = context.pair(context.id(form->source), form->left());
      return onLeft ? nullptr : context.compose(context.first(both->target), both);
    }
    Term stay = context.id((onLeft ? form->left() : form->right())->source);
    Term discard = context.terminal((onLeft ? form->right() : form->left())->source);
    Term leave = context.compose(context.throwing(context.signature().foreign(), stay->target),
                                 context.some(context.foreignType()), discard);
    return onLeft ? context.copair(stay, leave) : context.copair(leave, stay);
  }

  MaybeProof byHandlers(Term one, Term other) {
    Theorem left = logic.dispatch(one);
    Theorem right = logic.dispatch(other);
    const MaybeProof handlers = match(left->rhs, right->rhs);
    if (!handlers)
      return {};
    return logic.byExceptions(
        logic.chain({kernel.catchValue(one), logic.flip(kernel.catchValue(other))}),
        logic.chain({left, *handlers, logic.flip(right)}));
  }

  MaybeProof byFactors(Term one, Term other, uint64_t unfoldsFrom) {
    const std::array paths{asPath(logic, one, nullptr, unfoldsFrom),
                           asPath(logic, other, nullptr, unfoldsFrom)};
    Sequences sides(logic, strides, resultOf(paths[0], one), resultOf(paths[1], other));
    auto byStatements = [&](Term done, Term left, Term right) {
      const bool areAlike = sizeOf(left, right) <= smallPart ||
                            (left->kind == right->kind && !left->is(Kind::Compose));
      return after(done, [&] { return areAlike ? match(left, right) : aroundBlocks(left, right); });
    };
    while (!sides.rest(0).empty() || !sides.rest(1).empty())
      if (!sides.cutNearby(byStatements) && !matchRests(sides))
        return {};
    return logic.chain({paths[0], sides.same(), logic.flip(paths[1])});
  }

  /// No cut point is near. One may yet be inside a helper.
  bool matchRests(Sequences &sides) {
    uint32_t largest = 0;
    for (size_t side : {0, 1})
      for (Term factor : sides.rest(side))
        if (factor->is(Kind::Reference))
          largest = std::max(largest, factor->unfoldedSize);
    const bool unfolds = largest != 0 && unfoldings < mostUnfoldings;
    // With no cut point at all, the rest is the caller's own part.
    if (hasFailed || (!unfolds && !sides.same()))
      return false;
    const llvm::SaveAndRestore<unsigned> deeper(unfoldings, unfoldings + (unfolds ? 1 : 0));
    return sides.cutAtEnd([&](Term done, Term one, Term other) {
      return after(done, [&] {
        return unfolds ? withStack([&] { return byFactors(one, other, largest / 2); })
                       : whole(one, other);
      });
    });
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  PartProver provePart;
  Schemas schemas;
  Strides strides;
  /// To the parts at hand, as in UnprovedParts.
  std::vector<Term> way;
  llvm::DenseMap<std::pair<Term, Term>, MaybeProof> matched;
  llvm::DenseMap<std::pair<Term, Term>, MaybeProof> lemmas;
  std::optional<UnprovedParts> unproved;
  unsigned unfoldings = 0;
  bool hasFailed = false;
};

} // namespace

Decomposition decompose(Logic &logic, Term lhs, Term rhs, PartProver provePart) {
  return Decomposer(logic, provePart).run(lhs, rhs);
}

} // namespace excc
