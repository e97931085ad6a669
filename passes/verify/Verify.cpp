#include "passes/verify/Verify.h"

#include "ir/Prefetch.h"
#include "ir/Subterms.h"
#include "kernel/Basis.h"
#include "kernel/RuleName.h"
#include "passes/canon/Canon.h"
#include "passes/lower/Lower.h"
#include "passes/prove/align/Align.h"
#include "passes/reduce/normal-forms/Paths.h"
#include "passes/verify/LoweringCheck.h"
#include "passes/verify/LoweringProof.h"
#include "passes/verify/RandomDifference.h"
#include "support/Error.h"
#include "support/Limits.h"
#include "support/Parallel.h"

namespace excc {
namespace {

using Verdict = Validation::Verdict;

/// The factors that unfolding may add to one definition, and to all of them.
constexpr uint64_t mostGrowth = 100'000;
constexpr uint64_t mostTotalGrowth = 2 * uint64_t{limits::termSize};
/// Symbolic execution is dearer. There unfolding may add this, and as much as is written.
constexpr uint64_t mostGrowthOutside = 20'000;
constexpr uint64_t workOutsideFragment = 2'000'000;
/// A job takes definitions up to this many factors, so that its terms and proofs stay in the cache.
constexpr uint64_t factorsInAJob = 2000;

bool isInFragment(Term term) {
  return !term->has(HasStructure) && pathReducer.applies({term, term});
}

MaybeProof proveEqual(Logic &logic, const Equation &goal) {
  if (!holdsLoop(goal))
    return tryToProve(logic, goal);
  const MaybeProof inParts = proveInParts(logic, goal, nullptr, /*isThorough=*/false).proof;
  return inParts ? inParts : decideByProduct(logic, goal, nullptr, nullptr).proof;
}

size_t itemCount(const Module &module) {
  return module.definitions.size() + module.axioms.size() + module.checks.size();
}

/// The item at `index`, which is past the definitions.
const Statement &statementAt(const Module &module, size_t index) {
  index -= module.definitions.size();
  return index < module.axioms.size() ? module.axioms[index]
                                      : module.checks[index - module.axioms.size()];
}

std::string nameOfItem(const Module &module, size_t index) {
  if (index < module.definitions.size())
    return module.definitions[index]->name;
  const bool isAxiom = index < module.definitions.size() + module.axioms.size();
  return (isAxiom ? "axiom " : "check ") + statementAt(module, index).name();
}

/// All that is settled before the jobs start, so that no verdict depends on their order.
class Plan {
public:
  Plan(const Translation &translation, std::optional<double> seconds);

  const Translation &translation;
  const std::optional<double> seconds;
  Counterparts counterparts;
  std::vector<bool> isTooLarge;
  /// The first item of each job, then their number.
  std::vector<size_t> jobStarts;
};

Plan::Plan(const Translation &translation, std::optional<double> seconds)
    : translation(translation), seconds(seconds) {
  const auto &definitions = translation.source.definitions;
  if (translation.lowered.definitions.size() != definitions.size() ||
      translation.lowered.axioms.size() != translation.source.axioms.size() ||
      translation.lowered.checks.size() != translation.source.checks.size())
    throw Mismatch("lowering changed the number of definitions, axioms or checks");
  uint64_t growthInFragment = 0;
  uint64_t growthOutside = 0;
  uint64_t allowedOutside = mostGrowthOutside;
  uint64_t inJob = factorsInAJob;
  for (size_t index = 0; index < definitions.size(); ++index) {
    counterparts[definitions[index]] = translation.lowered.definitions[index];
    Term body = definitions[index]->body;
    uint64_t written = body->size;
    if (translation.canonical)
      written += translation.canonical->definitions[index]->body->size;
    const uint64_t growth = body->unfoldedSize - std::min<uint64_t>(written, body->unfoldedSize);
    const bool isOutside = !isInFragment(body);
    allowedOutside += isOutside ? written : 0;
    uint64_t &totalGrowth = isOutside ? growthOutside : growthInFragment;
    isTooLarge.push_back(growth > mostGrowth ||
                         totalGrowth + growth > (isOutside ? allowedOutside : mostTotalGrowth));
    if (inJob >= factorsInAJob) {
      jobStarts.push_back(index);
      inJob = 0;
    }
    inJob += written;
    if (!isTooLarge.back()) {
      totalGrowth += growth;
      // In the fragment, each job works out once what its definitions name, so those that unfold
      // far share a job.
      inJob += isOutside ? growth : growth / 64;
    }
  }
  jobStarts.push_back(definitions.size());
  if (itemCount(translation.source) > definitions.size())
    jobStarts.push_back(itemCount(translation.source));
}

class Validator {
public:
  Validator(const Plan &plan, Logic &logic, Generics &generics, bool keepsProofs);

  std::vector<Validation> validate(size_t begin, size_t end);
  /// Adds `source === lowered` to the claims of each item whose lowering is right.
  void recordLowerings(std::vector<Validation> &results);

private:
  void validateDefinition(size_t index);
  void validateStatement(size_t index);
  void compareWithCanonicalForm(size_t index);
  void compareOutsideFragment(Term canonical);
  /// Refuted if a random model tells the two apart, else unknown.
  void fail(const std::string &reason, Term one, Term other);
  void tryToRefute(const std::string &reason, Term one, Term other);
  void giveUp(std::string reason) {
    result = {Verdict::Unknown, std::move(reason), result.coversLowering};
  }
  void keepLaw(Rule law, const Exception *name, Theorem theorem);

  const Plan &plan;
  const Translation &translation;
  Logic &logic;
  LoweringCheck loweringCheck;
  Lowering lowering;
  std::optional<Canonicaliser> canonicaliser;
  const bool keepsProofs;
  /// Of the item at hand.
  size_t item = 0;
  /// Null for an axiom or a check.
  const Definition *source = nullptr;
  unsigned triesSeen = 0;
  Validation result;
};

Validator::Validator(const Plan &plan, Logic &logic, Generics &generics, bool keepsProofs)
    : plan(plan), translation(plan.translation), logic(logic),
      loweringCheck(logic, generics, plan.counterparts), lowering(logic.context),
      keepsProofs(keepsProofs) {
  if (keepsProofs)
    loweringCheck.listener = std::bind_front(&Validator::keepLaw, this);
}

std::vector<Validation> Validator::validate(size_t begin, size_t end) {
  std::vector<Validation> results;
  results.reserve(end - begin);
  for (size_t index = begin; index < end; ++index) {
    item = index;
    source = nullptr;
    triesSeen = 0;
    result = {};
    logic.budget = Budget(UINT64_MAX, plan.seconds);
    try {
      if (index < translation.source.definitions.size())
        validateDefinition(index);
      else
        validateStatement(index);
    } catch (const OutOfBudget &stop) {
      giveUp(stop.what());
    } catch (const LimitExceeded &stop) {
      giveUp(stop.what());
    } catch (const std::bad_alloc &) {
      // The context may be half updated, so it serves no further definition.
      giveUp("the memory ran out");
      results.push_back(std::move(result));
      results.resize(end - begin, {Verdict::Unknown, "the memory ran out before its turn"});
      break;
    }
    results.push_back(std::move(result));
  }
  return results;
}

void Validator::recordLowerings(std::vector<Validation> &results) {
  const Module &source = translation.source;
  LoweringProof proof(logic);
  logic.budget = Budget();
  for (size_t index = 0; index < results.size(); ++index) {
    if (!results[index].coversLowering)
      continue;
    auto record = [&](const char *what, Term one, Term other) {
      Theorem theorem = logic.orReflexive(proof.prove(one, other), one);
      if (!proves(theorem, {one, other}))
        throw std::logic_error("a lowering that was validated has no proof");
      results[index].claims.push_back({nameOfItem(source, index) + what, theorem, &logic.context});
    };
    if (index < source.definitions.size()) {
      record(" (lowering)", logic.context.reference(source.definitions[index]),
             logic.context.reference(translation.lowered.definitions[index]));
      continue;
    }
    const Equation &given = statementAt(source, index).equation;
    const Equation &lowered = statementAt(translation.lowered, index).equation;
    // A name alone has its theorem already.
    if (!given.lhs->is(Kind::Reference) && given.lhs != lowered.lhs)
      record(" (lowering of the left side)", given.lhs, lowered.lhs);
    if (!given.rhs->is(Kind::Reference) && given.rhs != lowered.rhs)
      record(" (lowering of the right side)", given.rhs, lowered.rhs);
  }
}

void Validator::validateStatement(size_t index) {
  const Equation &source = statementAt(translation.source, index).equation;
  const Equation &lowered = statementAt(translation.lowered, index).equation;
  if (source.relation != lowered.relation)
    return giveUp("its relation was changed");
  for (const auto &[side, loweredSide] :
       {std::pair(source.lhs, lowered.lhs), std::pair(source.rhs, lowered.rhs)}) {
    try {
      loweringCheck.check(side, loweredSide);
    } catch (const Mismatch &mismatch) {
      return fail(mismatch.what(), side, loweredSide);
    }
  }
  result.coversLowering = true;
}

void Validator::validateDefinition(size_t index) {
  for (const Module *module : {&translation.source, &translation.lowered, translation.canonical})
    if (module)
      prefetchAhead(module->definitions, index);
  source = translation.source.definitions[index];
  Term lowered = translation.lowered.definitions[index]->body;
  try {
    loweringCheck.check(source->body, lowered);
  } catch (const Mismatch &mismatch) {
    return fail(mismatch.what(), source->body, lowered);
  }
  result.coversLowering = true;
  if (!isInFragment(source->body)) {
    if (translation.canonical && !plan.isTooLarge[index])
      compareOutsideFragment(translation.canonical->definitions[index]->body);
  } else if (plan.isTooLarge[index]) {
    giveUp("it unfolds to too many factors to compare with its canonical form");
  } else {
    compareWithCanonicalForm(index);
  }
}

/// No theorem of the paper promises a proof here, so the lack of one leaves the verdict alone.
void Validator::compareOutsideFragment(Term canonical) {
  const Equation goal{source->body, canonical};
  logic.budget = Budget(workOutsideFragment, plan.seconds);
  try {
    result.coversCanonicalForm = proves(proveEqual(logic, goal), goal);
  } catch (const OutOfBudget &) {
    return;
  } catch (const LimitExceeded &) {
    return;
  }
  if (!result.coversCanonicalForm)
    tryToRefute("it differs from its canonical form", goal.lhs, goal.rhs);
}

void Validator::compareWithCanonicalForm(size_t index) {
  if (!translation.canonical && !canonicaliser)
    canonicaliser.emplace(logic.context);
  Term canonical = translation.canonical ? translation.canonical->definitions[index]->body
                                         : canonicaliser->canonical(source->body);
  const Equation goal{translation.lowered.definitions[index]->body, lowering.lower(canonical)};
  auto provePure = [&](const Equation &pure) {
    return translation.proveByAxioms ? translation.proveByAxioms(logic, pure) : MaybeProof();
  };
  // Terms of the core get the rules of the core.
  const bool isComparable = !goal.rhs->has(HasProgrammers) && pathReducer.applies(goal) &&
                            goal.lhs->source == goal.rhs->source &&
                            goal.lhs->target == goal.rhs->target;
  MaybeProof proof;
  if (isComparable && goal.lhs != goal.rhs && !suitsPathReducer(logic.context, goal))
    proof = tryToProve(logic, goal);
  if (isComparable && !proof)
    proof = pathReducer.derive(logic, goal, provePure);
  if (!proves(proof, goal))
    return fail("the core rules do not prove it equal to its canonical form", goal.lhs, goal.rhs);
  result.coversCanonicalForm = true;
  if (keepsProofs)
    result.claims.push_back({source->name + " (canonical form)", *proof, &logic.context});
}

void Validator::fail(const std::string &reason, Term one, Term other) {
  giveUp(reason);
  tryToRefute(reason, one, other);
}

void Validator::tryToRefute(const std::string &reason, Term one, Term other) {
  // A random model need not satisfy the axioms.
  if (!translation.source.axioms.empty())
    return;
  if (const auto difference = describeDifference(logic.context.signature(), one, other))
    result = {Verdict::Refuted, reason + "; " + *difference, result.coversLowering};
}

void Validator::keepLaw(Rule law, const Exception *name, Theorem theorem) {
  triesSeen += law == Rule::Try0;
  std::string label = nameOfItem(translation.source, item) + " (" + nameOf(law).str() + " of try " +
                      std::to_string(triesSeen);
  if (law != Rule::Try0)
    label += name ? " for " + name->name : " for other names";
  result.claims.push_back({label + ")", theorem, &logic.context});
}

/// A lowering is right only if those of the definitions that it names are.
void spreadDoubt(const Module &source, std::vector<Validation> &results) {
  if (llvm::all_of(results, std::mem_fn(&Validation::coversLowering)))
    return;
  llvm::DenseMap<const Definition *, size_t> indices;
  std::vector<size_t> order;
  for (const Definition *definition : source.definitions) {
    indices[definition] = order.size();
    order.push_back(order.size());
  }
  // A definition is newer than those that it names.
  llvm::sort(order, [&](size_t one, size_t other) {
    return source.definitions[one]->id < source.definitions[other]->id;
  });
  while (order.size() < results.size())
    order.push_back(order.size());
  for (const size_t index : order) {
    const std::vector<Term> roots = index < source.definitions.size()
                                        ? std::vector{source.definitions[index]->body}
                                        : sidesOf(statementAt(source, index).equation);
    forEachSubterm(roots, [&](Term term) {
      if (!results[index].coversLowering || !term->has(HasReference))
        return false;
      if (term->is(Kind::Reference) && !results[indices[term->definition()]].coversLowering)
        results[index] = {Verdict::Unknown, "it uses '" + term->definition()->name +
                                                "', whose lowering is not proved right"};
      return !term->is(Kind::Reference);
    });
  }
}

} // namespace

std::vector<Validation> validate(const Context &context, const Translation &translation,
                                 unsigned threads, std::optional<double> seconds) {
  const Plan plan(translation, seconds);
  std::vector<Validation> results;
  runInOrder(
      plan.jobStarts.size() - 1, threads,
      [&](size_t job) {
        Context child(&context);
        Logic logic(child, translation.source.axioms);
        Generics generics(child);
        return Validator(plan, logic, generics, /*keepsProofs=*/false)
            .validate(plan.jobStarts[job], plan.jobStarts[job + 1]);
      },
      [&](size_t, std::vector<Validation> some) {
        std::move(some.begin(), some.end(), std::back_inserter(results));
      });
  spreadDoubt(translation.source, results);
  return results;
}

std::vector<Validation> validateWithProofs(Logic &logic, Generics &generics,
                                           const Translation &translation,
                                           std::optional<double> seconds) {
  const Plan plan(translation, seconds);
  Validator validator(plan, logic, generics, /*keepsProofs=*/true);
  std::vector<Validation> results = validator.validate(0, itemCount(translation.source));
  spreadDoubt(translation.source, results);
  validator.recordLowerings(results);
  return results;
}

} // namespace excc
