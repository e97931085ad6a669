// Pairs the functions, chooses what to inline, and puts the checks' results together.
#include "frontend/js/Compare.h"

#include "frontend/js/Attempts.h"
#include "frontend/js/Bindings.h"
#include "frontend/js/Naming.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

namespace excc::js {
namespace {

using FunctionSet = Linkage::FunctionSet;

/// The attempts under one linkage. Results under different linkages are never mixed, because each
/// takes the others' cells and closures for granted.
struct Round {
  std::unique_ptr<Linkage> linkage;
  /// Of the first file, in source order.
  std::vector<const Function *> functions;
  llvm::DenseMap<const Function *, Attempt> attempts;

  bool fails(const Function *function) const {
    const auto found = attempts.find(function);
    return found != attempts.end() && !found->second.result.proved;
  }
  size_t failures() const {
    return llvm::count_if(functions, [&](const Function *function) { return fails(function); });
  }
};

FunctionSite siteOf(const Function &function) {
  const Node &node = *function.node;
  return {!function.parent              ? FunctionSite::TopLevel
          : node.has(Node::Initializer) ? FunctionSite::Initializer
          : node.has(Node::Method)      ? FunctionSite::Method
                                        : FunctionSite::Function,
          node.place};
}

bool onlyDeclares(const Function &top) {
  return llvm::all_of(top.body(), [](const Node *node) {
    if (node->is(Node::Declaration))
      return llvm::all_of(node->children, [](const Node *declarator) {
        const Node *value = declarator->children[1];
        return !value || value->is(Node::Function) || value->is(Node::Class);
      });
    return node->is(Node::FunctionDeclaration) || node->is(Node::Import) ||
           node->is(Node::Export) || node->is(Node::Empty) ||
           (node->is(Node::Evaluate) && (*node)[0].is(Node::String));
  });
}

std::vector<std::string> namesOf(unsigned assumptions) {
  std::vector<std::string> names;
  for (const auto &[assumption, name] :
       {std::pair(StableNames, "stable-names"), std::pair(PureConversions, "pure-conversions"),
        std::pair(PureGetters, "pure-getters")})
    if (assumptions & assumption)
      names.emplace_back(name);
  return names;
}

/// A name of the IR for the pair at `index`.
std::string checkName(llvm::StringRef name, size_t index) {
  std::string letters;
  for (const char letter : name)
    if (llvm::isAlnum(letter) || (!letters.empty() && letters.back() != '_'))
      letters += llvm::isAlnum(letter) ? letter : '_';
  if (letters.empty() || llvm::isDigit(letters.front()))
    letters.insert(0, "f");
  return letters + (letters.back() == '_' ? "" : "_") + std::to_string(index);
}

class Comparer {
public:
  Comparer(Context &context, const ParsedFiles &files, const CompareOptions &options)
      : files(files), options(options), model(context), attempts(model, files, options),
        pairing(pairUp(*files.before, *files.after)) {}

  Comparison run() {
    const Round round = bestRound();
    listPairs(round);
    propagate(round);
    addChecks(round);
    comparison.module.operations = model.operations;
    comparison.numerals = model.meanings;
    return std::move(comparison);
  }

private:
  bool isWanted(const Function &function) const {
    if (!options.function)
      return true;
    const std::string name = nameOf(function);
    return name == *options.function || name.ends_with("." + *options.function);
  }

  Round runRound(const FunctionSet &dissolved) {
    Round round;
    round.linkage = std::make_unique<Linkage>(*files.before, *files.after, pairing, dissolved);
    llvm::SetVector<const Function *> needed;
    for (const Function &function : files.before->functions)
      if (round.linkage->partnerOf(function) && isWanted(function))
        needed.insert(&function);
    for (size_t done = 0; done < needed.size();) {
      const std::vector<const Function *> batch(needed.begin() + done, needed.end());
      done = needed.size();
      std::vector<Attempt> results = attempts.run(*round.linkage, batch);
      for (size_t index = 0; index < batch.size(); ++index) {
        needed.insert(results[index].uses.begin(), results[index].uses.end());
        round.attempts[batch[index]] = std::move(results[index]);
      }
    }
    round.functions.assign(needed.begin(), needed.end());
    llvm::sort(round.functions, [](auto *a, auto *b) { return a->index < b->index; });
    return round;
  }

  static bool aCallerFails(const Round &round, const Function &function) {
    return llvm::any_of(function.calls, [&](const Node *call) {
      return llvm::any_of(round.linkage->hostsOf(*call->function),
                          [&](const Function *host) { return round.fails(host); });
    });
  }

  /// Whether the functions into which `next` inlines `function` do better than they did in `last`.
  static bool helps(const Round &last, const Round &next, const Function &function) {
    const FunctionSet hosts = next.linkage->hostsOf(function);
    auto failures = [&](const Round &round) {
      return llvm::count_if(hosts, [&](const Function *host) { return round.fails(host); });
    };
    return next.linkage->isInlined(function) &&
           (failures(next) == 0 || failures(next) < failures(last));
  }

  /// A minifier may fit a local function to its calls, so that only the callers are equal. Where a
  /// pair or its caller fails, both functions are inlined, and that is kept if it helps.
  Round bestRound() {
    Round best = runRound({});
    FunctionSet kept;
    constexpr int mostTries = 3;
    FunctionSet tried;
    for (int count = 0; count < mostTries; ++count) {
      FunctionSet dissolved = kept;
      for (const Function *function : best.functions)
        if (function->isInlinable && best.linkage->partnerOf(*function)->isInlinable &&
            !(options.function && isWanted(*function)) &&
            (best.fails(function) || aCallerFails(best, *function)) &&
            tried.insert(function).second)
          dissolved.insert(function);
      if (dissolved.size() == kept.size())
        break;
      Round next = runRound(dissolved);
      FunctionSet helpful = kept;
      for (const Function *function : dissolved)
        if (helps(best, next, *function))
          helpful.insert(function);
      if (helpful.size() == kept.size())
        break;
      if (helpful.size() < dissolved.size())
        next = runRound(helpful);
      if (next.failures() >= best.failures())
        break;
      best = std::move(next);
      kept = std::move(helpful);
    }
    return best;
  }

  Pair &addPair(const Function &function) {
    Pair &pair = comparison.pairs.emplace_back();
    pair.name = nameOf(function);
    for (const std::string &part : pathOf(function))
      pair.path.push_back(displayed(part));
    functionOfPair.push_back(&function);
    return pair;
  }

  /// Those that the outside can name, where the other file has nothing of that name.
  std::vector<const Function *> loneFunctions(const Program &program) const {
    std::set<std::vector<std::string>> paired;
    for (const Function &function : program.functions)
      if (pairing.functions.count(&function) && function.parent &&
          function.node->parent->is(Node::FunctionDeclaration))
        paired.insert(pathOf(function));
    std::vector<const Function *> lone;
    for (const Function &function : program.functions)
      if (function.isLive && !pairing.functions.count(&function) && isWanted(function))
        if (const std::vector<std::string> path = pathOf(function);
            !path.empty() && !paired.contains(path))
          lone.push_back(&function);
    return lone;
  }

  void addLone(const Function &function, bool inAfter) {
    Pair &pair = addPair(function);
    (inAfter ? pair.after : pair.before) = siteOf(function);
    pair.reason = "the other file has no function of this name";
    pair.reasonPlace = function.node->place;
    pair.reasonInAfter = inAfter;
  }

  void listPairs(const Round &round) {
    std::vector<const Function *> listed = loneFunctions(*files.before);
    const std::vector<const Function *> onlyAfter = loneFunctions(*files.after);
    const Function &top = files.before->functions.front();
    // Declarations alone are no pair, unless they differ in a way that no other pair shows.
    const bool isUsed = llvm::any_of(
        round.attempts, [&](const auto &entry) { return entry.second.uses.count(&top) != 0; });
    const bool hidesTop = !isUsed && onlyDeclares(top) &&
                          onlyDeclares(files.after->functions.front()) && !options.function &&
                          (!listed.empty() || !onlyAfter.empty() ||
                           (!round.fails(&top) && round.attempts.lookup(&top).assumptions == 0 &&
                            round.functions.size() > 1));
    llvm::copy_if(round.functions, std::back_inserter(listed),
                  [&](const Function *function) { return function != &top || !hidesTop; });
    llvm::sort(listed, [](auto *a, auto *b) { return a->index < b->index; });

    for (const Function *function : listed) {
      const Function *partner = round.linkage->partnerOf(*function);
      if (!partner) {
        addLone(*function, false);
        continue;
      }
      pairOf[function] = comparison.pairs.size();
      Pair &pair = addPair(*function);
      pair.before = siteOf(*function);
      pair.after = siteOf(*partner);
      for (const Function *outer = function->parent; outer && !pair.parent; outer = outer->parent)
        if (const auto found = pairOf.find(outer); found != pairOf.end())
          pair.parent = found->second;
      const Attempt &attempt = round.attempts.find(function)->second;
      pair.proved = pair.checkProved = attempt.result.proved;
      if (!pair.proved) {
        pair.reason = attempt.obstacle.reason;
        pair.reasonPlace = attempt.obstacle.place;
        pair.reasonInAfter = attempt.obstacleInAfter;
      }
    }
    for (const Function *function : onlyAfter)
      addLone(*function, true);
  }

  /// A pair is proved if every check that it reaches is, and assumes all that they do. Cycles are
  /// sound, because a call of one pair from another is a step that both sides take.
  void propagate(const Round &round) {
    std::vector<Pair> &pairs = comparison.pairs;
    std::vector<std::vector<size_t>> users(pairs.size());
    std::vector<unsigned> assumptions(pairs.size());
    std::vector<std::set<std::string>> trusts(pairs.size());
    std::deque<size_t> pending;
    for (size_t index = 0; index < pairs.size(); ++index) {
      const auto found = round.attempts.find(functionOfPair[index]);
      if (found == round.attempts.end())
        continue;
      const Attempt &attempt = found->second;
      assumptions[index] = attempt.assumptions;
      trusts[index].insert(attempt.result.trusts.begin(), attempt.result.trusts.end());
      for (const Function *used : attempt.uses) {
        const size_t other = pairOf.lookup(used);
        if (other == index)
          continue;
        pairs[index].restsOn.push_back(other);
        users[other].push_back(index);
      }
      pairs[index].proved ? pending.push_back(index) : pending.push_front(index);
    }
    for (; !pending.empty(); pending.pop_front()) {
      const size_t used = pending.front();
      for (const size_t user : users[used]) {
        const std::tuple old(pairs[user].proved, assumptions[user], trusts[user].size());
        if (!pairs[used].proved && std::exchange(pairs[user].proved, false)) {
          pairs[user].reason = "it rests on a function that is not proved";
          pairs[user].reasonPlace =
              pairs[used].checkProved ? pairs[used].reasonPlace : pairs[used].before->place;
        }
        assumptions[user] |= assumptions[used];
        trusts[user].insert(trusts[used].begin(), trusts[used].end());
        if (old != std::tuple(pairs[user].proved, assumptions[user], trusts[user].size()))
          pending.push_back(user);
      }
    }
    for (size_t index = 0; index < pairs.size(); ++index) {
      if (!pairs[index].proved)
        continue;
      pairs[index].assumes = namesOf(assumptions[index]);
      pairs[index].trusts.assign(trusts[index].begin(), trusts[index].end());
    }
  }

  void addChecks(const Round &round) {
    Module &module = comparison.module;
    for (size_t index = 0; index < comparison.pairs.size(); ++index) {
      const auto found = round.attempts.find(functionOfPair[index]);
      if (found == round.attempts.end() || !found->second.equation.lhs)
        continue;
      Pair &pair = comparison.pairs[index];
      const std::string name = checkName(pair.name, index);
      auto define = [&](const char *suffix, Term body, const FunctionSite &site) {
        Definition definition;
        definition.name = name + suffix;
        definition.body = body;
        definition.line = site.place.line;
        module.definitions.push_back(model.context.define(std::move(definition)));
        return model.context.reference(module.definitions.back());
      };
      const Equation &equation = found->second.equation;
      pair.check = module.checks.size();
      module.checks.push_back({name,
                               {define("_before", equation.lhs, *pair.before),
                                define("_after", equation.rhs, *pair.after)},
                               pair.before->place.line});
    }
  }

  const ParsedFiles &files;
  const CompareOptions &options;
  Model model;
  Attempts attempts;
  const Pairing pairing;
  Comparison comparison;
  std::vector<const Function *> functionOfPair;
  llvm::DenseMap<const Function *, size_t> pairOf;
};

} // namespace

Comparison compare(Context &context, const ParsedFiles &files, const CompareOptions &options) {
  return Comparer(context, files, options).run();
}

} // namespace excc::js
