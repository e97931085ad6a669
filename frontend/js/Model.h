// How JavaScript is written in the IR: one exception, no locations, no axioms, and the operations
// of Operations.def.
//
// There are only countably many JavaScript values, so a value is a Nat, and `==` on Nat is the
// standard's SameValue. Each constant is a numeral, the falsy ones first. So tests for truth, for
// null and for equality are comparisons, about which the prover knows all that there is to know.
#pragma once

#include "frontend/js/Constant.h"
#include "ir/Context.h"

#include "llvm/ADT/StringMap.h"

namespace excc::js {

enum class Op : uint8_t {
// NOLINTNEXTLINE(readability-identifier-naming): they are spelled as the IR spells them.
#define OPERATION(name, effect, result) name,
#include "frontend/js/Operations.def"
#undef OPERATION
};

struct OpInfo {
  llvm::StringRef name;
  enum Effect : uint8_t { Pure, Reads, Writes, Runs } effect;
  enum Result : uint8_t { None, Value, Test } result;
};

const OpInfo &infoOf(Op op);

/// What a proof may assume. A set of them is a mask.
enum Assumption : uint8_t { StableNames = 1, PureConversions = 2, PureGetters = 4 };
constexpr unsigned allAssumptions = StableNames | PureConversions | PureGetters;

class Model {
public:
  /// The numerals below this are `undefined` and `null`.
  static constexpr uint32_t firstNonNullish = 2;
  /// The numerals below this are the falsy values.
  static constexpr uint32_t firstTruthy = 8;

  /// Declares the signature in `context`, which must be fresh.
  explicit Model(Context &context);

  Term operation(Op op, size_t operands);
  /// The numeral of a Constant::key(), or of any other text that has to be told from the rest.
  uint32_t numeral(llvm::StringRef meaning);

  Context &context;
  const Exception *const thrown;
  /// Those that were asked for.
  std::vector<const Operation *> operations;
  /// By numeral.
  std::vector<std::string> meanings;

private:
  llvm::DenseMap<std::pair<unsigned, unsigned>, Term> declared;
  llvm::StringMap<uint32_t> numerals;
};

} // namespace excc::js
