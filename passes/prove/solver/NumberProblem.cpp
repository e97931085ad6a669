#include "passes/prove/solver/NumberProblem.h"

#include "passes/prove/symbolic/Values.h"
#include "runtime/Random.h"
#include "support/Error.h"

#include "llvm/Support/raw_ostream.h"

#include <set>

namespace excc {

Operator operatorOf(Term calculation) {
  Term function = calculation->outer();
  if (function->is(Kind::Arithmetic))
    return function->arithmetic();
  return function->is(Kind::Succ) ? Operator::Add : Operator::Subtract;
}

uint64_t calculateWrapping(Operator op, uint64_t left, uint64_t right, bool &overflowed) {
  uint64_t result = 0;
  switch (op) {
  case Operator::Add:
    overflowed |= __builtin_add_overflow(left, right, &result);
    return result;
  case Operator::Multiply:
    overflowed |= __builtin_mul_overflow(left, right, &result);
    return result;
  case Operator::Subtract:
    return left > right ? left - right : 0;
  case Operator::Divide:
    return right == 0 ? 0 : left / right;
  case Operator::Remainder:
    return right == 0 ? left : left % right;
  case Operator::Equal:
  case Operator::NotEqual:
    return (left == right) == (op == Operator::Equal);
  case Operator::Less:
  case Operator::GreaterOrEqual:
    return (left < right) == (op == Operator::Less);
  case Operator::Greater:
  case Operator::LessOrEqual:
    return (left > right) == (op == Operator::Greater);
  }
  return result;
}

llvm::SmallVector<Term, 3> operandsOf(Term calculation) {
  if (endsIn(calculation, Kind::Arithmetic))
    return calculation->inner()->operands();
  return {calculation->inner()};
}

NumberProblem::NumberProblem(llvm::ArrayRef<Constraint> constraints, size_t calculationsToOpen,
                             const llvm::DenseSet<Term> *visible) {
  auto newerFirst = [](Term one, Term other) { return one->id > other->id; };
  std::set<Term, decltype(newerFirst)> pending;
  for (const Constraint &constraint : constraints)
    pending.insert(constraint.comparison);
  llvm::DenseMap<Term, Node::Form> forms;
  while (!pending.empty()) {
    Term value = pending.extract(pending.begin()).value();
    const bool open = isCalculation(value) && (value->target->isBool() || calculationsToOpen > 0);
    if (visible && !value->target->isBool() && !visible->contains(value)) {
      forms[value] = Node::Variable;
    } else if (open) {
      calculationsToOpen -= value->target->isBool() ? 0 : 1;
      forms[value] = endsIn(value, Kind::Arithmetic) ? Node::Binary : Node::Unary;
      for (Term operand : operandsOf(value))
        pending.insert(operand);
    } else {
      forms[value] = isNumeral(value) ? Node::Numeral : Node::Variable;
      fullyOpened &= !isCalculation(value);
    }
  }

  // Numbered as they are written, so that a shape does not depend on ids.
  llvm::DenseMap<Term, uint32_t> places;
  for (const Constraint &constraint : constraints) {
    llvm::SmallVector<Term, 16> stack{constraint.comparison};
    while (!stack.empty()) {
      Node node{stack.back(), forms[stack.back()]};
      if (node.form == Node::Unary || node.form == Node::Binary) {
        const auto operands = operandsOf(node.origin);
        const auto *missing = llvm::find_if(operands, [&](Term t) { return !places.count(t); });
        if (missing != operands.end()) {
          stack.push_back(*missing);
          continue;
        }
        node.left = places[operands.front()];
        node.right = places[operands.back()];
      } else if (node.form == Node::Variable) {
        node.left = variableCount++;
      }
      places[stack.pop_back_val()] = nodes.size();
      nodes.push_back(node);
    }
    goals.emplace_back(places[constraint.comparison], constraint.outcome);
  }
}

std::string NumberProblem::shape() const {
  std::string text;
  llvm::raw_string_ostream out(text);
  for (const Node &node : nodes)
    out << (node.form == Node::Variable ? 0 : node.origin->outer()->id) << ' ' << node.left << ' '
        << node.right << ';';
  for (const auto &[node, outcome] : goals)
    out << node << (outcome ? '+' : '-');
  return out.str();
}

bool NumberProblem::isLinear() const {
  return llvm::none_of(nodes, [&](const Node &node) {
    if (node.form != Node::Binary || nodes[node.right].form == Node::Numeral)
      return false;
    const Operator op = operatorOf(node.origin);
    return op == Operator::Divide || op == Operator::Remainder ||
           (op == Operator::Multiply && nodes[node.left].form != Node::Numeral);
  });
}

bool NumberProblem::accepts(llvm::ArrayRef<uint64_t> variables,
                            std::vector<uint64_t> &scratch) const {
  bool overflowed = false;
  scratch.clear();
  for (const Node &node : nodes) {
    if (node.form == Node::Variable) {
      scratch.push_back(variables[node.left]);
    } else if (node.form == Node::Numeral) {
      overflowed |= !node.origin->outer()->number().fits_ulong_p();
      scratch.push_back(node.origin->outer()->number().get_ui());
    } else {
      scratch.push_back(calculateWrapping(operatorOf(node.origin), scratch[node.left],
                                          node.form == Node::Unary ? 1 : scratch[node.right],
                                          overflowed));
    }
  }
  return !overflowed && llvm::all_of(goals, [&](const auto &goal) {
    return (scratch[goal.first] != 0) == goal.second;
  });
}

bool NumberProblem::isSolvedBy(llvm::ArrayRef<Natural> variables) const {
  std::vector<Natural> numbers;
  try {
    for (const Node &node : nodes) {
      if (node.form == Node::Variable)
        numbers.push_back(variables[node.left]);
      else if (node.form == Node::Numeral)
        numbers.push_back(node.origin->outer()->number());
      else
        numbers.push_back(calculate(operatorOf(node.origin), numbers[node.left],
                                    node.form == Node::Unary ? 1 : numbers[node.right]));
    }
  } catch (const LimitExceeded &) {
    return false;
  }
  return llvm::all_of(goals,
                      [&](const auto &goal) { return (numbers[goal.first] != 0) == goal.second; });
}

std::optional<std::vector<Natural>> NumberProblem::guess() const {
  std::vector<uint64_t> landmarks{1, 2};
  for (const Node &node : nodes)
    if (node.form == Node::Numeral)
      landmarks.push_back(node.origin->outer()->number().get_ui());
  constexpr unsigned attempts = 96;
  Random random(0);
  std::vector<uint64_t> variables(variableCount);
  std::vector<uint64_t> scratch;
  for (unsigned attempt = 0; attempt < attempts; ++attempt) {
    // Distinct numbers come first: they keep different calls apart.
    for (uint32_t index = 0; index < variableCount; ++index)
      variables[index] = attempt < 2 ? index + attempt
                         : random.oneIn(4)
                             ? random.below(2 * random.pick(landmarks) + 9)
                             : std::max<uint64_t>(random.pick(landmarks) + random.below(3), 1) - 1;
    if (accepts(variables, scratch))
      return std::vector<Natural>(variables.begin(), variables.end());
  }
  return std::nullopt;
}

} // namespace excc
