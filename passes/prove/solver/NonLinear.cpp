#include "passes/prove/solver/NonLinear.h"

#include "ir/Packing.h"
#include "passes/prove/solver/Z3.h"
#include "support/Stack.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

#include <set>

namespace excc::smt {
namespace {

/// A comparison that is given to Z3.
struct Premise {
  Term test;
  bool outcome;
  Literal literal;
};

/// Some of what `product == left * right` implies for natural numbers.
z3::expr mayBeProduct(const z3::expr &product, const z3::expr &left, const z3::expr &right) {
  return z3::ite(
      left == 0 || right == 0, product == 0,
      z3::ite(left == 1, product == right,
              z3::ite(right == 1, product == left, product >= 2 * left && product >= 2 * right)));
}

using Terms = llvm::DenseSet<Term>;

/// The operations that lie within non-linear ones by more than one way. What they are seldom
/// matters, and the question is easier with variables in their place.
Terms sharedOperands(llvm::ArrayRef<Premise> premises) {
  llvm::DenseSet<std::pair<Term, unsigned>> seen;
  Terms shared;
  auto visit = [&](auto &self, Term value, bool isOperand) -> void {
    if (!endsIn(value, Kind::Arithmetic))
      return;
    if (seen.insert({value, isOperand}).second)
      for (Term operand : value->inner()->operands())
        withStack([&] { self(self, operand, isOperand || isNonLinear(value)); });
    else if (isOperand && !isLinearOperation(value))
      shared.insert(value);
  };
  for (const Premise &premise : premises)
    visit(visit, premise.test, false);
  return shared;
}

class Translation {
public:
  /// With `relaxes`, a product of unknowns is one more unknown.
  Translation(z3::solver &solver, const Terms &hidden, bool relaxes)
      : solver(solver), hidden(hidden), relaxes(relaxes) {}

  llvm::MapVector<Term, z3::expr> unknowns;

  z3::expr of(Term value) {
    if (const auto found = known.find(value); found != known.end())
      return found->second;
    return known.try_emplace(value, withStack([&] { return translate(value); })).first->second;
  }

private:
  z3::expr translate(Term value) {
    z3::context &context = solver.ctx();
    if (isNumeral(value))
      return context.int_val(value->outer()->number().get_str().c_str());
    if (!endsIn(value, Kind::Arithmetic) || hidden.contains(value)) {
      const z3::expr unknown = context.int_const(("x" + std::to_string(unknowns.size())).c_str());
      solver.add(unknown >= 0);
      return unknowns.insert({value, unknown}).first->second;
    }
    const z3::expr left = of(value->inner()->left());
    const z3::expr right = of(value->inner()->right());
    if (!relaxes || !isOperation(value, Operator::Multiply) || isLinearOperation(value))
      return encodeOperator(value->outer()->arithmetic(), left, right);
    const auto [one, other] = std::minmax({left.id(), right.id()});
    z3::expr product =
        context.int_const(("p" + std::to_string(one) + "_" + std::to_string(other)).c_str());
    solver.add(mayBeProduct(product, left, right));
    return product;
  }

  z3::solver &solver;
  const Terms &hidden;
  bool relaxes;
  llvm::DenseMap<Term, z3::expr> known;
};

/// On a polynomial of a high degree, Z3 may heed neither its limit on work nor that on time.
bool hasHighDegree(llvm::ArrayRef<Premise> premises, const Terms &hidden) {
  constexpr unsigned highest = 32;
  llvm::DenseMap<Term, unsigned> degrees;
  auto degreeOf = [&](auto &self, Term value) -> unsigned {
    auto below = [&](Term part) { return withStack([&] { return self(self, part); }); };
    if (const auto found = degrees.find(value); found != degrees.end())
      return found->second;
    unsigned degree = isNumeral(value) ? 0 : 1;
    if (value->is(Kind::If)) {
      degree = std::max(below(value->whenTrue()), below(value->whenFalse()));
    } else if (endsIn(value, Kind::Arithmetic) && !hidden.contains(value)) {
      const unsigned left = below(value->inner()->left());
      const unsigned right = below(value->inner()->right());
      degree = isOperation(value, Operator::Multiply) ? left + right : std::max(left, right);
    }
    return degrees[value] = std::min(degree, highest + 1);
  };
  return llvm::any_of(premises,
                      [&](const Premise &one) { return degreeOf(degreeOf, one.test) > highest; });
}

/// The kernel trusts only facts about a tuple of numbers, so this states one and applies it.
Theorem trust(Encoding &encoding, llvm::ArrayRef<Premise> premises, const Terms &hidden) {
  auto isShown = [&](Term value) {
    return endsIn(value, Kind::Arithmetic) && !hidden.contains(value);
  };
  Logic &logic = encoding.values.logic;
  Context &context = logic.context;
  llvm::SetVector<Term> parts;
  auto collect = [&](auto &self, Term value) -> void {
    if (parts.contains(value))
      return;
    if (isShown(value))
      for (Term operand : value->inner()->operands())
        withStack([&] { self(self, operand); });
    parts.insert(value);
  };
  for (const Premise &premise : premises)
    collect(collect, premise.test);
  std::vector<Term> unknowns;
  llvm::copy_if(parts, std::back_inserter(unknowns),
                [&](Term part) { return !isNumeral(part) && !isShown(part); });
  Term tuple = foldPacked(
      llvm::ArrayRef<Term>(unknowns), [](Term unknown) { return unknown; },
      [&](Term left, Term right) { return context.pair(left, right); });

  Values numbers(logic, tuple->target);
  llvm::DenseMap<Term, Term> general;
  size_t count = 0;
  for (Term part : parts) {
    Term image = numbers.input();
    if (isNumeral(part))
      image = context.compose(part->outer(), numbers.unit());
    else if (isShown(part))
      image = operate(context, part->outer()->arithmetic(), general.lookup(part->inner()->left()),
                      general.lookup(part->inner()->right()));
    else
      for (bool onLeft : packedPath(count++, unknowns.size()))
        image = numbers.component(image, onLeft);
    general[part] = image;
  }
  std::vector<Term> guards;
  for (const Premise &premise : premises)
    guards.push_back(context.pair(general[premise.test], numbers.constant(premise.outcome)));
  return encoding.values.instantiate(logic.kernel.trust(guards), tuple);
}

void setLimits(z3::solver &solver, const Budget &budget) {
  // A fixed effort, and a time as a backstop, because Z3 does not count all the work that it does.
  constexpr unsigned effort = 400'000;
  constexpr std::chrono::milliseconds longest(2000);
  z3::params limits(solver.ctx());
  // Else Z3 takes the signal for itself.
  limits.set("ctrl_c", false);
  limits.set("rlimit", effort);
  limits.set("timeout",
             static_cast<unsigned>(std::min(budget.timeLeft().value_or(longest), longest).count()));
  solver.set(limits);
}

} // namespace

struct NonLinear::Session {
  // Making a solver and setting its limits take longer than most questions.
  explicit Session(Budget &budget) : budget(budget) {
    setLimits(solver, budget);
    solver.push();
  }

  /// If there is no solution, `core` gets some premises that already have none.
  Feasibility ask(llvm::ArrayRef<Premise> premises, const Terms &hidden, Solution &solution,
                  std::vector<Premise> &core) {
    solver.pop();
    solver.push();
    Translation translation(solver, hidden, hasHighDegree(premises, hidden));
    z3::expr_vector switches(*context);
    for (const Premise &premise : premises) {
      switches.push_back(context->constant(context->int_symbol(static_cast<int>(switches.size())),
                                           context->bool_sort()));
      const z3::expr test = translation.of(premise.test);
      solver.add(z3::implies(switches.back(), premise.outcome ? test : !test));
    }
    const z3::expr question = z3::mk_and(solver.assertions());
    if (!refuted.contains(question.id())) {
      // An easy question takes Z3 about as long as this many steps of a proof.
      constexpr uint64_t workPerQuestion = 10'000;
      budget.spend(workPerQuestion);
      const z3::check_result result = solver.check(switches);
      budget.check();
      if (result == z3::unknown)
        return Feasibility::Undecided;
      if (result == z3::sat) {
        const z3::model model = solver.get_model();
        for (const auto &[unknown, constant] : translation.unknowns)
          solution.numbers[unknown] = Natural(model.eval(constant, true).get_decimal_string(0));
        return Feasibility::Feasible;
      }
      kept.push_back(question);
      for (const z3::expr &used : solver.unsat_core())
        refuted[question.id()].insert(used.decl().name().to_int());
    }
    for (int place : refuted[question.id()])
      core.push_back(premises[place]);
    return Feasibility::Infeasible;
  }

  Budget &budget;
  Z3Context context;
  z3::solver solver{*context, z3::solver::simple()};
  /// The core of each question with no solution. Unknowns are named in the order in which they
  /// occur, so the same question about other numbers has the same id, as long as it is kept.
  std::map<unsigned, std::set<int>> refuted;
  z3::expr_vector kept{*context};
};

NonLinear::NonLinear() = default;
NonLinear::~NonLinear() = default;

Feasibility NonLinear::solve(Encoding &encoding, const Cube &cube, Solution &solution) {
  Budget &budget = encoding.values.logic.budget;
  std::vector<Premise> premises;
  for (Literal literal : cube.literals)
    if (encoding.atom(literal).comparison)
      premises.push_back({encoding.atom(literal).test, literal > 0, literal});
  if (!session)
    session = std::make_unique<Session>(budget);
  Terms hidden = sharedOperands(premises);
  std::vector<Premise> core;
  try {
    if (Solution unused;
        hidden.empty() || session->ask(premises, hidden, unused, core) != Feasibility::Infeasible) {
      hidden.clear();
      if (const Feasibility exact = session->ask(premises, hidden, solution, core);
          exact != Feasibility::Infeasible)
        return exact;
    }
  } catch (const z3::exception &) {
    // Z3 ran out of something. Its state is then not to be relied on.
    session.reset();
    return Feasibility::Undecided;
  }
  llvm::SmallVector<Literal, 8> literals;
  for (const Premise &premise : core)
    literals.push_back(premise.literal);
  encoding.forbid(literals, [&encoding, core, hidden] { return trust(encoding, core, hidden); });
  return Feasibility::Infeasible;
}

} // namespace excc::smt
