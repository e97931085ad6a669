#include "passes/canon/Constants.h"

#include "runtime/Evaluator.h"
#include "support/Error.h"

namespace excc::canon {
namespace {

/// These keep the work, and the size of the result, within a constant factor of the input.
constexpr uint32_t largestUnfolding = 10'000;
constexpr uint64_t mostSteps = 1'000'000;
constexpr unsigned largestLiteral = 64;

/// Takes the value's nodes from `room`.
bool isWritable(const Value &value, unsigned &room) {
  if (room == 0)
    return false;
  --room;
  switch (value.kind()) {
  case ValueKind::Number:
    return mpz_sizeinbase(value.asNumber().get_mpz_t(), 10) <= limits::literalDigits;
  case ValueKind::Pair:
    return isWritable(value.first(), room) && isWritable(value.second(), room);
  case ValueKind::Left:
  case ValueKind::Right:
    return isWritable(value.payload(), room);
  default:
    return true;
  }
}

Term literal(Context &context, const Value &value, Type type) {
  llvm::SmallVector<Term, 4> factors;
  appendLiteral(context, value, type, factors);
  return context.path(context.unitType(), factors);
}

} // namespace

std::optional<Outcome> fold(const Context &context, Term factor, const Value &argument) {
  if (factor->has(HasUnknown) || factor->usesState() || factor->isCatcher() || factor->loops ||
      factor->unfoldedSize > std::max(largestUnfolding, factor->size))
    return std::nullopt;
  ClosedInterpretation interpretation;
  Evaluator evaluator(context.signature(), interpretation);
  evaluator.stepLimit = mostSteps;
  try {
    Outcome outcome = evaluator.evaluate(factor, {{argument}, {}}).outcome;
    if (unsigned room = largestLiteral; isWritable(outcome.value, room))
      return outcome;
    return std::nullopt;
  } catch (const LimitExceeded &) {
    return std::nullopt;
  }
}

void appendLiteral(Context &context, const Value &value, Type type,
                   llvm::SmallVectorImpl<Term> &factors) {
  if (type->is(TypeKind::Nat)) {
    factors.push_back(context.number(value.asNumber()));
  } else if (type->is(TypeKind::Product)) {
    Term first = literal(context, value.first(), type->left);
    factors.push_back(context.pair(first, literal(context, value.second(), type->right)));
  } else if (type->is(TypeKind::Sum)) {
    appendLiteral(context, value.payload(), value.isLeft() ? type->left : type->right, factors);
    factors.push_back(value.isLeft() ? context.inl(type) : context.inr(type));
  }
}

} // namespace excc::canon
