// Seeded signatures and well-typed terms for property tests.
#pragma once

#include "ir/Context.h"
#include "ir/Module.h"
#include "runtime/Evaluator.h"
#include "runtime/Random.h"

#include <optional>

namespace excc::test {

/// The highest decorations that a term may have.
struct Ceiling {
  ExceptionDecoration exceptions = ExceptionDecoration::Catcher;
  StateDecoration state = StateDecoration::Modifier;

  bool admits(Term term) const { return term->exceptions <= exceptions && term->state <= state; }
};
constexpr Ceiling pureOnly{ExceptionDecoration::Pure, StateDecoration::Pure};
constexpr Ceiling noCatcher{ExceptionDecoration::Propagator, StateDecoration::Modifier};

struct RandomOptions {
  /// Declared names, beside Foreign and the outside world.
  unsigned exceptions = 2;
  unsigned locations = 2;
  /// Definitions that terms may name.
  unsigned definitions = 2;
  /// Abstract types, operations and `some`. Without them every term runs by itself.
  bool unknowns = true;
  bool effectfulOperations = true;
  /// Products and sums.
  bool structure = true;
  /// Numbers, `succ` and `pred`; with `structure`, the operators too.
  bool arithmetic = true;
  /// `throw` and `try`.
  bool programmers = true;
  /// `tag` and `untag`.
  bool core = true;
  /// `try-core` and `catch-core`, if `core` is set.
  bool catchCore = true;
  /// Whether terms may name Foreign.
  bool foreign = true;
  /// Whether type() may be empty.
  bool emptyTypes = true;
  /// What only proofs contain: models, conditionals and the names `*`. These do not read back.
  bool proofForms = false;
  Ceiling ceiling = {};

  /// The paper's three logics: pure operations, one name, paths.
  static RandomOptions paperProgrammers();
  static RandomOptions paperCore();
  static RandomOptions paperStates();
};

/// A random signature, and terms over it. Pure operations are declared as terms need them.
class RandomTerms {
public:
  explicit RandomTerms(uint64_t seed, const RandomOptions &options = {});

  Type type();
  Type inhabitedType();
  /// Whether any term has this type: from an inhabited type to an empty one, it has to throw.
  bool exists(Type source, Type target, Ceiling ceiling = {}) const;
  /// A term of about `size` factors, under both `ceiling` and that of the options. One must exist.
  Term term(Type source, Type target, unsigned size, Ceiling ceiling = {});
  /// The same, of a random type.
  Term term(unsigned size, Ceiling ceiling = {});
  /// Adds a definition to the module. Later terms may name it.
  const Definition *define(Term body);

  Context context;
  Module module;
  Random random;

private:
  void declareSignature();
  void declareEffectfulOperations();
  void collectPrimitives();
  Type type(unsigned depth, bool mayBeEmpty);
  bool mayThrow(Ceiling ceiling) const;

  /// Each of these gives null where its form does not fit.
  Term through(Term middle, Type source, Type target, unsigned size, Ceiling ceiling);
  Term anyForm(Type source, Type target, unsigned size, Ceiling ceiling);
  Term handling(Type source, Type target, unsigned size, Ceiling ceiling);
  Term structured(Type source, Type target, unsigned size, Ceiling ceiling);

  llvm::SmallVector<Clause, 3> clauses(Type target, unsigned size, Ceiling ceiling);
  Term throwing(Type source, Type target, unsigned size, Ceiling ceiling);
  Term leaf(Type source, Type target, Ceiling ceiling);
  Term pureLeaf(Type source, Type target);
  Term constant(Type target);
  Term toEmpty(Type source);

  RandomOptions options;
  std::vector<Type> baseTypes;
  std::vector<const Exception *> names;
  /// The leaves that have one type.
  std::vector<Term> primitives;
};

/// An input on which the sides differ, if `trials` random values, exceptions and states show one.
std::optional<Configuration> findDifference(const Context &context, const Equation &equation,
                                            Interpretation &interpretation, Random &random,
                                            unsigned trials = 24, const ValueRanges &ranges = {});

inline bool holds(const Context &context, const Equation &equation, Interpretation &interpretation,
                  Random &random, unsigned trials = 24, const ValueRanges &ranges = {}) {
  return !findDifference(context, equation, interpretation, random, trials, ranges);
}

/// Whether it holds under each of a few RandomInterpretations.
bool holdsInRandomModels(const Context &context, const Equation &equation, uint64_t seed,
                         unsigned models = 3);

/// EXCC_SEEDS runs that many times more of the seeds.
inline uint64_t seeds(uint64_t usual) {
  const char *factor = std::getenv("EXCC_SEEDS");
  return factor ? usual * std::stoull(factor) : usual;
}

} // namespace excc::test
