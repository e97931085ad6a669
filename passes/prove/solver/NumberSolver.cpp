#include "passes/prove/solver/NumberSolver.h"

#include "passes/prove/solver/Z3.h"

namespace excc {
namespace {

z3::expr encode(Operator op, const z3::expr &left, const z3::expr &right) {
  const z3::expr zero = left.ctx().int_val(0);
  switch (op) {
  case Operator::Add:
    return left + right;
  case Operator::Subtract:
    return z3::ite(left >= right, left - right, zero);
  case Operator::Multiply:
    return left * right;
  case Operator::Divide:
    return z3::ite(right == zero, zero, left / right);
  case Operator::Remainder:
    return z3::ite(right == zero, left, z3::mod(left, right));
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

/// Some of what `product == left * right` implies for natural numbers.
z3::expr mayBeProduct(const z3::expr &product, const z3::expr &left, const z3::expr &right) {
  return z3::ite(
      left == 0 || right == 0, product == 0,
      z3::ite(left == 1, product == right,
              z3::ite(right == 1, product == left, product >= 2 * left && product >= 2 * right)));
}

/// For each node, whether its degree is above `highest`, where such a node counts as a variable.
std::vector<bool> productsAbove(unsigned highest, const NumberProblem &problem) {
  using enum NumberProblem::Node::Form;
  std::vector<unsigned> degrees;
  std::vector<bool> isAbove;
  for (const NumberProblem::Node &node : problem.nodes) {
    unsigned degree = node.form == Variable ? 1 : 0;
    if (node.form == Binary && operatorOf(node.origin) == Operator::Multiply)
      degree = degrees[node.left] + degrees[node.right];
    else if (node.form == Binary)
      degree = std::max(degrees[node.left], degrees[node.right]);
    else if (node.form == Unary)
      degree = degrees[node.left];
    isAbove.push_back(degree > highest);
    degrees.push_back(isAbove.back() ? 1 : degree);
  }
  return isAbove;
}

/// On a polynomial of a high degree, Z3 may heed neither its limit on work nor that on time. Then
/// every product of unknowns is replaced.
std::vector<bool> productsToRelax(const NumberProblem &problem) {
  constexpr unsigned highestDegree = 32;
  const std::vector<bool> tooHigh = productsAbove(highestDegree, problem);
  return llvm::is_contained(tooHigh, true) ? productsAbove(1, problem) : tooHigh;
}

} // namespace

struct NumberSolver::Session {
  Z3Context owner;
  z3::context &context = *owner;
  z3::solver solver{context, z3::solver::simple()};
  /// As last set.
  std::optional<unsigned> effort;
  std::chrono::milliseconds time{};
  /// Whether the last problem had a product replaced by an unknown, so that a solution may be none.
  bool isRelaxed = false;

  /// Asserts each goal under a switch of its own, and returns the switches.
  z3::expr_vector add(const NumberProblem &problem, z3::expr_vector &variables) {
    using Node = NumberProblem::Node;
    std::vector<z3::expr> encoded;
    const std::vector<bool> isUnknown = productsToRelax(problem);
    isRelaxed = llvm::is_contained(isUnknown, true);
    for (const Node &node : problem.nodes) {
      if (isUnknown[encoded.size()]) {
        const auto [one, other] = std::minmax(node.left, node.right);
        encoded.push_back(
            context.int_const(("p" + std::to_string(one) + "_" + std::to_string(other)).c_str()));
        solver.add(mayBeProduct(encoded.back(), encoded[node.left], encoded[node.right]));
      } else if (node.form == Node::Variable) {
        encoded.push_back(context.int_const(("x" + std::to_string(node.left)).c_str()));
        variables.push_back(encoded.back());
        solver.add(encoded.back() >= 0);
      } else if (node.form == Node::Numeral) {
        encoded.push_back(context.int_val(node.origin->outer()->number().get_str().c_str()));
      } else {
        encoded.push_back(
            encode(operatorOf(node.origin), encoded[node.left],
                   node.form == Node::Unary ? context.int_val(1) : encoded[node.right]));
      }
    }
    z3::expr_vector switches(context);
    for (const auto &[node, outcome] : problem.goals) {
      switches.push_back(context.constant(context.int_symbol(static_cast<int>(switches.size())),
                                          context.bool_sort()));
      solver.add(z3::implies(switches.back(), outcome ? encoded[node] : !encoded[node]));
    }
    return switches;
  }
};

NumberSolver::NumberSolver(Budget &budget) : budget(budget) {}
NumberSolver::~NumberSolver() = default;

const NumberAnswer &NumberSolver::solve(const NumberProblem &problem) {
  budget.spend(problem.nodes.size());
  auto [entry, isNew] = answers.try_emplace(problem.shape());
  if (!isNew)
    return entry->second;
  if (std::optional<std::vector<Natural>> guessed = problem.guess())
    return entry->second = {NumberAnswer::Solvable, std::move(*guessed), {}};
  try {
    entry->second = ask(problem);
  } catch (const z3::exception &) {
    // Z3 ran out of something. Its state is then not to be relied on.
    session.reset();
  }
  budget.check();
  return entry->second;
}

NumberAnswer NumberSolver::ask(const NumberProblem &problem) {
  // Linear problems are always decided. The others get a fixed effort, and a time as a backstop,
  // because Z3 does not count all the work that it does on them.
  constexpr unsigned nonLinearEffort = 400'000;
  constexpr std::chrono::milliseconds nonLinearTime(2000);
  if (!session)
    session = std::make_unique<Session>();
  z3::solver &solver = session->solver;
  const unsigned effort = problem.isLinear() ? 0 : nonLinearEffort;
  std::optional<std::chrono::milliseconds> time = budget.timeLeft();
  if (effort != 0)
    time = std::min(time.value_or(nonLinearTime), nonLinearTime);
  // Setting limits takes longer than most questions, so the time may be a little out of date.
  constexpr std::chrono::milliseconds slack(50);
  if (session->effort != effort || (time && *time + slack < session->time)) {
    session->effort = effort;
    session->time = time.value_or(std::chrono::milliseconds::max());
    z3::params limits(session->context);
    // Else Z3 takes the signal for itself.
    limits.set("ctrl_c", false);
    limits.set("rlimit", effort);
    limits.set("timeout", time ? static_cast<unsigned>(std::min<int64_t>(time->count(), INT32_MAX))
                               : UINT_MAX);
    solver.set(limits);
  }

  solver.push();
  z3::expr_vector variables(session->context);
  const z3::check_result result = solver.check(session->add(problem, variables));
  NumberAnswer answer;
  if (result == z3::sat) {
    answer.result = NumberAnswer::Solvable;
    const z3::model model = solver.get_model();
    for (const z3::expr &variable : variables)
      answer.solution.emplace_back(model.eval(variable, true).get_decimal_string(0));
    if (session->isRelaxed && !problem.isSolvedBy(answer.solution))
      answer = {};
  } else if (result == z3::unsat) {
    answer.result = NumberAnswer::Unsolvable;
    for (const z3::expr &used : solver.unsat_core())
      answer.core.push_back(used.decl().name().to_int());
    llvm::sort(answer.core);
  }
  solver.pop();
  return answer;
}

} // namespace excc
