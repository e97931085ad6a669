#include "passes/prove/solver/Z3.h"

namespace excc {

z3::expr atLeastZero(const z3::expr &number) {
  return z3::ite(number < 0, number.ctx().int_val(0), number);
}

z3::expr encodeOperator(Operator op, const z3::expr &left, const z3::expr &right) {
  switch (op) {
  case Operator::Add:
    return left + right;
  case Operator::Subtract:
    return atLeastZero(left - right);
  case Operator::Multiply:
    return left * right;
  case Operator::Divide:
    return z3::ite(right == 0, left.ctx().int_val(0), left / right);
  case Operator::Remainder:
    return z3::ite(right == 0, left, z3::mod(left, right));
  case Operator::Equal:
    return left == right;
  case Operator::NotEqual:
    return left != right;
  case Operator::Less:
    return left < right;
  case Operator::LessOrEqual:
    return left <= right;
  case Operator::Greater:
    return left > right;
  case Operator::GreaterOrEqual:
    break;
  }
  return left >= right;
}

} // namespace excc
