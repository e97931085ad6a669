#include "passes/verify/LoweringCheck.h"

#include "ir/Packing.h"
#include "passes/verify/TryLaws.h"

namespace excc {
namespace {

/// A term up to this size is checked again rather than looked up.
constexpr uint32_t smallTerm = 64;
/// With more unlisted names than this, they are treated in groups.
constexpr size_t fewNames = 8;

void require(bool condition, const char *problem) {
  if (!condition)
    throw Mismatch(problem);
}

bool sameNames(llvm::ArrayRef<Clause> one, llvm::ArrayRef<Clause> other) {
  return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                    [](const Clause &a, const Clause &b) { return a.exception == b.exception; });
}

} // namespace

void LoweringCheck::check(Term source, Term lowered) {
  seen.clear();
  pending.assign(1, {source, lowered});
  while (!pending.empty()) {
    const Task task = pending.pop_back_val();
    if (task.first->size <= smallTerm || seen.insert(task).second)
      checkNode(task.first, task.second);
  }
}

void LoweringCheck::checkNode(Term source, Term lowered) {
  constexpr const char *changed = "a part that is neither a 'throw' nor a 'try' was changed";
  if (!source->has(HasProgrammers | HasReference))
    return require(source == lowered, changed);
  require(source->source == lowered->source && source->target == lowered->target,
          "a part changed its type");
  switch (source->kind) {
  case Kind::Try:
    return checkTry(source, lowered);
  case Kind::Throw:
    return require(endsIn(lowered, Kind::Initial) && lowered->inner()->is(Kind::Tag) &&
                       lowered->inner()->exception() == source->exception(),
                   "a 'throw' did not become '[] . tag' of its name");
  case Kind::Reference:
    return require(lowered->is(Kind::Reference) &&
                       lowered->definition() == counterparts.lookup(source->definition()),
                   "the name of a definition does not stand for its lowering");
  default:
    require(source->kind == lowered->kind &&
                (!source->is(Kind::CatchCore) || sameNames(source->clauses(), lowered->clauses())),
            changed);
    for (auto [part, loweredPart] : llvm::zip(source->operands(), lowered->operands()))
      pending.push_back({part, loweredPart});
  }
}

void LoweringCheck::checkTry(Term source, Term lowered) {
  require(lowered->is(Kind::TryCore) && lowered->catcher()->is(Kind::CatchCore),
          "a 'try' did not become a 'try-core' with one 'catch-core'");
  Term k = lowered->catcher();
  report(Rule::Try0, nullptr, deriveTry0(logic, k, generics.on(k->source)));

  llvm::SmallVector<uint32_t, 4> listed;
  for (const auto &[name, handler] : source->clauses()) {
    Theorem law =
        deriveTryOnRaiser(logic, logic.kernel.catchName(k, name), generics.on(name->type));
    report(Rule::Try1, name, law);
    require(k->handlerFor(name) != nullptr, "a lowered 'try' does not obey (try1) for a clause");
    pending.push_back({handler, law->rhs->outer()});
    listed.push_back(name->index);
  }
  pending.push_back({source->body(), lowered->body()});

  llvm::sort(listed);
  const Signature &signature = context.signature();
  if (signature.exceptions.size() - listed.size() <= fewNames)
    return checkEachUnlisted(k, listed);
  checkUnlistedAmong(logic.dispatch(k), 0, signature.exceptions.size(), listed);
}

void LoweringCheck::checkEachUnlisted(Term k, llvm::ArrayRef<uint32_t> listed) {
  for (const Exception *name : context.signature().exceptions) {
    if (!listed.empty() && listed.front() == name->index)
      listed = listed.drop_front();
    else
      checkPassedOn(logic.kernel.catchName(k, name), name);
  }
}

void LoweringCheck::checkUnlistedAmong(Theorem onRaiser, size_t begin, size_t count,
                                       llvm::ArrayRef<uint32_t> listed) {
  if (listed.empty())
    return checkPassedOn(onRaiser, nullptr);
  if (listed.size() == count)
    return;
  // Each listed name has a handler, so the dispatch goes on.
  Term copair = onRaiser->rhs;
  auto branch = [&](Theorem selection) {
    Term injection = selection->lhs->inner();
    return logic.chain(logic.atHead(onRaiser, injection), selection);
  };
  const size_t onLeft = leftCount(count);
  const auto leftListed = listed.take_while([&](uint32_t index) { return index < begin + onLeft; });
  checkUnlistedAmong(branch(logic.kernel.copairLeft(copair)), begin, onLeft, leftListed);
  checkUnlistedAmong(branch(logic.kernel.copairRight(copair)), begin + onLeft, count - onLeft,
                     listed.drop_front(leftListed.size()));
}

void LoweringCheck::checkPassedOn(Theorem onRaiser, const Exception *name) {
  Theorem law = deriveTryOnRaiser(logic, onRaiser, generics.on(onRaiser->lhs->source));
  require(law->rhs == law->lhs->body(),
          "a lowered 'try' does not obey (try2): it catches a name that has no clause");
  report(Rule::Try2, name, law);
}

} // namespace excc
