// An expression becomes a term from its environment, the product of the live variables, to the sum
// of its exits. No part of a function is written out twice.
#pragma once

#include "frontend/structured/Elaborate.h"
#include "frontend/structured/Exits.h"

namespace excc::structured {

/// Takes a function whose clauses are resolved and whose liveness is known.
class Elaborator {
public:
  Elaborator(Builder &builder, const ElaborationOptions &options)
      : context(builder.context), options(options), plumbing(context),
        environments(plumbing, builder.storage->sets), trees(plumbing),
        targets(builder.storage->labels.size()) {}

  Elaboration run(const Function &function);

private:
  /// What an expression's term gives. An expression that always leaves needs no `value`.
  struct Goal {
    Exits all;
    /// The leaf of `all` at which the expression gives its value. A jump may lead there too.
    Exits value;

    Type type() const { return all->type; }
  };

  // Elaborator.cpp: expressions and jumps.
  Term emit(const Expr &expr, Environment environment, Goal goal);
  Term emitForm(const Expr &expr, Environment environment, Goal goal);
  /// Of an expression with no jump, which passes no variable on.
  Term value(const Expr &expr, Environment environment, Type type);
  Term value(const Expr &expr, Environment environment) {
    return value(expr, environment, expr.type);
  }
  Term strictValue(const Expr &expr, Environment environment, Type type);
  Term tuple(llvm::ArrayRef<Expr *> parts, Environment environment);
  Term leavingTuple(const Expr &expr, Environment environment, Type type);
  Term chain(const Expr &expr, Environment environment);
  Term assignment(const Expr &expr, Environment environment, Goal goal);
  Term conditional(const Expr &expr, Environment environment, Goal goal);
  Term match(const Expr &expr, Environment environment, Goal goal);
  Term loop(const Expr &expr, Environment environment, Goal goal);
  Term throughWiderJoin(const Expr &expr, Environment environment, Goal goal);
  /// Gives what `value` makes of `environment`, with the variables that the goal wants.
  Term give(Term value, Environment environment, Goal goal);
  /// The part of `goal` that the jumps of `expr` need; null if it has none.
  Exits jumpsOf(const Expr &expr, Goal goal);
  /// Those jumps, and `value` on their right.
  Goal ownGoal(const Expr &expr, Goal goal, Exits value) {
    return {trees.join(jumpsOf(expr, goal), value), value};
  }
  /// The variables that `expr` needs in order to meet `goal`.
  static Bounds needs(const Expr &expr, Goal goal) {
    return expr.leaves ? expr.bounds : expr.bounds.with(liveIn(goal.value->variables));
  }
  static Environment part(Environment environment, Bounds bounds) {
    return cover(environment, bounds.lowest, bounds.highest);
  }
  Term located(Span span, Term term) {
    hasLocations = hasLocations || span;
    return span ? context.at(options.mark ? options.mark(span) : span.line, term) : term;
  }

  // ElaborateBlock.cpp: statements.
  struct Statement;
  struct Fork;
  Term block(const Expr &expr, Environment environment, Goal goal);
  Statement prepare(Expr &expr, Environment before);
  Term group(llvm::ArrayRef<Statement> statements, Type source, Goal goal,
             llvm::function_ref<Term()> last);
  Exits exitOf(const Statement &statement);
  Term bindAfter(const Statement &statement);
  Term plainStatement(const Statement &statement);
  Fork jumpingStatement(const Statement &statement, Goal goal);
  Fork guard(const Statement &statement, Goal goal);
  Fork guardingTry(const Statement &statement, Goal goal);

  // ElaborateTry.cpp: exceptions.
  struct Handling;
  /// `tried` gives the body's value on the left, or on the right what a clause caught. `handlers`
  /// takes that, paired with the kept variables if there are any.
  struct Deferral {
    Term tried;
    Term handlers;
  };
  Term tryCatch(const Expr &expr, Environment environment, Goal goal);
  void addClause(Handling &handling, const Expr &clause);
  Term withClauses(const Expr &attempt, Term body, std::vector<Clause> clauses);
  Deferral assemble(const Expr &attempt, Handling &handling, Term body);
  Deferral deferAll(const Expr &attempt, Term body, Environment kept, Goal goal);
  Term tryFinally(const Expr &expr, Environment environment, Goal goal);
  Term throwAgain(llvm::ArrayRef<Clause> names, Type target, Span span);

  Context &context;
  const ElaborationOptions &options;
  Plumbing plumbing;
  Environments environments;
  ExitTrees trees;
  /// For each label in scope, its leaf.
  std::vector<Exits> targets;
  bool hasLocations = false;
};

} // namespace excc::structured
