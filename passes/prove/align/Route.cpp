#include "passes/prove/align/Route.h"

#include "ir/Subterms.h"
#include "support/Stack.h"

namespace excc {

/// How often a route may come back to a cut point, in all. Longer runs are left to testing.
constexpr size_t mostReturns = 1024;

Route::Route(const Product &product, const CutPoint &end, Values &values)
    : entry(product.cutPoints.front()), end(end), values(values), context(values.logic.context) {
  std::vector<const CutPoint *> reached{&end};
  onward.try_emplace(&end);
  for (size_t next = 0; next < reached.size(); ++next) {
    for (const CutPoint *earlier : reached[next]->predecessors) {
      for (const CutPoint::Edge &edge : earlier->edges) {
        if (edge.target != reached[next])
          continue;
        if (onward.count(earlier) == 0)
          reached.push_back(earlier);
        onward[earlier].push_back(&edge);
      }
    }
  }
  if (onward.count(&entry) != 0)
    findDominators();
}

/// They are the cut points of the shortest route that no detour leads past.
void Route::findDominators() {
  llvm::MapVector<const CutPoint *, size_t> shortest;
  for (const CutPoint *at = &entry; shortest.insert({at, shortest.size()}).second && at != &end;)
    at = onward[at].front()->target;
  size_t farthest = 0;
  llvm::DenseSet<const CutPoint *> seen;
  for (const auto &[start, place] : shortest) {
    if (farthest <= place)
      dominators.insert(start);
    for (llvm::SmallVector<const CutPoint *, 8> pending{start}; !pending.empty();) {
      for (const CutPoint::Edge *edge : onward[pending.pop_back_val()]) {
        farthest = std::max(farthest, shortest.lookup(edge->target));
        if (shortest.count(edge->target) == 0 && seen.insert(edge->target).second)
          pending.push_back(edge->target);
      }
    }
  }
}

void Route::follow(Countermodel *guide, const Path &path, bool goesRound) {
  conditions.clear();
  answers.clear();
  visits.clear();
  lifted.clear();
  returns = 0;
  hasArrived = false;
  tuple = values.input();
  for (point = &entry, step = 1; point != &end || std::exchange(goesRound, false);
       ++step, lifted.clear()) {
    values.logic.budget.spend();
    if (dominators.contains(point))
      chosen = nullptr;
    const CutPoint::Edge &edge = choose(guide);
    tuple = lift(edge.tuple);
    visits[point] = {visits[point].first + 1, step};
    point = edge.target;
  }
  hasArrived = true;
  needed.assign(implications.begin(), implications.end());
  for (Term guard : path.guards) {
    conditions.push_back(lift(guard));
    needed.push_back(conditions.back());
  }
  difference.first = lift(path.difference.first);
  difference.second = lift(path.difference.second);
}

bool Route::passesLoop() const {
  return llvm::any_of(onward, [](const auto &each) { return each.first->beginsRound(); });
}

/// The edges of a cut point are the leaves of a decision tree, which this descends.
const CutPoint::Edge &Route::choose(Countermodel *guide) {
  Edges edges = onward[point];
  const auto [count, last] = visits[point];
  returns += count != 0 ? 1 : 0;
  Term yes = values.constant(true);
  Term no = values.constant(false);
  for (size_t depth = 0; depth < edges.front()->guards.size(); ++depth) {
    auto outcomeOf = [&](const CutPoint::Edge *edge) {
      return endsIn(edge->guards[depth]->right(), Kind::Inl);
    };
    Term test = lift(edges.front()->guards[depth]->left());
    bool outcome = outcomeOf(edges.front());
    auto departs = [&](const CutPoint::Edge *edge) { return outcomeOf(edge) != outcome; };
    // The guide knows nothing of a new answer, and might stay in a loop for ever.
    const bool mayStay =
        isInjection(test) ? count <= mostReturns
                          : count == 0 || (returns <= mostReturns && !needsAnswerSince(test, last));
    const bool isChoice = mayStay && llvm::any_of(edges, departs);
    if (isChoice && (guide || isInjection(test)))
      outcome = guide ? guide->evaluate(test).isLeft() : test == yes;
    llvm::erase_if(edges, departs);
    conditions.push_back(context.pair(test, values.constant(outcome)));
    auto whereMet = [&](Term then) {
      return context.ifThenElse(test, outcome ? then : no, outcome ? no : then);
    };
    if (isChoice)
      chosen = whereMet(chosen ? chosen : yes);
    else
      implications.insert(chosen ? context.pair(context.ifThenElse(chosen, whereMet(yes), yes), yes)
                                 : conditions.back());
  }
  return *edges.front();
}

bool Route::needsAnswerSince(Term test, size_t since) const {
  bool found = false;
  forEachSubterm(test, [&](Term part) {
    found |= stepOfAnswer.lookup(part) >= since;
    return !found;
  });
  return found;
}

/// A value of the cut point at hand, in terms of the input of the entry.
Term Route::lift(Term value) {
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
Term Route::answerTo(Term call, Term place) {
  Term &answer = answers[call];
  // Where the sides part, two calls may differ only in how their arguments are written.
  if (answer || hasArrived)
    return answer = answer ? answer : call;
  Term &unknown = unknowns[{point, place, visits[point].first}];
  if (!unknown) {
    Term &function = functions[call->target];
    if (!function)
      function = context.operation(
          context.declareOperation({"answer", context.natType(), call->target, {}, {}, {}}));
    unknown = context.compose(function, context.number(unknowns.size()), values.unit());
  }
  stepOfAnswer[unknown] = step;
  return answer = unknown;
}

} // namespace excc
