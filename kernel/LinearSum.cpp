#include "kernel/LinearSum.h"

#include <algorithm>

namespace excc {

static bool givesNumeral(Term term) { return endsIn(term, Kind::Number); }

bool isLinearOperation(Term term) {
  if (!term->is(Kind::Compose))
    return false;
  Term operands = term->inner();
  if (!term->outer()->is(Kind::Arithmetic) || !operands->is(Kind::Pair))
    return givesNumeral(term) || term->outer()->is(Kind::Succ);
  const Operator op = term->outer()->arithmetic();
  return op == Operator::Add || (op == Operator::Multiply && (givesNumeral(operands->left()) ||
                                                              givesNumeral(operands->right())));
}

LinearSum Lineariser::take() {
  LinearSum sum{{}, std::exchange(constant, 0)};
  // A term is newer than its operands, so its multiple is complete when its turn comes.
  while (!pending.empty()) {
    auto next = pending.extract(pending.begin());
    Term term = next.key();
    Integer &multiple = next.mapped();
    if (multiple == 0)
      continue;
    if (!isLinearOperation(term)) {
      sum.summands.push_back({term, std::move(multiple)});
    } else if (givesNumeral(term)) {
      sum.constant += multiple * term->outer()->number();
    } else if (term->outer()->is(Kind::Succ)) {
      sum.constant += multiple;
      add(term->inner(), multiple);
    } else if (term->outer()->arithmetic() == Operator::Add) {
      add(term->inner()->left(), multiple);
      add(term->inner()->right(), multiple);
    } else {
      Term factor = term->inner()->left();
      Term other = term->inner()->right();
      if (!givesNumeral(factor))
        std::swap(factor, other);
      add(other, calculate(Operator::Multiply, multiple, factor->outer()->number()));
    }
  }
  std::reverse(sum.summands.begin(), sum.summands.end());
  return sum;
}

} // namespace excc
