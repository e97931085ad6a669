#include "passes/prove/solver/Congruence.h"

#include "runtime/Value.h"
#include "support/Stack.h"

namespace excc {

/// Modulo a prime, sums and products keep their laws however long they grow.
static uint64_t calculateModulo(Operator op, uint64_t left, uint64_t right) {
  constexpr uint64_t prime = (uint64_t{1} << 62) - 57;
  if (op == Operator::Multiply)
    return static_cast<__uint128_t>(left) * right % prime;
  bool wrapped = false;
  return calculateWrapping(op, left, right, wrapped) % prime;
}

void Congruence::clear() {
  byGround.clear();
  buckets.clear();
  allCalls.clear();
}

std::vector<Term> Congruence::calls() {
  llvm::erase_if(allCalls, [&](const Known &call) { return !valuation.trail.stands(call.stamp); });
  std::vector<Term> result;
  for (const Known &call : allCalls)
    result.push_back(call.value);
  return result;
}

bool Congruence::suspect(Term call, Term other) {
  if (llvm::is_contained(suspects[call], other))
    return false;
  suspects[call].push_back(other);
  suspects[other].push_back(call);
  return true;
}

/// A number's value under two fixed choices for the unknowns in it. Equal expressions agree on
/// both, and different ones seldom do.
std::array<uint64_t, 2> Congruence::samples(Term ground) {
  if (isNumeral(ground))
    return {ground->outer()->number().get_ui(), ground->outer()->number().get_ui()};
  if (!isCalculation(ground)) {
    constexpr uint64_t range = 1 << 20;
    const uint64_t chosen = mixHash(ground->id, 1) % range;
    return {range + chosen, 2 * range - chosen};
  }
  if (auto known = sampled.find(ground); known != sampled.end())
    return known->second;
  Term operands = ground->inner();
  const bool binary = endsIn(ground, Kind::Arithmetic);
  auto result = withStack([&] { return samples(binary ? operands->left() : operands); });
  const auto right = binary ? withStack([&] { return samples(operands->right()); })
                            : std::array<uint64_t, 2>{1, 1};
  for (size_t index : {0, 1})
    result[index] = calculateModulo(operatorOf(ground), result[index], right[index]);
  return sampled[ground] = result;
}

uint64_t Congruence::fingerprint(Term ground) {
  const auto [one, other] = samples(ground);
  return mixHash(one, other);
}

bool Congruence::mixLeaves(Term value, bool fromLeft, int &leaves, uint64_t &key, Level &level) {
  Type type = value->target;
  if (type->is(TypeKind::Product)) {
    for (bool onLeft : {fromLeft, !fromLeft})
      if (leaves > 0 && !withStack([&] {
            return mixLeaves(valuation.values.component(value, onLeft), fromLeft, leaves, key,
                             level);
          }))
        return false;
    return true;
  }
  --leaves;
  if (!type->is(TypeKind::Nat) && !type->is(TypeKind::Abstract))
    return true;
  const Evaluated leaf = valuation.ground(value);
  if (!leaf)
    return false;
  key = mixHash(key, type->is(TypeKind::Nat) ? fingerprint(leaf.term) : leaf.term->id);
  level = std::max(level, leaf.level);
  return true;
}

/// The same for calls that are likely to be equal.
std::optional<uint64_t> Congruence::keyOf(Term call, Level &level) {
  uint64_t key = call->outer()->id;
  // A call that changes the world has one of its own, which alone finds its twin.
  int fromLeft = changesWorld(call) ? 0 : 6;
  int fromRight = 1;
  if ((fromLeft > 0 && !mixLeaves(call->inner(), true, fromLeft, key, level)) ||
      !mixLeaves(call->inner(), false, fromRight, key, level))
    return std::nullopt;
  return key;
}

llvm::SmallVector<Term, 8> Congruence::newest(Bucket &bucket, size_t count) {
  llvm::SmallVector<Term, 8> found;
  for (size_t index = bucket.size(); index > 0 && found.size() < count; --index) {
    if (valuation.trail.stands(bucket[index - 1].stamp))
      found.push_back(bucket[index - 1].value);
    else
      bucket.erase(bucket.begin() + index - 1);
  }
  return found;
}

/// Whether one of the last decisions compared a number that `call` is given.
bool Congruence::wasJustCompared(Term call) {
  constexpr size_t mostParts = 16;
  llvm::SmallVector<Term, mostParts> parts{valuation.ground(call->inner()).term};
  for (size_t next = 0; next < parts.size() && parts.size() < mostParts; ++next)
    if (Term part = parts[next]; part->is(Kind::Pair))
      parts.append({part->left(), part->right()});
  return llvm::any_of(valuation.trail.decisions().take_back(4),
                      [&](const Trail::Decision &decision) {
                        return isCalculation(decision.subject) &&
                               llvm::any_of(operandsOf(decision.subject), [&](Term operand) {
                                 return !isNumeral(operand) && llvm::is_contained(parts, operand);
                               });
                      });
}

std::optional<Step> Congruence::matchCall(Term call, Level level, Bucket &bucket) {
  llvm::SmallVector<Term, 8> candidates = newest(bucket, 8);
  // After `x == 0`, f(x) is f(0), though their keys differ.
  if (!changesWorld(call))
    for (Term other : newest(allCalls, 3))
      if (other->outer() == call->outer() && !llvm::is_contained(candidates, other) &&
          (wasJustCompared(call) || wasJustCompared(other)))
        candidates.push_back(other);
  if (auto known = suspects.find(call); known != suspects.end())
    for (Term other : known->second)
      if (valuation.knownGround(other))
        candidates.push_back(other);
  for (Term other : candidates) {
    const Comparison arguments = valuation.compare(call->inner(), other->inner());
    if (arguments.result == Comparison::Undecided)
      return std::nullopt;
    const Level compared = std::max(arguments.level, valuation.head(other).level);
    if (arguments.result == Comparison::Same)
      return Step{other, std::max(level, compared), other->inner()};
    level = std::max(level, compared);
  }
  return Step{nullptr, level};
}

Step Congruence::matchCalculation(Term calculation, Term ground, Level level, Bucket &bucket) {
  llvm::SmallVector<Term, 8> candidates = newest(bucket, 4);
  Term operands = calculation->inner();
  for (Term operand : operandsOf(calculation))
    if (fingerprint(valuation.ground(operand).term) == fingerprint(ground))
      candidates.push_back(operand);
  for (Term other : candidates)
    if (Theorem same = numbers.identity(calculation, ground, other))
      return {other, std::max(level, valuation.ground(other).level), operands, same};
  return {nullptr, level};
}

std::optional<Step> Congruence::identify(Term value, Level level) {
  const bool isNumber = isCalculation(value) && value->target->is(TypeKind::Nat);
  if (!rewrite && !isCall(value) && !isNumber)
    return Step{nullptr, level};
  Term ground = context.compose(value->outer(), valuation.ground(value->inner()).term);
  if (const Known known = byGround.lookup(ground); valuation.trail.stands(known.stamp))
    return Step{nullptr, std::max(level, known.stamp.level)};

  std::optional<Step> step = rewrite ? rewrite(value, ground, level) : Step{nullptr, level};
  if (!step || step->next)
    return step;
  level = step->level;
  Bucket *bucket = nullptr;
  if (isNumber) {
    bucket = &buckets[fingerprint(ground)];
    step = matchCalculation(value, ground, level, *bucket);
  } else if (isCall(value)) {
    const std::optional<uint64_t> key = keyOf(value, level);
    if (!key)
      return std::nullopt;
    bucket = &buckets[*key];
    step = matchCall(value, level, *bucket);
  }
  if (!step || step->next)
    return step;

  // A call that does not depend on the last decisions still comes after them. Dating it so keeps
  // the facts about it out of the lemmas for earlier tests.
  if (endsIn(value, Kind::Model))
    step->level = valuation.trail.level();
  const Known known{value, valuation.trail.stamp(step->level)};
  byGround[ground] = known;
  if (bucket)
    bucket->push_back(known);
  if (isCall(value))
    allCalls.push_back(known);
  return step;
}

} // namespace excc
