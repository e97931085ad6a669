// A checked function as a term of the programmers' language. An expression becomes a term from its
// environment, the product of the live variables. No part of a function is written out twice.
#pragma once

#include "frontend/exc/fn/Environment.h"
#include "frontend/exc/fn/Thrown.h"

namespace excc {

class Elaborator {
public:
  Elaborator(Context &context, Unifier &unifier, Thrown &thrown, Reporter &reporter,
             const FunctionTree &tree)
      : context(context), unifier(unifier), thrown(thrown), reporter(reporter), tree(tree),
        plumbing(context), environments(plumbing, tree.uses) {}

  /// The function's term. Kind::At is around each call, `throw` and update that the user wrote,
  /// around the whole handler of each of the user's clauses, and around the `try` that holds an
  /// exception back for a `finally`.
  Term run(Type source);

private:
  /// What an expression's term gives. If `isSum`, that is Result + Value, and `return` takes the
  /// left. If not, it is the value; and if the expression may return, the function's result too.
  /// An expression that always leaves can meet any goal.
  struct Goal {
    Type type;
    bool isSum = false;
  };

  // Elaborator.cpp: expressions.
  Term emit(const Expr &expr, Environment environment, Goal goal);
  Term emitForm(const Expr &expr, Environment environment, Goal goal);
  Term value(const Expr &expr, Environment environment) {
    return emit(expr, environment, {valueType(expr)});
  }
  Term strictValue(const Expr &expr, Environment environment);
  Term tuple(llvm::ArrayRef<Expr *> parts, Environment environment);
  Term arithmetic(const Expr &expr, Environment environment);
  Term chain(const Expr &expr, Environment environment);
  Term leaveInOperand(const Expr &expr, Environment environment, Goal goal);
  Term conditional(const Expr &expr, Environment environment, Goal goal);
  Term branch(Term kept, Term test, Term whenTrue, Term whenFalse);
  Type valueType(const Expr &expr) {
    return expr.isDropped ? context.unitType() : unifier.finish(expr.type);
  }
  Goal sumGoal(Type value) { return {context.sum(tree.result, value), true}; }
  /// A goal of its own for `expr`.
  Goal ownGoal(const Expr &expr) {
    return expr.mayReturn ? sumGoal(valueType(expr)) : Goal{valueType(expr)};
  }
  Term giveValue(Goal goal) { return goal.isSum ? context.inr(goal.type) : context.id(goal.type); }
  Term giveResult(Goal goal) { return goal.isSum ? context.inl(goal.type) : context.id(goal.type); }
  Term located(const Expr &expr, Term term) {
    return context.at(reporter.lineOf(expr.offset), term);
  }

  // ElaborateBlock.cpp: statements.
  struct Statement;
  struct Fork;
  Term block(const Expr &expr, Environment environment, Goal goal);
  Statement prepare(const Expr &expr, Environment before, Environment kept, UseRange rest);
  Term group(llvm::ArrayRef<Statement> statements, Type source, Goal goal,
             llvm::function_ref<Term(Term)> last);
  Term plainStatement(const Statement &statement);
  Fork returningStatement(const Statement &statement, Goal goal);
  Fork guard(const Statement &statement, Goal goal);

  // ElaborateTry.cpp: exceptions.
  struct Handling;
  void countClauses(size_t count);
  Term tryCatch(const Expr &expr, Environment environment, Goal goal);
  void addClause(Handling &handling, const Expr &clause);
  void addCatchAll(Handling &handling, const Expr &clause, const NameSet &left);
  Term withClauses(const Handling &handling, Term body, std::vector<Clause> clauses);
  Term assemble(Handling &handling, Term body, Environment environment);
  Term tryFinally(const Expr &expr, Environment environment, Goal goal);
  Term rethrow(const Expr &expr, Environment environment, Goal goal);
  void addInjections(llvm::ArrayRef<const Exception *> names, Term into,
                     std::vector<Clause> &clauses);
  Term throwAgain(llvm::ArrayRef<const Exception *> names, Type target, const Expr *written);

  /// What a clause took, for `rethrow`.
  struct Caught {
    std::vector<const Exception *> names;
    Environment parameter = nullptr;
  };

  Context &context;
  Unifier &unifier;
  Thrown &thrown;
  Reporter &reporter;
  const FunctionTree &tree;
  Plumbing plumbing;
  Environments environments;
  llvm::DenseMap<const Expr *, Caught> caught;
  /// Clauses made so far. They are what can make a term much larger than its function.
  size_t clauseCount = 0;
};

} // namespace excc
