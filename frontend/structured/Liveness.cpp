// Live-variable analysis: backwards over the tree, and again until no loop head changes.
//
// The sets follow the term that will be made. An expression that assigns nothing live is run beside
// the variables that stay live, as one side of a pair, and so they are not live inside it. Nor
// does dead code make a variable live, which is known as strong liveness.
#include "frontend/structured/Liveness.h"

#include "support/Stack.h"

namespace excc::structured {
namespace {

class Liveness {
public:
  Liveness(Builder::Storage &storage, bool findsDeadCode)
      : sets(storage.sets), labels(storage.labels), findsDeadCode(findsDeadCode) {}

  LivenessResult run(Expr &body) {
    do {
      headGrew = result.hasDeadCode = false;
      liveBefore(body, nullptr);
    } while (headGrew);
    return result;
  }

private:
  /// The variables that are live before `expr`, if `after` are live once it has given its value.
  IndexSet liveBefore(Expr &expr, IndexSet after) {
    if (findsDeadCode && markIfDead(expr, after) && expr.isRemovable)
      return after;
    const bool isBeside = expr.leaves || (!expr.jumps && !sets.intersect(expr.assigned, after));
    expr.passed = isBeside ? nullptr : widened(after, expr, expr.endCount);
    expr.bounds = Bounds().with(expr.passed);
    IndexSet before = withStack([&] { return liveBeforeForm(expr, expr.passed); });
    for (const Expr *operand : expr.operands)
      expr.bounds = expr.bounds.with(operand->bounds);
    return isBeside && !expr.leaves ? sets.unite(before, after) : before;
  }

  /// An assignment may be dead though its operand has to stay.
  bool markIfDead(Expr &expr, IndexSet after) {
    const bool mayBeDead =
        expr.is(Form::Assign) ||
        (expr.isRemovable && !expr.jumps && !expr.isUnit() && expr.type->is(TypeKind::Unit));
    expr.isDead = mayBeDead && !sets.intersect(expr.assigned, sets.unite(after, watched));
    result.hasDeadCode = result.hasDeadCode || expr.isDead;
    return expr.isDead;
  }

  /// The same where the variables of `pattern` are bound first.
  IndexSet liveBefore(const Expr &pattern, Expr &expr, IndexSet after) {
    return sets.slice(liveBefore(expr, after), 0, pattern.firstLocal);
  }

  IndexSet liveBeforeForm(Expr &expr, IndexSet after) {
    switch (expr.form) {
    case Form::Read:
      expr.bounds = {expr.variable->index, expr.variable->index};
      return expr.variable->alone;
    case Form::Assign:
      expr.bounds = {expr.variable->index, expr.variable->index};
      return sets.unite(liveBefore(expr[0], nullptr), sets.subtract(after, expr.assigned));
    case Form::Block:
      return liveBeforeBlock(expr, after);
    case Form::If: {
      IndexSet otherwise = expr.operands.size() == 3 ? liveBefore(expr[2], after) : after;
      IndexSet branches = sets.unite(liveBefore(expr[1], after), otherwise);
      return sets.unite(liveBefore(expr[0], nullptr), branches);
    }
    case Form::Match: {
      IndexSet left = liveBefore(expr[1], expr[2], after);
      IndexSet arms = sets.unite(left, liveBefore(expr[3], expr[4], after));
      return sets.unite(liveBefore(expr[0], nullptr), arms);
    }
    case Form::Labelled:
      expr.label->live = after;
      return liveBefore(expr[0], after);
    case Form::Loop:
      return liveAtHead(expr);
    case Form::Jump:
      expr.bounds = expr.bounds.with(expr.label->live);
      return liveBefore(expr[0], expr.label->live);
    case Form::Try:
      return liveBeforeTry(expr, after);
    case Form::Finally:
      return liveBeforeFinally(expr, after);
    default: {
      IndexSet used = nullptr;
      for (Expr *operand : expr.operands)
        if (!operand->isUnit())
          used = sets.unite(used, liveBefore(*operand, nullptr));
      return used;
    }
    }
  }

  IndexSet liveBeforeBlock(Expr &block, IndexSet after) {
    IndexSet live = liveBefore(*block.operands.back(), after);
    for (Expr *statement : llvm::reverse(block.operands.drop_back())) {
      statement->liveAfter = live;
      live = sets.slice(live, 0, statement->firstLocal);
      // A variable that is assigned later keeps its `let`, which gives it a place.
      statement->isDead = false;
      if (findsDeadCode && statement->is(Form::Let) && live == statement->liveAfter &&
          !bindsAssignedVariable((*statement)[0]) && markIfDead(*statement, live))
        continue;
      Expr &value = statement->statementValue();
      live = sets.intersect(value.assigned, live) ? liveBefore(value, live)
                                                  : sets.unite(liveBefore(value, nullptr), live);
      statement->bounds = value.bounds;
    }
    return live;
  }

  IndexSet liveAtHead(Expr &loop) {
    Label &head = *loop.label;
    // The head is first estimated from this level alone. Else what is live in a nest would sink
    // only one level with each pass.
    head.live = sets.unite(head.live, sets.subtract(liveAtTargets(loop), loop.assigned));
    if (isEstimating)
      return head.live;
    const bool hadDeadCode = result.hasDeadCode;
    isEstimating = true;
    head.live = sets.unite(head.live, liveBefore(loop[0], head.live));
    isEstimating = false;
    result.hasDeadCode = hadDeadCode;

    head.live = widened(head.live, loop, head.jumpCount + loop[0].endCount);
    IndexSet needed = sets.unite(head.live, liveBefore(loop[0], head.live));
    loop.bounds = loop.bounds.with(needed);
    headGrew = headGrew || needed != head.live;
    return head.live = needed;
  }

  /// A handler is given the variables as they were before the `try`, which is right unless the body
  /// assigns one that it needs.
  IndexSet liveBeforeTry(Expr &attempt, IndexSet after) {
    IndexSet handlers = nullptr;
    for (Expr *clause : attempt.operands.drop_front()) {
      handlers = sets.unite(handlers, liveBefore((*clause)[0], (*clause)[1], after));
      clause->bounds = (*clause)[1].bounds;
    }
    if (IndexSet needed = sets.unite(handlers, watched);
        sets.intersect(attempt[0].assigned, needed))
      watch(attempt, needed);
    return sets.unite(handlers, liveBeforeWatching(attempt[0], after, attempt.watched));
  }

  /// So is a cleanup, and what it assigns is lost.
  IndexSet liveBeforeFinally(Expr &attempt, IndexSet after) {
    Expr &body = attempt[0];
    Expr &cleanup = attempt[1];
    IndexSet later = nullptr;
    if (attempt.assigned)
      later = sets.unite(sets.unite(after, watched), liveAtTargets(body));
    const bool cleanupIsSeen = sets.intersect(cleanup.assigned, later);
    IndexSet needed = liveBeforeWatching(cleanup, nullptr, cleanupIsSeen ? later : nullptr);
    if (cleanupIsSeen || sets.intersect(body.assigned, sets.unite(needed, watched)))
      watch(attempt, sets.unite(needed, later));
    return sets.unite(needed, liveBeforeWatching(body, after, attempt.watched));
  }

  void watch(Expr &attempt, IndexSet variables) {
    attempt.watched = sets.unite(attempt.watched, variables);
    result.needsUnwinding = true;
  }

  IndexSet liveBeforeWatching(Expr &expr, IndexSet after, IndexSet variables) {
    IndexSet outer = std::exchange(watched, sets.unite(watched, variables));
    IndexSet before = liveBefore(expr, after);
    watched = outer;
    return before;
  }

  IndexSet liveAtTargets(const Expr &expr) {
    IndexSet live = nullptr;
    for (const uint32_t label : members(expr.jumps))
      live = sets.unite(live, labels[label]->live);
    return live;
  }

  /// Each edge into a join picks the join's variables out of those that are live at its start. With
  /// many edges and many variables that could be quadratic. Such a join therefore takes all that
  /// can be live within `expr`, and the dead ones are dropped once, after it.
  IndexSet widened(IndexSet live, const Expr &expr, uint32_t edgeCount) {
    constexpr uint32_t many = 16;
    if (!live || live->count <= many || edgeCount <= many)
      return live;
    return sets.unite(sets.unite(live, liveAtTargets(expr)), mentioned(expr));
  }

  /// The outer variables that `expr` reads or assigns.
  IndexSet mentioned(const Expr &expr) {
    if (expr.is(Form::Read))
      return expr.variable->alone;
    if (const auto found = mentions.find(&expr); found != mentions.end())
      return found->second;
    IndexSet all = expr.assigned;
    for (const Expr *operand : expr.operands)
      all = sets.unite(all, withStack([&] { return mentioned(*operand); }));
    return mentions[&expr] = sets.slice(all, 0, expr.firstLocal);
  }

  IndexSets &sets;
  const std::vector<Label *> &labels;
  const bool findsDeadCode;
  llvm::DenseMap<const Expr *, IndexSet> mentions;
  /// What the enclosing handlers need as it is at a throw.
  IndexSet watched = nullptr;
  bool headGrew = false;
  /// Inner loops are not entered.
  bool isEstimating = false;
  LivenessResult result;
};

} // namespace

LivenessResult analyseLiveness(Builder &builder, const Function &function, Removal removal) {
  numberVariables(builder, function, removal);
  return Liveness(*builder.storage, removal != Removal::Nothing).run(*function.body);
}

} // namespace excc::structured
