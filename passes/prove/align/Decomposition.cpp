#include "passes/prove/align/Decomposition.h"

#include "passes/prove/align/Schema.h"
#include "passes/prove/derived/Forms.h"
#include "passes/prove/derived/Scratch.h"
#include "runtime/Value.h"
#include "support/Limits.h"
#include "support/Stack.h"

#include "llvm/Support/SaveAndRestore.h"

#include <bitset>

namespace excc {
namespace {

/// A part up to this size, a few statements, is proved whole.
constexpr uint32_t smallPart = 400;
/// The next cut point is looked for this many factors ahead, which is about half as many
/// statements.
constexpr size_t lookahead = 12;

/// That are tried, of those whose parts look alike and of the others.
constexpr size_t mostStrides = 8;
/// Each may double the factors.
constexpr unsigned mostUnfoldings = 8;

/// A Bloom filter of the operations and numerals in a term. A rewrite seldom changes them.
using Fingerprint = std::bitset<256>;

uint32_t sizeOf(Term one, Term other) { return std::max(one->unfoldedSize, other->unfoldedSize); }

bool isAroundOneName(Term composition) {
  llvm::SmallVector<Term, 8> factors;
  appendFactors(composition, factors);
  return llvm::count_if(factors, [](Term factor) { return factor->is(Kind::Reference); }) == 1;
}

/// One side of an equation, as far as it is matched: `whole === rest . done`.
struct Sequence {
  llvm::SmallVector<Term, 8> factors;
  size_t next = 0;
  /// The factors before `next`, or null.
  Term done = nullptr;

  llvm::ArrayRef<Term> rest() const { return llvm::ArrayRef<Term>(factors).drop_front(next); }
};

/// How many factors each side takes to the next cut point.
using Stride = std::array<size_t, 2>;

class Decomposer {
public:
  Decomposer(Logic &logic, PartProver provePart, llvm::function_ref<bool()> mayHold)
      : logic(logic), context(logic.context), kernel(logic.kernel), provePart(provePart),
        mayHold(mayHold), schemas(context) {}

  /// Null if that fails.
  Theorem byForm(Term one, Term other) {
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
      return nullptr;
    if (one->is(Kind::Loop)) {
      Theorem bodies = match(one->body(), other->body());
      return bodies ? kernel.loopBody(bodies) : nullptr;
    }
    if (one->is(Kind::CatchCore))
      return byHandlers(one, other);
    return one->is(Kind::Pair) || one->is(Kind::Copair) ? byBranches(one, other) : nullptr;
  }

private:
  Theorem match(Term one, Term other) {
    if (one->source != other->source || one->target != other->target || hasFailed)
      return nullptr;
    if (one == other)
      return kernel.reflexive(one);
    if (auto known = matched.find({one, other}); known != matched.end())
      return known->second;
    const bool isSmall = sizeOf(one, other) <= smallPart;
    Theorem proof = isSmall ? bySchema(one, other) : withStack([&] { return byForm(one, other); });
    if (!proof && !hasFailed && sizeOf(one, other) <= limits::termSize && (isSmall || mayHold())) {
      proof = provedApart({one, other}, /*isSchema=*/false);
      // Each enclosing part would go through all of it again.
      hasFailed = !proof && !isSmall;
    }
    return matched[{one, other}] = proof;
  }

  Theorem provedApart(const Equation &goal, bool isSchema) {
    logic.trace(llvm::Twine(isSchema ? "a new schema" : "a part") + " of size " +
                llvm::Twine(sizeOf(goal.lhs, goal.rhs)));
    return Scratch(logic).lemma([&](Logic &apart) { return provePart(apart, goal, isSchema); });
  }

  Theorem bySchema(Term one, Term other) {
    Theorem proof = instanceOf(schemas.of(one, other, /*leavesOnly=*/false));
    return proof ? proof : instanceOf(schemas.of(one, other, /*leavesOnly=*/true));
  }

  Theorem instanceOf(const std::optional<Schema> &schema) {
    if (!schema)
      return nullptr;
    const Equation &goal = schema->equation;
    const auto [entry, isNew] = lemmas.try_emplace({goal.lhs, goal.rhs});
    if (isNew)
      entry->second = provedApart(goal, /*isSchema=*/true);
    return entry->second ? kernel.instance(entry->second, schema->substitution) : nullptr;
  }

  /// Matches the two, with each that is of this kind replaced by its meaning.
  Theorem opened(Term one, Term other, Kind kind) {
    Theorem left = one->is(kind) ? logic.meaningOf(one) : nullptr;
    Theorem right = other->is(kind) ? logic.meaningOf(other) : nullptr;
    Term first = resultOf(left, one);
    Term second = resultOf(right, other);
    const bool isLarge = first != second && sizeOf(first, second) > smallPart;
    Theorem middle =
        isLarge ? withStack([&] { return byForm(first, second); }) : match(first, second);
    if (!middle)
      return nullptr;
    // Opening a `try-core` is a weak step, which says too little about a catcher.
    Theorem whole = logic.strengthen(logic.chain({left, middle, logic.flip(right)}));
    return whole->relation == Relation::Strong ? whole : nullptr;
  }

  Theorem byBranches(Term one, Term other) {
    Theorem left = match(one->left(), other->left());
    Theorem right = left ? match(one->right(), other->right()) : nullptr;
    if (!right)
      return nullptr;
    return one->is(Kind::Pair) ? kernel.pairBoth(left, right) : inCopair(logic, one, left, right);
  }

  Theorem byHandlers(Term one, Term other) {
    Theorem left = logic.dispatch(one);
    Theorem right = logic.dispatch(other);
    Theorem handlers = match(left->rhs, right->rhs);
    if (!handlers)
      return nullptr;
    return logic.byExceptions(
        logic.chain({kernel.catchValue(one), logic.flip(kernel.catchValue(other))}),
        logic.chain({left, handlers, logic.flip(right)}));
  }

  /// `term . done ===` the same as a path; `term` alone if `done` is null. With `unfoldsFrom`, the
  /// factors that name a composition of at least that size are unfolded.
  Theorem asPath(Term term, Term done, uint64_t unfoldsFrom = UINT64_MAX) {
    if (term->is(Kind::Reference) && term->unfoldedSize >= unfoldsFrom) {
      Theorem unfolded = kernel.unfold(term);
      return logic.chain(done ? logic.applied(unfolded, done) : unfolded,
                         asPath(unfolded->rhs, done));
    }
    if (term->is(Kind::Id) && done)
      return kernel.idAfter(done);
    if (!term->is(Kind::Compose))
      return nullptr;
    if (term->inner()->is(Kind::Id) && !done)
      return logic.chain(kernel.idBefore(term->outer()), asPath(term->outer(), done, unfoldsFrom));
    return withStack([&] {
      Theorem grouped = done ? kernel.associate(term->outer(), term->inner(), done) : nullptr;
      Theorem inner = asPath(term->inner(), done, unfoldsFrom);
      Term earlier = resultOf(inner, done ? grouped->rhs->inner() : term->inner());
      return logic.chain({grouped, logic.inside(term->outer(), inner),
                          asPath(term->outer(), earlier, unfoldsFrom)});
    });
  }

  Theorem byFactors(Term one, Term other, uint64_t unfoldsFrom = UINT64_MAX) {
    const std::array paths{asPath(one, nullptr, unfoldsFrom), asPath(other, nullptr, unfoldsFrom)};
    std::array<Sequence, 2> sides;
    appendFactors(resultOf(paths[0], one), sides[0].factors);
    appendFactors(resultOf(paths[1], other), sides[1].factors);
    Theorem same = nullptr;
    while (!sides[0].rest().empty() || !sides[1].rest().empty()) {
      Stride stride{};
      Type source = same ? same->lhs->target : one->source;
      Theorem next = nextParts(sides, source, stride);
      if (!next) {
        stride = {sides[0].rest().size(), sides[1].rest().size()};
        next = matchRests(sides, source);
      }
      if (!next)
        return nullptr;
      same = extend(sides, stride, same, next);
    }
    return logic.chain({paths[0], same, logic.flip(paths[1])});
  }

  /// From `same`, between the factors that are done, and `next`, between those of the stride.
  Theorem extend(std::array<Sequence, 2> &sides, const Stride &stride, Theorem same, Theorem next) {
    std::array<Theorem, 2> flattened{};
    if (same) {
      for (size_t side : {0, 1}) {
        Term part = side == 0 ? next->lhs : next->rhs;
        flattened[side] = asPath(part, sides[side].done);
      }
      next = logic.chain({logic.flip(flattened[0]), kernel.substitute(next, same->lhs),
                          kernel.replace(next->rhs, same), flattened[1]});
    }
    sides[0].done = next->lhs;
    sides[1].done = next->rhs;
    for (size_t side : {0, 1})
      sides[side].next += stride[side];
    return next;
  }

  /// Proves that the next few factors of the two sides are equal, for the fewest that it can.
  Theorem nextParts(const std::array<Sequence, 2> &sides, Type source, Stride &stride) {
    const std::array rests{sides[0].rest(), sides[1].rest()};
    if (!rests[0].empty() && !rests[1].empty()) {
      Term one = rests[0].front();
      Term other = rests[1].front();
      const bool areLarge = std::min(one->unfoldedSize, other->unfoldedSize) > smallPart / 2;
      if (one == other || (areLarge && one->kind == other->kind && one->target == other->target)) {
        stride = {1, 1};
        return match(one, other);
      }
    }
    auto parts = [&](const Stride &taken) {
      Term one = context.path(source, rests[0].take_front(taken[0]));
      return std::pair{one, context.path(source, rests[1].take_front(taken[1]))};
    };
    std::vector<Stride> strides = possibleStrides(sides, source);
    if (strides.empty())
      return nullptr;
    // Statements that start alike mostly end alike, so what did last time comes first.
    const auto [one, other] = parts(strides.front());
    const std::optional<Schema> start = schemas.of(one, other, /*leavesOnly=*/false);
    const std::pair key =
        start ? std::pair{start->equation.lhs, start->equation.rhs} : std::pair{one, other};
    if (auto last = llvm::find(strides, lastStrides.lookup(key)); last != strides.end())
      std::rotate(strides.begin(), last, last + 1);
    for (const Stride &each : strides) {
      const auto [left, right] = parts(each);
      Theorem proof =
          each == strides.front() && left == one && right == other ? instanceOf(start) : nullptr;
      if (proof || (proof = match(left, right))) {
        stride = lastStrides[key] = each;
        return proof;
      }
    }
    return nullptr;
  }

  /// Those that end at one type and take small parts. The parts that look alike come first, and of
  /// those the shortest.
  std::vector<Stride> possibleStrides(const std::array<Sequence, 2> &sides, Type source) {
    // Of the first so many factors.
    std::array<llvm::SmallVector<Fingerprint, lookahead + 1>, 2> prints;
    for (size_t side : {0, 1}) {
      prints[side].emplace_back();
      uint64_t size = 0;
      for (Term factor : sides[side].rest().take_front(lookahead))
        if ((size += factor->unfoldedSize) <= smallPart)
          prints[side].push_back(prints[side].back() | fingerprint(factor));
    }
    std::vector<Stride> strides;
    for (size_t left = 0; left < prints[0].size(); ++left) {
      for (size_t right = 0; right < prints[1].size(); ++right) {
        Term one = left == 0 ? nullptr : sides[0].rest()[left - 1];
        Term other = right == 0 ? nullptr : sides[1].rest()[right - 1];
        // Where both end in one pure factor, the stride before it does as well.
        if ((sides[0].done ? one != other || (one && !one->isPure()) : one && other) &&
            (one ? one->target : source) == (other ? other->target : source))
          strides.push_back({left, right});
      }
    }
    llvm::stable_sort(strides,
                      [](const Stride &a, const Stride &b) { return a[0] + a[1] < b[0] + b[1]; });
    const auto unlike =
        std::stable_partition(strides.begin(), strides.end(), [&](const Stride &each) {
          return prints[0][each[0]] == prints[1][each[1]];
        });
    const size_t alike = unlike - strides.begin();
    strides.resize(std::min(strides.size(), alike + mostStrides));
    strides.erase(strides.begin() + std::min(alike, mostStrides), strides.begin() + alike);
    return strides;
  }

  /// No cut point is near. One may yet be inside a helper.
  Theorem matchRests(const std::array<Sequence, 2> &sides, Type source) {
    uint32_t largest = 0;
    for (const Sequence &side : sides)
      for (Term factor : side.rest())
        if (factor->is(Kind::Reference))
          largest = std::max(largest, factor->unfoldedSize);
    Term one = context.path(source, sides[0].rest());
    Term other = context.path(source, sides[1].rest());
    hasFailed = hasFailed || !mayHold();
    if (hasFailed)
      return nullptr;
    if (largest != 0 && unfoldings < mostUnfoldings) {
      const llvm::SaveAndRestore<unsigned> deeper(unfoldings, unfoldings + 1);
      return withStack([&] { return byFactors(one, other, largest / 2); });
    }
    if (!sides[0].done || sizeOf(one, other) > limits::termSize)
      return nullptr;
    Theorem proof = provedApart({one, other}, /*isSchema=*/false);
    hasFailed = !proof;
    return proof;
  }

  Fingerprint fingerprint(Term term) {
    // Each factor is asked about from several statements before it.
    const auto [entry, isNew] = fingerprints.try_emplace(term);
    return isNew ? entry->second = leavesOf(term) : entry->second;
  }

  static Fingerprint leavesOf(Term term) {
    Fingerprint print;
    if (term->is(Kind::Operation) || term->is(Kind::Number))
      print.set(mixHash(term->id, 0) % print.size());
    if (term->is(Kind::Reference))
      return leavesOf(term->definition()->body);
    for (Term operand : term->operands())
      print |= leavesOf(operand);
    return print;
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  PartProver provePart;
  llvm::function_ref<bool()> mayHold;
  Schemas schemas;
  /// Null where that failed.
  llvm::DenseMap<std::pair<Term, Term>, Theorem> matched;
  llvm::DenseMap<std::pair<Term, Term>, Theorem> lemmas;
  /// By the schema of the shortest stride.
  llvm::DenseMap<std::pair<Term, Term>, Stride> lastStrides;
  llvm::DenseMap<Term, Fingerprint> fingerprints;
  unsigned unfoldings = 0;
  bool hasFailed = false;
};

} // namespace

Theorem proveByParts(Logic &logic, Term lhs, Term rhs, PartProver provePart,
                     llvm::function_ref<bool()> mayHold) {
  return Decomposer(logic, provePart, mayHold).byForm(lhs, rhs);
}

} // namespace excc
