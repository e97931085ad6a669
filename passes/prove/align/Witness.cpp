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

/// Of the answers that are tried in one segment: the plainest, and then random ones.
constexpr unsigned mostAttempts = 16;

/// Evaluates symbolic values, each shared part once.
class Concretiser {
public:
  using Hook = llvm::function_ref<void(Term call)>;

  Concretiser(const Signature &signature, Interpretation &interpretation, Value input,
              Hook beforeCall = nullptr)
      : evaluator(signature, interpretation), input(std::move(input)), beforeCall(beforeCall) {}

  Value of(Term value) {
    if (auto found = known.find(value); found != known.end())
      return found->second;
    Value result = withStack([&] { return evaluate(value); });
    return known[value] = result;
  }
  bool meets(Guards guards) {
    return llvm::all_of(guards,
                        [&](Term guard) { return of(guard->left()) == of(guard->right()); });
  }

private:
  Value evaluate(Term value) {
    if (value->is(Kind::If))
      return of(of(value->condition()).isLeft() ? value->whenTrue() : value->whenFalse());
    if (value->is(Kind::Pair)) {
      Value first = of(value->left());
      return Value::pair(first, of(value->right()));
    }
    if (!value->is(Kind::Compose))
      return value->is(Kind::Id) ? input : Value();
    const Value operand = of(value->inner());
    if (beforeCall && isCall(value) && !endsIn(value, Kind::Some))
      beforeCall(value);
    return evaluator.evaluate(value->outer(), {{operand}, {}}).outcome.value;
  }

  Evaluator evaluator;
  Value input;
  Hook beforeCall;
  llvm::DenseMap<Term, Value> known;
};

/// A part of an unknown, as projections and Observers select it, and what it is to be.
using Demand = std::pair<Term, Value>;

/// `whole`, the value of an unknown, with the part that a demand is about replaced.
Value meeting(const Demand &demand, const Value &whole) {
  llvm::SmallVector<Term, 8> selectors;
  for (Term part = demand.first; part != originOf(demand.first); part = part->inner())
    selectors.push_back(part->outer());
  auto replace = [&](auto &self, const Value &old, size_t depth) -> Value {
    if (depth == 0)
      return demand.second;
    Term selector = selectors[depth - 1];
    auto within = [&](const Value &part) {
      return withStack([&] { return self(self, part, depth - 1); });
    };
    if (selector->is(Kind::First))
      return Value::pair(within(old.first()), old.second());
    if (selector->is(Kind::Second))
      return Value::pair(old.first(), within(old.second()));
    const Observer observer = observerKind(selector);
    if (observer == Observer::IsLeft || old.isLeft() != (observer == Observer::Left))
      return old;
    return old.isLeft() ? Value::left(within(old.payload())) : Value::right(within(old.payload()));
  };
  return replace(replace, whole, selectors.size());
}

/// Makes its answers up as it is asked, and can take the latest back.
class Improvisation final : public Interpretation {
public:
  Improvisation(const Signature &signature, Interpretation &model)
      : signature(signature), model(model) {}

  /// The answer to the next question, if that is new.
  std::optional<Value> dictated;
  /// On that answer.
  std::vector<Demand> demands;
  /// Zero for the plainest answers.
  uint64_t seed = 0;

  Value apply(const Operation &operation, const Value &input) override {
    const std::optional<Value> wanted = std::exchange(dictated, std::nullopt);
    const std::vector<Demand> asked = std::exchange(demands, {});
    const auto [entry, isNew] = tables[&operation].try_emplace(input);
    if (!isNew)
      return entry->second;
    recent.emplace_back(&operation, input);
    Value answer = wanted ? *wanted : invent(operation, input);
    for (const Demand &demand : asked)
      answer = meeting(demand, answer);
    // A call leaves a world that no other call does, so that it can be told from none.
    if (operation.writesWorld())
      answer = Value::pair(answer.first(),
                           writeLocation(signature, answer.second(), signature.world(),
                                         Value::element(signature.world()->type, --nextWorld)));
    return entry->second = answer;
  }
  Value some(Type type) override { return model.some(type); }

  void keepAnswers() { recent.clear(); }
  void takeAnswersBack() {
    for (const auto &[operation, input] : std::exchange(recent, {}))
      tables[operation].erase(input);
  }

private:
  Value invent(const Operation &operation, const Value &input) {
    // The failing segment may ask the same of a pure operation, and needs the model's answer.
    if (seed > (operation.isPure() ? mostAttempts / 2 : 0))
      return RandomInterpretation(seed).apply(operation, input);
    if (!operation.writesWorld() || !operation.target->inhabited)
      return model.apply(operation, input);
    const Value result = defaults.of(operation.target);
    return Value::pair(operation.throws.empty() ? result : Value::left(result), input.second());
  }

  const Signature &signature;
  Interpretation &model;
  uint64_t nextWorld = UINT32_MAX;
  DefaultValues defaults;
  llvm::DenseMap<const Operation *, std::unordered_map<Value, Value, ValueHash>> tables;
  std::vector<std::pair<const Operation *, Value>> recent;
};

class DirectedTest {
public:
  DirectedTest(const Product &product, const CutPoint &failed, const Path &path,
               Countermodel &model)
      : product(product), signature(product.logic.context.signature()), failed(failed), path(path),
        local(signature, model, model.input), answers(signature, model) {
    traceBack();
    if (const auto entry = wanted.find(&product.cutPoints.front()); entry != wanted.end()) {
      input = defaultValue(entry->first->input());
      for (const Demand &demand : entry->second)
        input = meeting(demand, *input);
    }
  }

  void walk() {
    const CutPoint *point = &product.cutPoints.front();
    Value tuple = *input;
    // The plainest answers may lead round a loop, and never out of it.
    for (size_t steps = 0; point && point != &failed && steps < 64 * wanted.size(); ++steps)
      point = step(*point, tuple, steps > 2 * wanted.size() ? steps : 0);
    answers.seed = 0;
    product.logic.trace(point == &failed ? "    a run gets there"
                                         : "    no run was found that gets there");
    if (point != &failed)
      return;
    auto dictate = [&](Term call) { answers.dictated = local.of(call); };
    Concretiser actual(signature, answers, tuple, dictate);
    for (Term guard : path.guards)
      actual.of(guard);
    actual.of(path.difference.first);
    actual.of(path.difference.second);
  }

  const Product &product;
  const Signature &signature;
  const CutPoint &failed;
  const Path &path;
  Concretiser local;
  Improvisation answers;
  /// Nothing if the failing cut point can no longer be reached.
  std::optional<Value> input;

private:
  /// Breadth first, so each cut point is asked for what the shortest way on from it needs.
  void traceBack() {
    wanted[&failed] = demandsOfPath();
    std::vector<const CutPoint *> reached{&failed};
    for (size_t next = 0; next < reached.size(); ++next) {
      for (const CutPoint *earlier : reached[next]->predecessors) {
        for (const CutPoint::Edge &edge : earlier->edges) {
          if (edge.target != reached[next] || wanted.count(earlier) != 0)
            continue;
          std::vector<Demand> demands = sidesTaken(edge);
          llvm::append_range(demands, demandsBefore(edge));
          llvm::erase_if(demands,
                         [](const Demand &each) { return !originOf(each.first)->is(Kind::Id); });
          wanted[earlier] = std::move(demands);
          reached.push_back(earlier);
        }
      }
    }
  }

  /// Only the variables that the failing path depends on. The others stay plain.
  std::vector<Demand> demandsOfPath() {
    std::vector<Term> roots(path.guards.begin(), path.guards.end());
    roots.insert(roots.end(), {path.difference.first, path.difference.second});
    std::vector<Demand> demands;
    forEachSubterm(roots, [&](Term part) {
      const bool isVariable =
          part->source == failed.input() && originOf(part)->is(Kind::Id) &&
          (part->is(Kind::Id) || observerKind(part->outer()) != Observer::IsLeft);
      if (isVariable)
        demands.emplace_back(part, local.of(part));
      return !isVariable;
    });
    return demands;
  }

  /// That each sum on which `edge` branches is on the side that it takes.
  static std::vector<Demand> sidesTaken(const CutPoint::Edge &edge) {
    std::vector<Demand> demands;
    for (Term guard : edge.guards) {
      Term test = guard->left();
      if (!test->is(Kind::Compose) || observerKind(test->outer()) != Observer::IsLeft)
        continue;
      Type sum = test->inner()->target;
      demands.emplace_back(test->inner(), endsIn(guard->right(), Kind::Inl)
                                              ? Value::left(defaultValue(sum->left))
                                              : Value::right(defaultValue(sum->right)));
    }
    return demands;
  }

  /// What is wanted at the end of `edge`, as far as it is a part of its input or of an answer.
  std::vector<Demand> demandsBefore(const CutPoint::Edge &edge) {
    Values values(product.logic, edge.tuple->source);
    values.proving = false;
    std::vector<Demand> pending;
    for (const auto &[variable, value] : wanted[edge.target])
      pending.emplace_back(values.apply(variable, edge.tuple).value, value);
    llvm::MapVector<Term, Value> demands;
    while (!pending.empty()) {
      const auto [term, value] = pending.back();
      pending.pop_back();
      if (term->is(Kind::Pair))
        pending.insert(pending.end(),
                       {{term->left(), value.first()}, {term->right(), value.second()}});
      else if (originOf(term)->is(Kind::Id) || isCall(originOf(term)))
        demands.insert({term, value});
    }
    return {demands.begin(), demands.end()};
  }

  /// Takes an edge from which the failing cut point can be reached. Null if no answers do.
  const CutPoint *step(const CutPoint &point, Value &tuple, uint64_t firstSeed) {
    auto edges = llvm::make_filter_range(
        point.edges, [&](const CutPoint::Edge &edge) { return wanted.count(edge.target) != 0; });
    for (unsigned attempt = 0; attempt < mostAttempts; ++attempt) {
      answers.seed = firstSeed + attempt;
      for (const CutPoint::Edge &edge : edges) {
        // A demand is only a guess, and may be what bars the way.
        const std::vector<Demand> demands =
            attempt % 2 == 0 ? demandsBefore(edge) : std::vector<Demand>();
        auto demand = [&](Term call) {
          llvm::copy_if(demands, std::back_inserter(answers.demands),
                        [&](const Demand &each) { return originOf(each.first) == call; });
        };
        if (takes(edge, tuple, demand))
          return edge.target;
      }
    }
    // The way on needs answers that chance does not give.
    Entailment entailment(product.logic, point.input(), nullptr);
    for (const CutPoint::Edge &edge : edges) {
      if (Countermodel *model = entailment.countermodel(
              edge.guards, entailment.values.constant(true), entailment.values.constant(false))) {
        Concretiser solved(signature, *model, model->input);
        if (takes(edge, tuple, [&](Term call) { answers.dictated = solved.of(call); }))
          return edge.target;
      }
    }
    return nullptr;
  }

  bool takes(const CutPoint::Edge &edge, Value &tuple, Concretiser::Hook beforeCall) {
    product.logic.budget.spend();
    Concretiser values(signature, answers, tuple, beforeCall);
    if (!values.meets(edge.guards)) {
      answers.takeAnswersBack();
      return false;
    }
    tuple = values.of(edge.tuple);
    answers.keepAnswers();
    return true;
  }

  /// For each cut point that leads to the failing one, what its variables are to be.
  llvm::DenseMap<const CutPoint *, std::vector<Demand>> wanted;
};

} // namespace

bool refuteAlong(const Product &product, const CutPoint &failed, const Path &path,
                 Countermodel &model,
                 llvm::function_ref<bool(Interpretation &, const Value &input)> refute) {
  DirectedTest test(product, failed, path, model);
  if (!test.input)
    return false;
  try {
    test.walk();
  } catch (const LimitExceeded &) {
    // The numbers of this one guess grew too large.
    return false;
  }
  // Under `~`, calls that differ count only if they lead to different ends. Random answers do that.
  const unsigned attempts = coversFinalState(product.goal.relation) ? 1 : mostAttempts / 2;
  test.answers.keepAnswers();
  for (; test.answers.seed < attempts; ++test.answers.seed, test.answers.takeAnswersBack())
    if (refute(test.answers, *test.input))
      return true;
  return false;
}

} // namespace excc
