// Landing pads. An exception carries no variables, but a jump does. So where a handler needs a
// variable that the body of its `try` assigns, each stretch between such assignments gets a small
// `try` of its own, which jumps to the handler:
//
//     try { f(); x = 1; g(); } catch E { h(x) }
//     done: { pad: { try { f() } catch E { break pad }; x = 1;
//                    try { g() } catch E { break pad }; break done }; h(x) }
//
// A `finally` that shares variables with its body, or with what follows, is one such pad for all
// ways out. Each records in a sum where it was going, the cleanup runs, and a match goes on there.
#include "frontend/structured/Unwinding.h"

#include "frontend/structured/Exits.h"
#include "support/Stack.h"

#include "llvm/ADT/MapVector.h"

namespace excc::structured {
namespace {

class Unwinder {
public:
  Unwinder(Builder &builder, ClauseResolver &resolver)
      : builder(builder), storage(*builder.storage), resolver(resolver), plumbing(builder.context),
        trees(plumbing) {}

  Expr *rewrite(Expr &expr) {
    if (isStretch(expr))
      return stretch(expr);
    return expr.isPlain() ? &expr : withStack([&] { return rewriteForm(expr); });
  }

private:
  /// Where one exception name goes.
  struct Landing {
    /// Null for a name that stays an exception.
    Label *pad = nullptr;
    /// From the name's parameter to the pad's type.
    Term input = nullptr;
    /// That of the clause or of the `finally`.
    Span span;
    bool isFinally = false;
    uint32_t stretchDepth = 0;
  };
  using SavedLandings = std::vector<std::pair<const Exception *, Landing>>;

  /// A `finally` whose body is being rewritten.
  struct Cleanup {
    Label *pad;
    /// The labels beyond it that its body jumps to, as a set and as leaves.
    IndexSet labels;
    Exits jumps;
    /// The pad's type: `jumps`, an exception, or the body's value.
    Exits pending;
  };

  /// The parts of a pending outcome that one arm each takes.
  struct Arms {
    /// The jumps that go on to the enclosing cleanup.
    Exits onward;
    llvm::ArrayRef<Clause> names;
    Exits thrown = nullptr;
  };

  bool isStretch(const Expr &expr) {
    return watched && !storage.sets.intersect(expr.assigned, watched);
  }

  /// `expr`, which assigns nothing that is watched, inside a `try` that leads to the pads.
  Expr *stretch(Expr &expr) {
    IndexSet outer = std::exchange(watched, nullptr);
    ++stretchDepth;
    Expr *body = rewrite(expr);
    --stretchDepth;
    watched = outer;

    llvm::SmallMapVector<Label *, llvm::SmallVector<Clause, 4>, 2> byPad;
    for (const Exception *name : resolver.thrownBy(*body))
      if (const Landing to = landings.lookup(name); to.pad && to.stretchDepth == stretchDepth)
        byPad[to.pad].push_back({name, to.input});
    llvm::SmallVector<Expr *, 2> clauses;
    Span heldBackFor;
    for (const auto &[pad, names] : byPad) {
      const Landing to = landings.lookup(names.front().exception);
      Variable *caught = builder.variable(pad->type);
      Expr model;
      model.form = Form::Clause;
      model.type = body->type;
      model.names = storage.keep(names);
      (to.isFinally ? heldBackFor : model.span) = to.span;
      clauses.push_back(storage.make(
          model, {builder.bind(caught), builder.breakFrom(pad, builder.read(caught))}));
    }
    Expr *result = builder.tryCatch(body, clauses);
    if (heldBackFor)
      result->span = heldBackFor;
    return result;
  }

  Expr *rewriteForm(Expr &expr) {
    switch (expr.form) {
    case Form::Block:
      return rewriteBlock(expr);
    case Form::Assign:
      return builder.assign(expr.variable, rewrite(expr[0]));
    case Form::If:
      return builder.ifElse(rewrite(expr[0]), rewrite(expr[1]),
                            expr.operands.size() == 3 ? rewrite(expr[2]) : nullptr);
    case Form::Match:
      return builder.match(rewrite(expr[0]), expr[1].variable, rewrite(expr[2]), expr[3].variable,
                           rewrite(expr[4]));
    case Form::Jump:
      return jump(expr.label, rewrite(expr[0]));
    case Form::Try:
      return expr.watched ? unwindTry(expr) : keepTry(expr);
    case Form::Finally:
      return expr.watched ? unwindFinally(expr)
                          : storage.make(expr, {rewrite(expr[0]), rewrite(expr[1])});
    default:
      assert(expr.is(Form::Labelled) || expr.is(Form::Loop));
      return storage.make(expr, rewrite(expr[0]));
    }
  }

  Expr *rewriteBlock(Expr &block) {
    std::vector<Expr *> statements;
    for (llvm::ArrayRef<Expr *> rest = block.operands.drop_back(); !rest.empty();) {
      const auto run = rest.take_while([&](const Expr *statement) {
        return !statement->is(Form::Let) && isStretch(*statement);
      });
      Expr &next = *rest.front();
      if (run.size() > 1)
        statements.push_back(stretch(*builder.block(run)));
      else
        statements.push_back(next.is(Form::Let) ? builder.let(&next[0], rewrite(next[1]))
                                                : rewrite(next));
      rest = rest.drop_front(std::max<size_t>(run.size(), 1));
    }
    return builder.block(statements, rewrite(*block.operands.back()));
  }

  Expr *jump(Label *label, Expr *value) {
    if (!cleanup || !contains(cleanup->labels, label->index))
      return builder.breakFrom(label, value);
    return enter(*cleanup, leafOf.lookup(label), value);
  }

  Expr *enter(const Cleanup &target, Exits part, Expr *value) {
    return builder.breakFrom(target.pad, builder.apply(trees.forward(part, target.pending), value));
  }

  void land(const Exception *name, const Landing &landing, SavedLandings &saved) {
    saved.emplace_back(name, std::exchange(landings[name], landing));
  }

  /// The body of `attempt`, after which the landings are as they were.
  Expr *rewriteBody(Expr &attempt, const SavedLandings &saved) {
    IndexSet outer = std::exchange(watched, storage.sets.unite(watched, attempt.watched));
    Expr *body = rewrite(attempt[0]);
    watched = outer;
    for (const auto &[name, landing] : saved)
      landings[name] = landing;
    return body;
  }

  Expr *keepTry(Expr &attempt) {
    SavedLandings saved;
    for (const Expr *clause : attempt.operands.drop_front())
      for (const Clause &taken : clause->names)
        land(taken.exception, {}, saved);
    llvm::SmallVector<Expr *, 4> operands{rewriteBody(attempt, saved)};
    for (Expr *clause : attempt.operands.drop_front())
      operands.push_back(storage.make(*clause, {&(*clause)[0], rewrite((*clause)[1])}));
    return storage.make(attempt, operands);
  }

  Expr *unwindTry(Expr &attempt) {
    SavedLandings saved;
    llvm::SmallVector<Label *, 4> pads;
    for (const Expr *clause : attempt.operands.drop_front()) {
      Label *pad = pads.emplace_back(builder.label((*clause)[0].type));
      // The clause of a stretch's `try` may itself stand for a `finally`.
      const bool isFinally = attempt.span && !clause->span;
      for (const auto &[name, input] : clause->names)
        land(name, {pad, input, isFinally ? attempt.span : clause->span, isFinally, stretchDepth},
             saved);
    }
    Label *done = builder.label(attempt.type);
    Expr *result = rewriteBody(attempt, saved);
    for (const auto &[clause, pad] : llvm::zip(attempt.operands.drop_front(), pads)) {
      Expr *caught = builder.labelled(pad, builder.breakFrom(done, result));
      result = builder.block({builder.let(&(*clause)[0], caught)}, rewrite((*clause)[1]));
    }
    return builder.labelled(done, result);
  }

  Expr *unwindFinally(Expr &attempt) {
    Expr &body = attempt[0];
    // Jumps that go on to the enclosing cleanup keep their leaves, so one arm passes them all on.
    llvm::SmallVector<Exits, 8> inherited;
    llvm::SmallVector<Label *, 8> ownLabels;
    for (const uint32_t index : members(body.jumps)) {
      if (cleanup && contains(cleanup->labels, index))
        inherited.push_back(leafOf.lookup(storage.labels[index]));
      else
        ownLabels.push_back(storage.labels[index]);
    }
    Arms arms{cleanup ? trees.select(cleanup->jumps, inherited) : nullptr, attempt.names};
    Exits jumps = arms.onward;
    Exits own = nullptr;
    for (Label *label : ownLabels) {
      Exits leaf = leafOf[label] = trees.leaf(label->type);
      labelOf[leaf] = label;
      jumps = balanced(trees.join(jumps, leaf), trees);
      own = balanced(trees.join(own, leaf), trees);
    }
    arms.thrown = attempt.names.empty() ? nullptr : trees.leaf(attempt.names[0].handler->target);
    Exits value = body.leaves ? nullptr : trees.leaf(body.type);
    Exits others = trees.join(arms.thrown, value);
    Exits pending = trees.join(jumps, others);
    const Cleanup inner{builder.label(pending ? pending->type : nullptr), body.jumps, jumps,
                        pending};

    SavedLandings saved;
    for (const auto &[name, input] : attempt.names)
      land(name,
           {inner.pad, plumbing.after(trees.forward(arms.thrown, pending), input), attempt.span,
            true, stretchDepth},
           saved);
    const Cleanup *outer = std::exchange(cleanup, &inner);
    Expr *guarded = rewriteBody(attempt, saved);
    cleanup = outer;
    if (!pending)
      return guarded;
    guarded = builder.labelled(inner.pad, value ? enter(inner, value, guarded) : guarded);

    Variable *outcome = builder.variable(pending->type);
    Exits sorted = trees.join(trees.join(arms.onward, own), others);
    Expr *goOn = dispatch(arms, sorted,
                          builder.apply(trees.forward(pending, sorted), builder.read(outcome)));
    return builder.block({builder.let(outcome, guarded), rewrite(attempt[1])}, goOn);
  }

  /// Goes on as `outcome`, of the type of `tree`, says.
  Expr *dispatch(const Arms &arms, Exits tree, Expr *outcome) {
    if (tree == arms.onward)
      return enter(*cleanup, tree, outcome);
    if (tree == arms.thrown) {
      Expr model;
      model.form = Form::Rethrow;
      model.type = builder.context.emptyType();
      model.names = arms.names;
      return rewrite(*storage.make(model, outcome));
    }
    if (Label *label = labelOf.lookup(tree))
      return builder.breakFrom(label, outcome);
    if (!tree->left)
      return outcome;
    Variable *left = builder.variable(tree->left->type);
    Variable *right = builder.variable(tree->right->type);
    Expr *whenLeft = dispatch(arms, tree->left, builder.read(left));
    return builder.match(outcome, left, whenLeft, right,
                         dispatch(arms, tree->right, builder.read(right)));
  }

  Builder &builder;
  Builder::Storage &storage;
  ClauseResolver &resolver;
  Plumbing plumbing;
  ExitTrees trees;
  /// What the pads in reach need. Null within a stretch, whose own `try` leads to them.
  IndexSet watched = nullptr;
  uint32_t stretchDepth = 0;
  llvm::DenseMap<const Exception *, Landing> landings;
  const Cleanup *cleanup = nullptr;
  llvm::DenseMap<const Label *, Exits> leafOf;
  llvm::DenseMap<Exits, Label *> labelOf;
};

} // namespace

Expr *makeUnwindingExplicit(Builder &builder, ClauseResolver &resolver, Expr &body) {
  return Unwinder(builder, resolver).rewrite(body);
}

} // namespace excc::structured
