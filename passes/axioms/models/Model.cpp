#include "passes/axioms/models/Model.h"

#include "runtime/Evaluator.h"
#include "runtime/PackedValues.h"
#include "runtime/Random.h"
#include "support/Stack.h"

#include "llvm/Support/MathExtras.h"

namespace excc {

const std::vector<Value> &Model::pool(Type type) {
  if (pools.count(type) == 0)
    pools[type] = samples(type);
  return pools[type];
}

/// Saturates.
uint64_t Model::count(Type type) {
  if (!type->inhabited || type->is(TypeKind::Unit))
    return type->inhabited ? 1 : 0;
  if (!type->left)
    return pool(type).size();
  if (const uint64_t known = counts.lookup(type))
    return known;
  const uint64_t left = withStack([&] { return count(type->left); });
  const uint64_t right = withStack([&] { return count(type->right); });
  return counts[type] = type->is(TypeKind::Sum) ? llvm::SaturatingAdd(left, right)
                                                : llvm::SaturatingMultiply(left, right);
}

Value Model::nth(Type type, uint64_t index) {
  if (!type->left)
    return type->is(TypeKind::Unit) ? Value() : pool(type)[index];
  return withStack([&] {
    const uint64_t onLeft = count(type->left);
    if (type->is(TypeKind::Product))
      return Value::pair(nth(type->left, index % onLeft), nth(type->right, index / onLeft));
    return index < onLeft ? Value::left(nth(type->left, index))
                          : Value::right(nth(type->right, index - onLeft));
  });
}

Value Model::draw(Type type, Random &random) {
  if (!type->left)
    return nth(type, random.below(count(type)));
  return withStack([&] {
    if (type->is(TypeKind::Product)) {
      Value first = draw(type->left, random);
      return Value::pair(std::move(first), draw(type->right, random));
    }
    const bool left = !type->right->inhabited || (type->left->inhabited && random.oneIn(2));
    return left ? Value::left(draw(type->left, random)) : Value::right(draw(type->right, random));
  });
}

std::vector<Value> Model::values(Type type, size_t limit) {
  const uint64_t all = count(type);
  Random random(0);
  std::vector<Value> result;
  for (uint64_t index = 0; index < std::min<uint64_t>(all, limit); ++index)
    result.push_back(all <= limit || index == 0 ? nth(type, index) : draw(type, random));
  return result;
}

bool Model::satisfies(const Equation &axiom) {
  const Signature &signature = context.signature();
  const bool catches = axiom.lhs->isCatcher() || axiom.rhs->isCatcher();
  const bool usesState = axiom.lhs->usesState() || axiom.rhs->usesState();
  Type inputs = context.product(
      context.sum(axiom.lhs->source, catches ? signature.anyException->type : context.emptyType()),
      usesState ? signature.wholeState->type : context.unitType());
  const Value anyState = values(signature.wholeState->type, 1).front();

  constexpr uint64_t steps = 4'000'000;
  const uint64_t size = uint64_t{axiom.lhs->unfoldedSize} + axiom.rhs->unfoldedSize + inputs->size;
  Evaluator evaluator(signature, *this);
  return llvm::all_of(values(inputs, std::max<uint64_t>(steps / size, 16)), [&](const Value &both) {
    const Value &argument = both.first().payload();
    const Configuration input{both.first().isLeft()
                                  ? Outcome{argument}
                                  : unpackException(signature, signature.anyException, argument),
                              usesState ? both.second() : anyState};
    return evaluator.holds(axiom, input);
  });
}

} // namespace excc
