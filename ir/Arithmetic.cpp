#include "ir/Arithmetic.h"

#include "support/Error.h"
#include "support/Limits.h"

#include "llvm/Support/ErrorHandling.h"

#include <array>

namespace excc {

llvm::StringRef spelling(Operator op) {
  static constexpr std::array<const char *, operatorCount> spellings = {
      "+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">="};
  return spellings.at(static_cast<size_t>(op));
}

Operator opposite(Operator comparison) {
  switch (comparison) {
  case Operator::Equal:
    return Operator::NotEqual;
  case Operator::NotEqual:
    return Operator::Equal;
  case Operator::Less:
    return Operator::GreaterOrEqual;
  case Operator::LessOrEqual:
    return Operator::Greater;
  case Operator::Greater:
    return Operator::LessOrEqual;
  default:
    return Operator::Less;
  }
}

static Natural multiply(const Natural &left, const Natural &right) {
  if (mpz_sizeinbase(left.get_mpz_t(), 2) + mpz_sizeinbase(right.get_mpz_t(), 2) >
      limits::numberBits)
    throw LimitExceeded("a number grows past the limit of " + std::to_string(limits::numberBits) +
                        " bits");
  return left * right;
}

Natural calculate(Operator op, const Natural &left, const Natural &right) {
  switch (op) {
  case Operator::Add:
    return left + right;
  case Operator::Subtract:
    return left > right ? Natural(left - right) : Natural(0);
  case Operator::Multiply:
    return multiply(left, right);
  case Operator::Divide:
    return right == 0 ? Natural(0) : Natural(left / right);
  case Operator::Remainder:
    return right == 0 ? left : Natural(left % right);
  case Operator::Equal:
    return left == right ? 1 : 0;
  case Operator::NotEqual:
    return left != right ? 1 : 0;
  case Operator::Less:
    return left < right ? 1 : 0;
  case Operator::LessOrEqual:
    return left <= right ? 1 : 0;
  case Operator::Greater:
    return left > right ? 1 : 0;
  case Operator::GreaterOrEqual:
    return left >= right ? 1 : 0;
  }
  llvm_unreachable("unknown operator");
}

} // namespace excc
