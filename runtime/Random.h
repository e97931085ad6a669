// Seeded values and interpretations, the same on every platform.
#pragma once

#include "runtime/Interpretation.h"

#include "llvm/ADT/DenseMap.h"

namespace excc {

class Random {
public:
  explicit Random(uint64_t seed) : seed(seed) {}

  uint64_t next() { return mixHash(seed, ++drawn); }
  /// From 0 to `bound - 1`.
  uint64_t below(uint64_t bound) { return next() % bound; }
  bool oneIn(uint64_t count) { return below(count) == 0; }
  template <class List> auto pick(const List &list) { return list[below(list.size())]; }

private:
  uint64_t seed;
  uint64_t drawn = 0;
};

/// Small by default, so that different computations often meet on one value.
struct ValueRanges {
  /// Elements of each abstract type.
  uint64_t carrier = 3;
  /// Numbers are below this.
  uint64_t numbers = 5;
};

/// `type` must be inhabited.
Value randomValue(Random &random, Type type, const ValueRanges &ranges = {});
/// Any exception of the signature, Foreign too.
Outcome randomException(Random &random, const Signature &signature, const ValueRanges &ranges = {});

/// Each answer depends only on the seed, the operation's name and the input.
class RandomInterpretation final : public Interpretation {
public:
  explicit RandomInterpretation(uint64_t seed, ValueRanges ranges = {})
      : seed(seed), ranges(ranges) {}

  Value apply(const Operation &operation, const Value &input) override;
  Value some(Type type) override;

private:
  uint64_t seed;
  ValueRanges ranges;
  llvm::DenseMap<Type, Value> chosen;
};

} // namespace excc
