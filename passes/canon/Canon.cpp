#include "passes/canon/Canon.h"

#include "ir/Prefetch.h"
#include "passes/canon/Shapes.h"
#include "passes/canon/Simplifier.h"
#include "passes/lower/Lower.h"
#include "support/Error.h"
#include "support/Limits.h"
#include "support/Parallel.h"
#include "support/Stack.h"

#include <array>

namespace excc {
namespace {

/// Bounds the rounds in case normalisePure undoes what the simplifier does.
constexpr unsigned mostRounds = 64;
/// Of all definitions together.
constexpr uint64_t mostInput = 8 * uint64_t{limits::termSize};
constexpr uint64_t mostGrowth = 2 * uint64_t{limits::termSize};

/// Names the definition in a LimitExceeded once, however many others lead to it.
struct DefinitionTooLarge : LimitExceeded {
  using LimitExceeded::LimitExceeded;
};

class ReferenceReplacer final : public Rewriter {
public:
  using Replace = std::function<Term(Rewriter &, const Definition *)>;
  ReferenceReplacer(Context &context, Replace replace)
      : Rewriter(context, HasReference), replace(std::move(replace)) {}

private:
  Term translate(Term term, llvm::ArrayRef<Term> operands) override {
    return term->is(Kind::Reference) ? replace(*this, term->definition())
                                     : context.withOperands(term, operands);
  }

  Replace replace;
};

/// A short file can stand for very long terms, and the work follows their length.
void requireBoundedWork(const Module &module) {
  uint64_t factors = 0;
  for (const Definition *definition : module.definitions)
    factors += definition->body->size;
  if (factors > mostInput)
    throw LimitExceeded("the definitions, written out, are past the limit of " +
                        std::to_string(mostInput) + " factors in all");
}

/// Pure operations in a row, perhaps before a `throw`. One round leaves nothing to do in those.
bool isBarePath(Term term) {
  if (endsIn(term, Kind::Throw))
    term = term->inner();
  if (!term->isPure())
    return false;
  while (endsIn(term, Kind::Operation))
    term = term->inner();
  return term->is(Kind::Operation);
}

bool usesProgrammersForms(const Statement &statement) {
  return statement.equation.lhs->has(HasProgrammers) || statement.equation.rhs->has(HasProgrammers);
}

Module prepare(Context &context, const Module &module, const CanonOptions &options) {
  requireBoundedWork(module);
  const bool lowerFirst = options.core && (llvm::any_of(module.axioms, usesProgrammersForms) ||
                                           llvm::any_of(module.checks, usesProgrammersForms));
  return lowerFirst ? lower(context, module) : module;
}

void redirectStatements(Context &context, Canonicaliser &canonicaliser, Module &module) {
  ReferenceReplacer(context, [](Rewriter &self, const Definition *definition) {
    return self.rewrite(definition->body);
  }).rewrite(module.axioms);
  ReferenceReplacer(context, [&](Rewriter &, const Definition *definition) {
    return context.reference(canonicaliser.canonical(definition));
  }).rewrite(module.checks);
}

/// Definitions that name no other. Gives the contexts that own their canonical forms.
std::vector<std::unique_ptr<Context>>
canonicaliseInJobs(const Context &context, llvm::MutableArrayRef<const Definition *> definitions,
                   const CanonOptions &options, unsigned threads) {
  constexpr size_t definitionsInAJob = 1000;
  std::vector<std::unique_ptr<Context>> owners;
  runInOrder(
      llvm::divideCeil(definitions.size(), definitionsInAJob), threads,
      [&](size_t job) {
        auto child = std::make_unique<Context>(&context);
        Canonicaliser canonicaliser(*child, options);
        const auto own =
            definitions.drop_front(job * definitionsInAJob).take_front(definitionsInAJob);
        for (size_t index = 0; index < own.size(); ++index) {
          prefetchAhead(own, index);
          own[index] = canonicaliser.canonical(own[index]);
        }
        return child;
      },
      [&](size_t, std::unique_ptr<Context> child) { owners.push_back(std::move(child)); });
  return owners;
}

} // namespace

class Canonicaliser::State {
public:
  State(Context &context, CanonOptions options)
      : options(std::move(options)), shared{context, this->options,
                                            [this](const Definition *named) {
                                              return resolve(named);
                                            }} {}

  struct Form {
    Term term;
    bool hasPaperShape;
  };
  Form canonical(Term term);
  canon::Resolved resolve(const Definition *definition);
  void countGrowth(const Definition &definition, Term form);
  bool hasMet(const Definition *definition) const { return definitions.count(definition) != 0; }

private:
  Term simplifyFully(Term term, bool core, canon::Unfolding unfolding);
  Form canonicalBody(const Definition &definition);

  CanonOptions options;
  canon::Shared shared;
  /// By language, then by Unfolding.
  std::array<std::array<std::optional<canon::Simplifier>, 2>, 2> simplifiers;
  llvm::DenseMap<const Definition *, canon::Resolved> definitions;
  uint64_t growth = 0;
};

/// One round nearly always does it all. Going on until nothing changes makes canon idempotent.
Term Canonicaliser::State::simplifyFully(Term term, bool core, canon::Unfolding unfolding) {
  auto &simplifier = simplifiers[core ? 1 : 0][static_cast<size_t>(unfolding)];
  if (!simplifier)
    simplifier.emplace(shared, core, unfolding);
  for (unsigned round = 0; round < mostRounds; ++round) {
    Term before = std::exchange(term, simplifier->simplify(term));
    if (term == before || (!options.normalisePure && isBarePath(term)))
      break;
  }
  return term;
}

Canonicaliser::State::Form Canonicaliser::State::canonical(Term term) {
  canon::requireWithinLimit(term->size);
  const bool core = options.core || term->has(HasCore);
  term = simplifyFully(term, core, canon::Unfolding::Small);
  if (term->has(HasReference) && !term->has(HasStructure | HasEffectfulOperation)) {
    Term unfolded = simplifyFully(term, core, canon::Unfolding::Paths);
    if (!unfolded->has(HasReference))
      if (Term shaped = canon::paperShape(shared.context, unfolded))
        return {shaped, true};
  }
  Term shaped = canon::paperShape(shared.context, term);
  return {shaped ? shaped : term, shaped && !shaped->has(HasReference)};
}

Canonicaliser::State::Form Canonicaliser::State::canonicalBody(const Definition &definition) {
  Form form{};
  try {
    form = withStack([&] { return canonical(definition.body); });
  } catch (const DefinitionTooLarge &) {
    throw;
  } catch (const LimitExceeded &error) {
    throw DefinitionTooLarge("in '" + definition.name + "' on line " +
                             std::to_string(definition.line) + ", " + error.what());
  }
  countGrowth(definition, form.term);
  return form;
}

void Canonicaliser::State::countGrowth(const Definition &definition, Term form) {
  growth += form->size - std::min(form->size, definition.body->size);
  if (growth > mostGrowth)
    throw DefinitionTooLarge("the canonical forms up to '" + definition.name +
                             "' grow past the limit of " + std::to_string(mostGrowth) +
                             " factors in all");
}

canon::Resolved Canonicaliser::State::resolve(const Definition *definition) {
  if (auto known = definitions.find(definition); known != definitions.end())
    return known->second;
  const Form form = canonicalBody(*definition);
  Definition result;
  result.name = definition->name;
  result.line = definition->line;
  result.body = form.term;
  const canon::Resolved resolved{shared.context.define(std::move(result)), form.hasPaperShape};
  definitions[definition] = resolved;
  definitions[resolved.definition] = resolved;
  return resolved;
}

Canonicaliser::Canonicaliser(Context &context, CanonOptions options)
    : state(std::make_unique<State>(context, std::move(options))) {}

Canonicaliser::~Canonicaliser() = default;

Term Canonicaliser::canonical(Term term) { return state->canonical(term).term; }

const Definition *Canonicaliser::canonical(const Definition *definition) {
  return state->resolve(definition).definition;
}

bool Canonicaliser::hasMet(const Definition *definition) const { return state->hasMet(definition); }

void Canonicaliser::countGrowth(const Definition &definition, Term form) {
  state->countGrowth(definition, form);
}

/// With `threads`, the definitions that neither name another nor are named go to parallel jobs.
static PrintableModule canonicaliseModule(Context &context, const Module &module,
                                          const CanonOptions &options,
                                          std::optional<unsigned> threads) {
  Module result = prepare(context, module, options);
  Canonicaliser canonicaliser(context, options);
  for (const Definition *definition : result.definitions)
    if (!threads || definition->body->has(HasReference))
      canonicaliser.canonical(definition);
  redirectStatements(context, canonicaliser, result);

  std::vector<const Definition *> isolated;
  llvm::copy_if(result.definitions, std::back_inserter(isolated),
                [&](const Definition *definition) { return !canonicaliser.hasMet(definition); });
  auto owners = canonicaliseInJobs(context, isolated, options, threads.value_or(1));
  auto next = isolated.begin();
  for (const Definition *&definition : result.definitions) {
    const bool isIsolated = !canonicaliser.hasMet(definition);
    if (isIsolated)
      canonicaliser.countGrowth(*definition, (*next)->body);
    definition = isIsolated ? *next++ : canonicaliser.canonical(definition);
  }
  return {std::move(result), std::move(owners)};
}

Module canonicalise(Context &context, const Module &module, const CanonOptions &options) {
  return canonicaliseModule(context, module, options, std::nullopt).module;
}

PrintableModule canonicaliseForPrinting(Context &context, const Module &module, bool core,
                                        unsigned threads) {
  return canonicaliseModule(context, module, {.core = core}, threads);
}

} // namespace excc
