#pragma once

#include "passes/canon/Simplifier.h"
#include "runtime/Value.h"

#include <optional>

namespace excc::canon {

/// Takes terms in the order in which they run, and keeps the path so far simplified. Each rule
/// looks only at the end of that path, so the work is linear.
///
/// The body of a `try` goes onto the same path. Only what comes from its first possible throw
/// onwards is then wrapped up again, and often that is nothing.
class PathBuilder {
public:
  PathBuilder(Simplifier &simplifier, Type source)
      : simplifier(simplifier), context(simplifier.context), source(source), current(source) {}

  void append(Term term);
  /// Open if the path never returns.
  Term finish();

private:
  // PathBuilder.cpp: the path, and the rules for data and state.
  /// No ordinary value gets here, so only a catcher can matter.
  bool isDead() const { return !current->inhabited; }
  void appendFactor(Term factor);
  void appendReference(Term reference);
  void appendPair(Term pair);
  void appendCopair(Term copair);
  void appendLoop(Term loop);
  void appendProjection(Term projection);
  void appendDist(Term dist);
  void appendUpdate(Term update);
  void discardValue();
  /// Adds a simplified factor, or computes with it if the value is known.
  void emit(Term factor);
  void push(Term factor);
  Term pop();
  /// The last factor, if it is of this kind and a rule may take it apart; else null.
  Term lastIf(Kind kind) const;
  void writeConstant();
  /// Leads a dead path to `target`.
  void connectTo(Type target);

  // PathBuilderExceptions.cpp: the rules for exceptions.
  void appendThrow(const Exception *name);
  void appendTry(Term term);
  /// Whether `catcher` holds something that cannot be turned into clauses.
  bool isOpaque(Term catcher);
  void appendCatcher(llvm::ArrayRef<Clause> clauses, Type target);
  void catchInScope(llvm::ArrayRef<Clause> clauses, Type target);
  void catchIncoming(llvm::ArrayRef<Clause> clauses, Type target);
  void pushCatcher(Term catcher);
  void dropClauseUndoneBy(const Exception *name);
  /// The name that the last factor throws, if that is a throw at or after thrower `first`.
  const Exception *finalThrow(size_t first) const;
  void addThrown(size_t first, size_t end, NameSet &names) const;
  /// The clauses that can fire and do something, simplified.
  llvm::SmallVector<Clause, 4> liveClauses(llvm::ArrayRef<Clause> clauses, const NameSet &thrown);
  Type targetWith(llvm::ArrayRef<Clause> clauses, Type target) const;

  Simplifier &simplifier;
  Context &context;
  Type source;
  /// The type of the value so far.
  Type current;
  llvm::SmallVector<Term, 32> factors;
  /// Compositions that the path may start with, longest first.
  llvm::SmallVector<Term, 32> prefixes;
  /// The value so far, if it is known and not yet written. `factors` then end in Unit.
  std::optional<Value> constant;
  /// The indices of the factors that may throw or catch.
  llvm::SmallVector<size_t, 8> throwers;
  /// Inside a `try`: how many throwers came before it, and are not its to catch.
  std::optional<size_t> scope;
  /// Outside every `try`: the exceptions that may be on their way after `throwersSeen` throwers.
  NameSet inFlight = NameSet::all();
  size_t throwersSeen = 0;
};

} // namespace excc::canon
