// Turns a function's postfix nodes into a tree, and works out how control leaves each part.
#include "frontend/exc/fn/Expr.h"

#include <algorithm>

namespace excc {
namespace {

bool leaves(const Expr *expr) { return expr->leaves; }
bool mayReturn(const Expr *expr) { return expr->mayReturn; }

bool alwaysLeaves(Form form, llvm::ArrayRef<Expr *> operands) {
  switch (form) {
  case Form::Throw:
  case Form::Rethrow:
  case Form::Return:
    return true;
  case Form::If:
    return operands[0]->leaves ||
           (operands.size() == 3 && llvm::all_of(operands.drop_front(), leaves));
  case Form::Try:
    return llvm::all_of(operands, leaves);
  default:
    return llvm::any_of(operands, leaves);
  }
}

/// How many operands, from the first, are always evaluated for their values.
size_t strictOperands(Form form, size_t count) {
  switch (form) {
  case Form::If:
    return 1;
  case Form::Arithmetic:
  case Form::Tuple:
  case Form::Call:
  case Form::Throw:
  case Form::Return:
  case Form::Assign:
    return count;
  default:
    return 0;
  }
}

class TreeBuilder {
public:
  TreeBuilder(FunctionTree &tree, Symbol firstTemporary, Reporter &reporter)
      : tree(tree), firstTemporary(firstTemporary), reporter(reporter) {}

  Expr *build(const Node &node, llvm::ArrayRef<Expr *> operands) {
    auto truth = [&](bool value) { return tree.make(Form::Truth, node.offset, value); };
    auto test = [&](Expr *whenTrue, Expr *whenFalse) {
      return strict(Form::If, node.offset, static_cast<uint32_t>(node.form),
                    {operands[0], whenTrue, whenFalse});
    };
    switch (node.form) {
    case Form::Not:
      return test(truth(false), truth(true));
    case Form::And:
      return test(operands[1], truth(false));
    case Form::Or:
      return test(truth(true), operands[1]);
    case Form::Block:
      warnOfUnreachable(operands);
      [[fallthrough]];
    default:
      return strict(node.form, node.offset, node.data, operands);
    }
  }

private:
  /// `f(a, b)` becomes `{ let t = a; let u = b; f(t, u) }` if an operand may return, so that only
  /// blocks and branches have to deal with that.
  Expr *strict(Form form, Offset offset, uint32_t data, llvm::ArrayRef<Expr *> operands) {
    const size_t count = strictOperands(form, operands.size());
    if (llvm::none_of(operands.take_front(count), mayReturn))
      return tree.make(form, offset, data, operands);
    std::vector<Expr *> statements;
    std::vector<Expr *> replaced = operands;
    for (uint32_t i = 0; i < count; ++i) {
      const Offset place = operands[i]->offset;
      Expr *temporary = tree.make(Form::Bind, place, firstTemporary + i);
      statements.push_back(tree.make(Form::Let, place, noType, {temporary, operands[i]}));
      replaced[i] = tree.make(Form::Name, place, firstTemporary + i);
    }
    statements.push_back(tree.make(form, offset, data, replaced));
    return tree.make(Form::Block, offset, true, statements);
  }

  void warnOfUnreachable(llvm::ArrayRef<Expr *> statements) {
    const auto *last = llvm::find_if(statements, leaves);
    if (statements.end() - last < 2)
      return;
    const Expr *start = last[1];
    while (!start->operands.empty() && start->operands[0]->offset < start->offset)
      start = start->operands[0];
    reporter.warning(start->offset, "unreachable code: the statement before it always leaves");
  }

  FunctionTree &tree;
  Symbol firstTemporary;
  Reporter &reporter;
};

} // namespace

Variable Uses::newVariable() {
  places.emplace_back();
  return static_cast<Variable>(places.size() - 1);
}

void Uses::add(Variable variable) {
  places[variable].push_back(count());
  sequence.push_back(variable);
}

bool Uses::isUsed(Variable variable, UseRange range) const {
  const auto *next = llvm::lower_bound(places[variable], range.begin);
  return next != places[variable].end() && *next < range.end;
}

FunctionTree::FunctionTree(llvm::ArrayRef<Node> nodes, Symbol symbolCount, Reporter &reporter) {
  TreeBuilder builder(*this, symbolCount, reporter);
  std::vector<Expr *> stack;
  for (const Node &node : nodes) {
    Expr *expr = builder.build(node, llvm::ArrayRef<Expr *>(stack).take_back(node.operands));
    stack.resize(stack.size() - node.operands);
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
  expr->operands = {arena.Allocate<Expr *>(operands.size()), operands.size()};
  llvm::copy(operands, expr->operands.begin());
  expr->leaves = alwaysLeaves(form, operands);
  expr->mayReturn = form == Form::Return || llvm::any_of(operands, mayReturn);
  return expr;
}

} // namespace excc
