#include "passes/prove/align/Witness.h"

#include "passes/prove/align/Route.h"
#include "runtime/PackedValues.h"
#include "runtime/Random.h"
#include "support/Error.h"

#include <unordered_map>

namespace excc {
namespace {

/// The second is mostly right, since a model has chosen it.
constexpr unsigned mostRoutes = 4;
/// Each costs a question to the solver.
constexpr size_t mostLastGuards = 8;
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
    const Value answer = seed != 0
                             ? RandomInterpretation(seed).apply(operation, input)
                             : Value::pair(model.apply(operation, input).first(), input.second());
    // A call leaves a world that no other call does, so that it can be told from none.
    const Value world =
        Value::element(signature.world()->type, mixHash(operation.id, input.hash()));
    return Value::pair(answer.first(),
                       writeLocation(signature, answer.second(), signature.world(), world));
  }
  Value some(Type type) override { return model.some(type); }

private:
  const Signature &signature;
  Countermodel &model;
  llvm::DenseMap<const Operation *, std::unordered_map<Value, Value, ValueHash>> tables;
};

class DirectedTest {
public:
  DirectedTest(const Product &product, const CutPoint &failed, const Path &path, RunRefuter refute)
      : product(product), path(path), refute(refute),
        entailment(product.logic, product.cutPoints.front().input(), nullptr),
        route(product, failed, entailment.values) {
    entailment.values.proving = false;
  }

  bool run() {
    if (!route.exists())
      return false;
    Countermodel *guide = nullptr;
    for (unsigned tried = 0; tried < mostRoutes; ++tried) {
      route.follow(guide, path);
      if (Countermodel *model = solve(route.conditions)) {
        product.logic.trace("    a run gets there");
        return confirms(*model);
      }
      guide = route.needed == route.conditions ? nullptr : solve(route.needed);
      if (!guide)
        break;
    }
    product.logic.trace("    no run was found that gets there");
    return route.passesLoop() && (byLastGuards() || inSecondRound());
  }

private:
  /// The path may need more rounds than a route takes. A run does take them, so it is enough to
  /// meet the guards that do not clash with the route.
  bool byLastGuards() {
    route.follow(nullptr, path);
    std::vector<Term> met;
    for (Term guard : llvm::reverse(Guards(route.conditions).take_back(mostLastGuards)))
      if (met.push_back(guard); !solve(met))
        met.pop_back();
    Countermodel *model = solve(met);
    return model && confirms(*model);
  }

  /// The sides may still agree when they first get there.
  bool inSecondRound() {
    if (!route.canReturn())
      return false;
    route.follow(nullptr, path, /*goesRound=*/true);
    Countermodel *model = solve(route.conditions);
    return model && confirms(*model);
  }

  Countermodel *solve(Guards guards) {
    return entailment.countermodel(guards, route.difference.first, route.difference.second);
  }

  bool confirms(Countermodel &model) {
    Playback playback(product.logic.context.signature(), model, route.answers);
    // Under `~`, calls that differ count only if they lead to different ends. Random answers do
    // that, and soon leave any loop.
    playback.seed = coversFinalState(product.goal.relation) ? 0 : mostEndings;
    while (!refute(playback, model.input))
      if (playback.seed-- == 0)
        return false;
    return true;
  }

  const Product &product;
  const Path &path;
  RunRefuter refute;
  Entailment entailment;
  Route route;
};

} // namespace

bool refuteAlong(const Product &product, const CutPoint &failed, const Path &path,
                 RunRefuter refute) {
  try {
    DirectedTest test(product, failed, path, refute);
    return test.run();
  } catch (const LimitExceeded &) {
    // The numbers of this one guess grew too large.
    return false;
  }
}

} // namespace excc
