#pragma once

#include "frontend/structured/Function.h"
#include "ir/Context.h"

#include <memory>

namespace excc::structured {

/// Makes one function, from the leaves up. An ill-typed request throws IllFormed.
///
/// Evaluation is strict and from left to right, and any expression may stand anywhere: an operand
/// may assign, loop or jump. An expression that always leaves fits every type. Traces show the
/// parts that are given a span.
///
///     Builder b(context, context.natType());
///     Variable *n = b.variable(context.natType());
///     Label *again = b.label();
///     Expr *test = b.apply(context.operation(isBig), b.read(n), span);
///     Expr *step = b.assign(n, b.apply(context.pred(), b.read(n)));
///     Function f = b.function(b.bind(n), b.block({b.whileLoop(again, test, step)}, b.read(n)));
class Builder {
public:
  Builder(Context &context, Type result);
  ~Builder();

  Context &context;

  Variable *variable(Type type);
  /// `type` is that of its block or loop, and so of the value that a `break` brings: Unit if null.
  Label *label(Type type = nullptr);
  static Type typeOf(const Variable *variable);
  static Type typeOf(const Expr *expr);
  /// Whether `expr` never gives a value: it throws, jumps or loops for ever.
  static bool leaves(const Expr *expr);

  // Values.
  Expr *unit() { return tuple({}); }
  Expr *read(Variable *variable);
  /// Runs `term`, which is no catcher, on the operand's value.
  Expr *apply(Term term, Expr *operand, Span span = {});
  /// Runs a term from Unit.
  Expr *constant(Term term, Span span = {}) { return apply(term, unit(), span); }
  /// Right-nested. No part is Unit, and one part is itself. A tuple of patterns is a pattern.
  Expr *tuple(llvm::ArrayRef<Expr *> parts);
  /// Runs `operand`, and gives Unit.
  Expr *drop(Expr *operand);

  // Variables and blocks.
  /// The pattern that binds `variable` to the whole value.
  Expr *bind(Variable *variable);
  /// Stands only among the statements of a block, and binds for the rest of that block.
  Expr *let(Expr *pattern, Expr *value);
  Expr *let(Variable *variable, Expr *value) { return let(bind(variable), value); }
  /// Gives Unit.
  Expr *assign(Variable *variable, Expr *value);
  /// The statements' values are dropped. With no `value`, it gives Unit.
  Expr *block(llvm::ArrayRef<Expr *> statements, Expr *value = nullptr);

  // Branches.
  /// With no `whenFalse`, it gives Unit.
  Expr *ifElse(Expr *condition, Expr *whenTrue, Expr *whenFalse = nullptr);
  /// Takes a value of a type A + B apart. A variable that its arm does not need may be null.
  Expr *match(Expr *value, Variable *left, Expr *whenLeft, Variable *right, Expr *whenRight);

  // Labels. A jump runs each `finally` on its way.
  Expr *labelled(Label *label, Expr *body);
  /// Runs `body`, whose value is dropped, until something leaves it.
  Expr *loop(Label *label, Expr *body, Span span = {});
  Expr *whileLoop(Label *label, Expr *condition, Expr *body, Span span = {});
  /// A null `value` is Unit.
  Expr *breakFrom(Label *label, Expr *value = nullptr);
  /// Starts the next round of a loop; in a `whileLoop`, with its condition.
  Expr *continueAt(Label *label);
  Expr *returning(Expr *value = nullptr);

  // Exceptions. A name stands for itself alone.
  Expr *throwing(const Exception *name, Expr *value, Span span = {});
  /// Raises again what the nearest enclosing clause took.
  Expr *rethrow(Span span = {});
  /// Takes any of `names`, which all carry the type of `pattern`, unless that is null.
  Expr *clause(llvm::ArrayRef<const Exception *> names, Expr *pattern, Expr *handler,
               Span span = {});
  Expr *catchAll(Expr *handler, Span span = {});
  /// The first clause that fits is taken. It sees the variables as they were at the throw.
  Expr *tryCatch(Expr *body, llvm::ArrayRef<Expr *> clauses);
  /// The value of `cleanup` is dropped; if it leaves, that replaces the pending outcome.
  Expr *tryFinally(Expr *body, Expr *cleanup, Span span = {});

  /// `parameter` is a pattern: `unit()` for a function of nothing.
  Function function(Expr *parameter, Expr *body);

  /// For the passes over the IR.
  struct Storage;
  const std::unique_ptr<Storage> storage;
};

} // namespace excc::structured
