#include "passes/prove/align/Witness.h"

#include "ir/Subterms.h"
#include "runtime/PackedValues.h"
#include "runtime/Random.h"
#include "support/Error.h"
#include "support/Stack.h"

#include "llvm/ADT/MapVector.h"

#include <unordered_map>

namespace excc {
namespace {

/// The second is mostly right. Each further one learns of all that barred the one before.
constexpr unsigned mostRoutes = 8;
/// How often a route may come back to a cut point, in all. Longer runs are left to testing.
constexpr size_t mostReturns = 1024;
/// Of the random ways in which a run may go on, once the sides have parted.
constexpr uint64_t mostEndings = 8;

/// Gives the answers of a model to the calls of a route, and makes up the others.
class Playback final : public Interpretation {
public:
  Playback(const Signature &signature, Countermodel &model,
           const llvm::MapVector<Term, Term> &answers)
      : signature(signature), model(model) {
    for (const auto &[call, answer] : answers)
      tables[call->outer()->operation()].try_emplace(model.evaluate(call->inner()),
                                                     model.evaluate(answer));
  }

  /// Zero for the plainest answers.
  uint64_t seed = 0;

  Value apply(const Operation &operation, const Value &input) override {
    if (!operation.writesWorld())
      return model.apply(operation, input);
    if (const auto known = tables[&operation].find(input); known != tables[&operation].end())
      return known->second;
    const Value answer = seed != 0 ? RandomInterpretation(seed).apply(operation, input)
                                   : Value::pair(model.apply(operation, input).first(), input.second());
    // A call leaves a world that no other call does, so that it can be told from none.
    const Value world = Value::element(signature.world()->type, mixHash(operation.id, input.hash()));
    return Value::pair(answer.first(),
                       writeLocation(signature, answer.second(), signature.world(), world));
  }
  Value some(Type type) override { return model.some(type); }

private:
  const Signature &signature;
  Countermodel &model;
  llvm::DenseMap<const Operation *, std::unordered_map<Value, Value, ValueHash>> tables;
};

class Route {
public:
  Route(const Product &product, const CutPoint &failed, Values &values)
      : entry(product.cutPoints.front()), failed(failed), values(values),
        context(values.logic.context) {
    std::vector<const CutPoint *> reached{&failed};
    onward.try_emplace(&failed);
    for (size_t next = 0; next < reached.size(); ++next)
      for (const CutPoint *earlier : reached[next]->predecessors)
        for (const CutPoint::Edge &edge : earlier->edges)
          if (edge.target == reached[next]) {
            if (onward.count(earlier) == 0)
              reached.push_back(earlier);
            onward[earlier].push_back(&edge);
          }
  }

  bool exists() const { return onward.count(&entry) != 0; }

  /// Goes the way that `guide` does where there is a choice, or else the shortest, and then takes
  /// `path`.
  void follow(Countermodel *guide, const Path &path) {
    conditions.clear();
    answers.clear();
    visits.clear();
    returns = 0;
    tuple = values.input();
    for (point = &entry, step = 1; point != &failed; ++step) {
      values.logic.budget.spend();
      lifted.clear();
      const CutPoint::Edge &edge = choose(guide);
      tuple = lift(edge.tuple);
      visits[point] = {visits[point].count + 1, step};
      point = edge.target;
    }
    lifted.clear();
    needed = learned;
    for (Term guard : path.guards) {
      conditions.push_back(lift(guard));
      needed.push_back(conditions.back());
    }
    difference.first = lift(path.difference.first);
    difference.second = lift(path.difference.second);
  }

  // All in terms of the input of the programs.
  std::vector<Term> conditions;
  /// The guards of the path, and those that a guide has broken where it had no choice.
  std::vector<Term> needed;
  std::pair<Term, Term> difference;
  /// For each call that writes the outside world, what stands for its result.
  llvm::MapVector<Term, Term> answers;

private:
  using Edges = llvm::SmallVector<const CutPoint::Edge *, 2>;

  /// The edges of a cut point are the leaves of a decision tree, which this descends.
  const CutPoint::Edge &choose(Countermodel *guide) {
    Edges edges = onward[point];
    const size_t lastVisit = visits[point].step;
    returns += lastVisit != 0 ? 1 : 0;
    for (size_t depth = 0; depth < edges.front()->guards.size(); ++depth) {
      Term guard = edges.front()->guards[depth];
      auto agrees = [&](const CutPoint::Edge *edge) { return edge->guards[depth] == guard; };
      Term test = lift(guard->left());
      // The guide knows nothing of a new answer, and might stay in a loop for ever.
      const bool isChoice = !llvm::all_of(edges, agrees) && returns <= mostReturns &&
                            (lastVisit == 0 || !needsAnswerSince(test, lastVisit));
      const bool nearest = endsIn(guard->right(), Kind::Inl);
      const bool guided = guide               ? guide->evaluate(test).isLeft()
                          : isInjection(test) ? test == values.constant(true)
                                              : nearest;
      const bool outcome = isChoice ? guided : nearest;
      llvm::erase_if(edges, [&](const CutPoint::Edge *edge) {
        return agrees(edge) != (outcome == nearest);
      });
      conditions.push_back(context.pair(test, values.constant(outcome)));
      if (outcome != guided)
        learned.push_back(conditions.back());
    }
    return *edges.front();
  }

  bool needsAnswerSince(Term test, size_t since) const {
    bool found = false;
    forEachSubterm(test, [&](Term part) {
      found |= madeAt.lookup(part) >= since;
      return !found;
    });
    return found;
  }

  /// A value of the cut point at hand, in terms of the input of the programs.
  Term lift(Term value) {
    if (value->is(Kind::Id))
      return tuple;
    if (value->is(Kind::Terminal))
      return values.unit();
    if (Term known = lifted.lookup(value))
      return known;
    Term result = withStack([&] {
      if (value->is(Kind::Compose)) {
        Term applied = values.apply(value->outer(), lift(value->inner())).value;
        return changesWorld(value) ? answerTo(applied, value) : applied;
      }
      llvm::SmallVector<Term, 3> operands = value->operands();
      for (Term &operand : operands)
        operand = lift(operand);
      if (value->is(Kind::If) && isInjection(operands[0]))
        return operands[operands[0] == values.constant(true) ? 1 : 2];
      return context.withOperands(value, operands);
    });
    return lifted[value] = result;
  }

  /// An unknown, where the call would hold all those before it. A call at one place gets the same
  /// unknown on every route, so a model of one route can guide the next.
  Term answerTo(Term call, Term place) {
    Term &answer = answers[call];
    // Where the sides part, two calls may differ only in how their arguments are written.
    if (answer || point == &failed)
      return answer = answer ? answer : call;
    Term &unknown = unknowns[{point, place, visits[point].count}];
    if (!unknown) {
      Term &table = tables[call->target];
      if (!table)
        table = context.operation(
            context.declareOperation({"answer", context.natType(), call->target, {}, {}, {}}));
      unknown = context.compose(table, context.number(unknowns.size()), values.unit());
    }
    madeAt[unknown] = step;
    return answer = unknown;
  }

  const CutPoint &entry;
  const CutPoint &failed;
  Values &values;
  Context &context;
  /// The edges after which `failed` can still be reached, the nearest to it first.
  llvm::DenseMap<const CutPoint *, Edges> onward;
  llvm::DenseMap<std::tuple<const CutPoint *, Term, size_t>, Term> unknowns;
  /// For each type, an unknown function from numbers.
  llvm::DenseMap<Type, Term> tables;
  std::vector<Term> learned;

  // Of the route so far.
  const CutPoint *point = nullptr;
  Term tuple = nullptr;
  size_t step = 0;
  size_t returns = 0;
  struct Visits {
    size_t count = 0;
    size_t step = 0;
  };
  llvm::DenseMap<const CutPoint *, Visits> visits;
  llvm::DenseMap<Term, size_t> madeAt;
  llvm::DenseMap<Term, Term> lifted;
};

} // namespace

bool refuteAlong(const Product &product, const CutPoint &failed, const Path &path,
                 llvm::function_ref<bool(Interpretation &, const Value &input)> refute) {
  Logic &logic = product.logic;
  Entailment entailment(logic, product.cutPoints.front().input(), nullptr);
  entailment.values.proving = false;
  Route route(product, failed, entailment.values);
  auto solve = [&](Guards guards) {
    return entailment.countermodel(guards, route.difference.first, route.difference.second);
  };
  auto confirms = [&](Countermodel &model) {
    Playback playback(logic.context.signature(), model, route.answers);
    // Under `~`, calls that differ count only if they lead to different ends.
    const uint64_t endings = coversFinalState(product.goal.relation) ? 1 : mostEndings;
    for (; playback.seed < endings; ++playback.seed)
      if (refute(playback, model.input))
        return true;
    return false;
  };
  Countermodel *guide = nullptr;
  try {
    for (unsigned tried = 0; tried < mostRoutes && route.exists(); ++tried) {
      route.follow(guide, path);
      if (Countermodel *model = solve(route.conditions)) {
        logic.trace("    a run gets there");
        return confirms(*model);
      }
      if (guide = solve(route.needed); !guide)
        break;
      // Its input alone may be enough, even for a run that is too long to be a route.
      if (confirms(*guide))
        return true;
    }
  } catch (const LimitExceeded &) {
    // The numbers of this one guess grew too large.
    return false;
  }
  logic.trace("    no run was found that gets there");
  return false;
}

} // namespace excc
