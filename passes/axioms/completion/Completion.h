// Knuth-Bendix completion of typed words.
#pragma once

#include "kernel/Theorem.h"
#include "passes/axioms/completion/RuleIndex.h"
#include "support/Budget.h"

#include <deque>

namespace excc {

/// A unit of work is about one letter read.
constexpr uint64_t defaultCompletionBudget = 300'000'000;
constexpr uint64_t quickCompletionBudget = 2'500'000;

/// One use of a rule, whose left side ends after `end` letters.
struct Rewrite {
  RuleId rule;
  uint32_t end;
};
/// Rewrites from left to right: each ends after the place where the one before began.
using Trace = std::vector<Rewrite>;

/// Where the two words of an equation come from.
struct RuleOrigin {
  enum Kind : uint8_t {
    /// The sides of a given theorem.
    Given,
    /// The sides of the rule `first`.
    Restated,
    /// Twice the word in which the left sides of `first` and `second` share `shared` letters.
    Overlap,
  };
  Kind kind;
  RuleId first = noRule;
  RuleId second = noRule;
  uint32_t shared = 0;
};

/// An equation between words, and the recipe for its proof.
struct WordRule {
  Word lhs;
  Word rhs;
  Type source;
  RuleOrigin origin;
  /// From the origin's two words to the two sides, or to `rhs` and `lhs` if `swapped`.
  std::array<Trace, 2> traces;
  bool swapped = false;
};

/// Makes no term and no theorem: a RuleProver follows its recipes. The result does not depend on
/// how the work is split among calls of run(). Between those, threads may share it.
class Completion {
public:
  /// Each side is read as a path. Equations that are weak or have guards are passed over.
  explicit Completion(llvm::ArrayRef<Theorem> equations);

  /// Goes on until the rules are confluent or contradictory, or the budget is out. Returns
  /// finished().
  bool run(Budget &budget);
  /// Whether the rules are confluent, so that equal words have one normal form.
  bool finished() const { return confluent; }
  /// Why the last run() did not finish.
  const std::string &whyUnfinished() const { return stopReason; }
  /// A rule that equates two numerals, or `inl` and `inr`, on an inhabited type; or noRule.
  RuleId contradiction() const { return contradictory; }

  const Alphabet &alphabet() const { return letters; }
  /// The rules in use, by rising left side.
  std::vector<RuleId> liveRules() const;
  /// The first rules are the given equations as they stand. Those are never live.
  llvm::ArrayRef<Theorem> given() const { return theorems; }
  const WordRule &rule(RuleId id) const { return rules[id]; }
  Word overlapWord(const RuleOrigin &overlap) const;
  const RuleIndex &index() const { return automaton; }

  /// Factors are in the order in which they run. Unknown letters are left alone.
  std::vector<Term> normalise(llvm::ArrayRef<Term> factors) const;
  /// Throws OutOfBudget.
  Word normalise(llvm::ArrayRef<Letter> word, Budget &budget, Trace *trace = nullptr) const;

private:
  /// How far the overlaps in which a rule is on the left have been listed.
  struct Progress {
    bool live = false;
    /// The first rule with this left side.
    RuleId age = 0;
    /// Done: those with rules of a lesser age, of at most so many letters.
    RuleId doneBelowAge = 0;
    uint32_t doneUpToLength = 0;
  };
  class Rewriter;

  void advance(Budget &budget);
  void resolve(const RuleOrigin &origin, Budget &budget);
  bool reduceSides(const RuleOrigin &origin, std::array<Rewriter, 2> &sides) const;
  void add(WordRule rule);
  bool isContradiction(const WordRule &rule) const;
  void visit(RuleId id, Budget &budget);
  bool isReducible(llvm::ArrayRef<Letter> word, RuleIndex::State &state) const;
  std::vector<RuleOrigin> newOverlaps(RuleId id, RuleIndex::State afterTail, Budget &budget);
  void endPass();

  std::vector<Theorem> theorems;
  Alphabet letters;
  std::deque<WordRule> rules;
  std::vector<Progress> progress;
  RuleIndex automaton;

  std::deque<RuleOrigin> pending;
  /// A pass visits each of these, and lists its overlaps of at most `lengthBound` letters.
  std::vector<RuleId> agenda;
  size_t visited = 0;
  uint32_t lengthBound = 0;
  /// No overlap that this pass has put off is shorter.
  uint32_t shortestPutOff = UINT32_MAX;
  bool changedInPass = false;
  size_t erasedLetters = 0;

  bool confluent = false;
  RuleId contradictory = noRule;
  std::string stopReason = "completion has not run";
};

} // namespace excc
