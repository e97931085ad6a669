#include "passes/reduce/normal-forms/PurePath.h"

#include "passes/prove/derived/Forms.h"
#include "support/Error.h"
#include "support/Limits.h"
#include "support/Stack.h"

namespace excc {
namespace {

bool isComputable(Term function, Term argument) {
  if (function->is(Kind::Succ) || function->is(Kind::Pred))
    return argument->is(Kind::Number);
  return function->is(Kind::Arithmetic) && argument->is(Kind::Pair) &&
         argument->left()->is(Kind::Number) && argument->right()->is(Kind::Number);
}

/// Moves the factors of a term, one by one, onto the path of those that ran before them. That path
/// is null while there are none.
class Flattener {
public:
  explicit Flattener(Logic &logic) : logic(logic), context(logic.context), kernel(logic.kernel) {}

  Theorem flatten(Term term);

private:
  /// A composition whose inner part is being flattened, and the steps that led to it.
  struct Waiting {
    Term outer;
    Theorem done;
  };

  Theorem append(Term factor, Term &path);
  Theorem compute(Term function, Term argument);
  Theorem discard(Term factor, Term &path);
  Theorem flattenParts(Term factor);
  Term after(Term factor, Term path) { return path ? context.compose(factor, path) : factor; }
  Theorem after(Theorem step, Term path) { return path ? logic.applied(step, path) : step; }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  llvm::DenseMap<Term, Theorem> flattenedParts;
};

Theorem Flattener::flatten(Term term) {
  if (term->source->is(TypeKind::Empty))
    return term->is(Kind::Initial) ? nullptr : kernel.initial(term);
  llvm::SmallVector<Waiting, 32> waiting;
  Term path = nullptr;
  Theorem done = nullptr;
  while (true) {
    const bool discarded = term->target->is(TypeKind::Unit);
    if (!discarded && term->is(Kind::Reference)) {
      done = logic.chain(done, after(kernel.unfold(term), path));
      term = term->definition()->body;
      continue;
    }
    if (!discarded && term->is(Kind::Compose)) {
      if (path)
        done = logic.chain(done, kernel.associate(term->outer(), term->inner(), path));
      waiting.push_back({term->outer(), std::exchange(done, nullptr)});
      term = term->inner();
      continue;
    }
    done = logic.chain(done, discarded ? discard(term, path) : append(term, path));
    if (waiting.empty())
      return done;
    const Waiting next = waiting.pop_back_val();
    term = next.outer;
    done = logic.chain(next.done, logic.inside(term, done));
    if (path->is(Kind::Id)) {
      done = logic.chain(done, kernel.idBefore(term));
      path = nullptr;
    }
  }
}

Theorem Flattener::append(Term factor, Term &path) {
  if (path && factor->is(Kind::Id))
    return kernel.idAfter(path);
  Theorem inParts = flattenParts(factor);
  factor = resultOf(inParts, factor);
  Theorem step = after(inParts, path);
  Theorem computed = path ? compute(factor, path) : nullptr;
  path = computed ? computed->rhs : after(factor, path);
  return logic.chain(step, computed);
}

/// Null unless `argument` is closed, or is closed but for a first `<>`.
Theorem Flattener::compute(Term function, Term argument) {
  if (isComputable(function, argument))
    return kernel.compute(context.compose(function, argument));
  if (argument->is(Kind::Compose) && isComputable(function, argument->outer()))
    return logic.atHead(compute(function, argument->outer()), argument->inner());
  if (!function->is(Kind::Arithmetic) || !argument->is(Kind::Pair) ||
      !endsIn(argument->left(), Kind::Number) || !endsIn(argument->right(), Kind::Number))
    return nullptr;
  Term numbers = context.pair(argument->left()->outer(), argument->right()->outer());
  Theorem gathered = logic.flip(kernel.pairSubstitute(numbers, argument->left()->inner()));
  return logic.chain({logic.inside(function, gathered), compute(function, gathered->rhs)});
}

Theorem Flattener::discard(Term factor, Term &path) {
  Term whole = after(factor, path);
  path =
      whole->source == whole->target ? context.id(whole->source) : context.terminal(whole->source);
  if (whole == path)
    return nullptr;
  return logic.chain({logic.isDiscard(whole), logic.flip(logic.isDiscard(path))});
}

Theorem Flattener::flattenParts(Term factor) {
  if (!factor->is(Kind::Pair) && !factor->is(Kind::Copair))
    return nullptr;
  if (auto known = flattenedParts.find(factor); known != flattenedParts.end())
    return known->second;
  Theorem onLeft = withStack([&] { return flatten(factor->left()); });
  Theorem onRight = withStack([&] { return flatten(factor->right()); });
  Theorem step = factor->is(Kind::Pair)
                     ? logic.inPair(factor->left(), onLeft, factor->right(), onRight)
                     : inCopair(logic, factor, onLeft, onRight);
  flattenedParts[factor] = step;
  return step;
}

} // namespace

void requireUnfoldable(Term term) {
  if (term->unfoldedSize > limits::termSize)
    throw LimitExceeded("with its definitions unfolded, a term grows past the limit of " +
                        std::to_string(limits::termSize) + " factors");
}

Theorem normalisePure(Logic &logic, Term pure) {
  if (!pure->target->is(TypeKind::Unit) && !pure->source->is(TypeKind::Empty))
    requireUnfoldable(pure);
  return Flattener(logic).flatten(pure);
}

Theorem samePath(Logic &logic, Term u, Term v) {
  return logic.chain({normalisePure(logic, u), logic.flip(normalisePure(logic, v))});
}

} // namespace excc
