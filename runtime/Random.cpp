#include "runtime/Random.h"

#include "ir/Packing.h"
#include "ir/Printer.h"
#include "support/Error.h"
#include "support/Stack.h"

#include "llvm/Support/xxhash.h"

namespace excc {

/// An operation that may throw does so on one input in this many.
constexpr uint64_t throwOdds = 3;

Value randomValue(Random &random, Type type, const ValueRanges &ranges) {
  auto part = [&](Type partType) {
    return withStack([&] { return randomValue(random, partType, ranges); });
  };
  switch (type->kind) {
  case TypeKind::Unit:
    return {};
  case TypeKind::Nat:
    return Value::number(Natural(static_cast<unsigned long>(random.below(ranges.numbers))));
  case TypeKind::Abstract:
    return Value::element(type, random.below(ranges.carrier));
  case TypeKind::Product: {
    Value first = part(type->left);
    return Value::pair(std::move(first), part(type->right));
  }
  case TypeKind::Sum:
    if (type->left->inhabited && (!type->right->inhabited || random.oneIn(2)))
      return Value::left(part(type->left));
    return Value::right(part(type->right));
  case TypeKind::Empty:
    break;
  }
  throw IllFormed("an empty type has no value");
}

Outcome randomException(Random &random, const Signature &signature, const ValueRanges &ranges) {
  const Exception *name = random.pick(signature.exceptions);
  return {randomValue(random, name->type, ranges), name};
}

static Value randomThrown(Random &random, llvm::ArrayRef<const Exception *> names,
                          const ValueRanges &ranges) {
  if (names.size() == 1)
    return randomValue(random, names.front()->type, ranges);
  const size_t onLeft = leftCount(names.size());
  if (random.below(names.size()) < onLeft)
    return Value::left(randomThrown(random, names.take_front(onLeft), ranges));
  return Value::right(randomThrown(random, names.drop_front(onLeft), ranges));
}

Value RandomInterpretation::apply(const Operation &operation, const Value &input) {
  Random random(mixHash(mixHash(seed, llvm::xxHash64(operation.name)), input.hash()));
  Value result;
  if (operation.throws.empty())
    result = randomValue(random, operation.target, ranges);
  else if (operation.target->inhabited && !random.oneIn(throwOdds))
    result = Value::left(randomValue(random, operation.target, ranges));
  else
    result = Value::right(randomThrown(random, operation.throws, ranges));
  if (operation.writes.empty())
    return result;
  auto content = [&](const Location *name) { return randomValue(random, name->type, ranges); };
  return Value::pair(std::move(result),
                     foldPacked(llvm::ArrayRef(operation.writes), content, Value::pair));
}

Value RandomInterpretation::some(Type type) {
  auto known = chosen.find(type);
  if (known == chosen.end()) {
    Random random(mixHash(~seed, llvm::xxHash64(printType(type))));
    known = chosen.try_emplace(type, randomValue(random, type, ranges)).first;
  }
  return known->second;
}

} // namespace excc
