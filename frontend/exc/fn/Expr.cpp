// Turns a function's postfix nodes into a tree, and works out how control leaves each part.
#include "frontend/exc/fn/Expr.h"

namespace excc {
namespace {

bool leaves(const Expr *expr) { return expr->leaves; }

/// For a loop or a labelled block, unless a `break` leaves it.
bool alwaysLeaves(Form form, llvm::ArrayRef<Expr *> operands) {
  switch (form) {
  case Form::Throw:
  case Form::Rethrow:
  case Form::Return:
  case Form::Break:
  case Form::Continue:
  case Form::Loop:
    return true;
  case Form::If:
    return operands[0]->leaves ||
           (operands.size() == 3 && llvm::all_of(operands.drop_front(), leaves));
  case Form::While:
    return operands[0]->leaves;
  case Form::Try:
    return llvm::all_of(operands, leaves);
  default:
    return llvm::any_of(operands, leaves);
  }
}

class TreeBuilder {
public:
  TreeBuilder(FunctionTree &tree, Reporter &reporter) : tree(tree), reporter(reporter) {}

  /// `first` is the node at which the subtree of `node` starts.
  Expr *build(const Node &node, const Node *first, llvm::ArrayRef<Expr *> operands) {
    auto truth = [&](bool value) { return tree.make(Form::Truth, node.offset, value); };
    auto test = [&](Expr *whenTrue, Expr *whenFalse) {
      return tree.make(Form::If, node.offset, static_cast<uint32_t>(node.form),
                       {operands[0], whenTrue, whenFalse});
    };
    if (node.form == Form::Not)
      return test(truth(false), truth(true));
    if (node.form == Form::And)
      return test(operands[1], truth(false));
    if (node.form == Form::Or)
      return test(truth(true), operands[1]);

    Expr *expr = tree.make(node.form, node.offset, node.data, operands);
    if (node.form == Form::Block)
      warnOfUnreachable(operands);
    if (node.form == Form::Break || node.form == Form::Continue)
      looseJumps[node.data].push_back({&node, expr});
    if (node.form == Form::Loop || node.form == Form::While)
      bindJumps(*expr, symbols::None, first);
    if (node.form == Form::Loop || node.form == Form::While || node.form == Form::Labelled)
      bindJumps(*expr, node.data, first);
    return expr;
  }

private:
  void bindJumps(Expr &target, Symbol label, const Node *first) {
    for (auto &jumps = looseJumps[label]; !jumps.empty() && jumps.back().first >= first;) {
      Expr *jump = jumps.pop_back_val().second;
      jump->binder = &target;
      target.leaves = target.leaves && !jump->is(Form::Break);
    }
  }

  void warnOfUnreachable(llvm::ArrayRef<Expr *> statements) {
    const auto *last = llvm::find_if(statements, leaves);
    if (statements.end() - last < 2)
      return;
    const Expr *start = last[1];
    while (!start->operands.empty() && start->operands[0]->offset < start->offset)
      start = start->operands[0];
    reporter.warning(start->offset,
                     (*last)->is(Form::Loop)
                         ? "unreachable code: no 'break' leaves the loop before it"
                         : "unreachable code: the statement before it always leaves");
  }

  FunctionTree &tree;
  Reporter &reporter;
  /// By label, the jumps whose loop or block is yet to come, in source order.
  llvm::DenseMap<Symbol, llvm::SmallVector<std::pair<const Node *, Expr *>, 2>> looseJumps;
};

} // namespace

FunctionTree::FunctionTree(llvm::ArrayRef<Node> nodes, Reporter &reporter) {
  TreeBuilder builder(*this, reporter);
  std::vector<Expr *> stack;
  std::vector<const Node *> starts;
  for (const Node &node : nodes) {
    const size_t base = stack.size() - node.operands;
    if (node.operands == 0)
      starts.push_back(&node);
    starts.resize(base + 1);
    Expr *expr = builder.build(node, starts.back(), llvm::ArrayRef<Expr *>(stack).drop_front(base));
    stack.resize(base);
    stack.push_back(expr);
  }
  body = stack.back();
  stack.pop_back();
  parameters = std::move(stack);
}

Expr *FunctionTree::make(Form form, Offset offset, uint32_t data, llvm::ArrayRef<Expr *> operands) {
  auto *expr = new (arena.Allocate<Expr>()) Expr();
  expr->form = form;
  expr->offset = offset;
  expr->data = data;
  if (!operands.empty()) {
    expr->operands = {arena.Allocate<Expr *>(operands.size()), operands.size()};
    llvm::copy(operands, expr->operands.begin());
  }
  expr->leaves = alwaysLeaves(form, operands);
  return expr;
}

} // namespace excc
