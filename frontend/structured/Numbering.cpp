#include "frontend/structured/Numbering.h"

#include "frontend/structured/Plumbing.h"
#include "support/Error.h"
#include "support/Stack.h"

namespace excc::structured {
namespace {

class Numbering {
public:
  Numbering(Builder::Storage &storage, Removal removal)
      : sets(storage.sets), removal(removal), stamp(++storage.numberings) {}

  void run(const Function &function) {
    function.exit->isInScope = true;
    visit(*function.parameter);
    visit(*function.body);
    closeScope(0);
  }

private:
  static void check(bool condition, const char *problem) {
    if (!condition)
      throw IllFormed(problem);
  }

  void closeScope(size_t size) {
    for (; scope.size() > size; scope.pop_back())
      scope.back()->isInScope = false;
  }

  void visit(Expr &expr) {
    check(std::exchange(expr.numbering, stamp) != stamp, "an expression is used twice");
    expr.firstLocal = count;
    expr.watched = expr.assigned = nullptr;
    withStack([&] { visitForm(expr); });
    expr.endCount = expr.leaves ? 0 : countEnds(expr);
    expr.isDead = false;
    expr.isRemovable = removal != Removal::Nothing && isRemovable(expr);
    if (!expr.holdsAssignment)
      return;
    IndexSet assigned = expr.is(Form::Assign) ? expr.variable->alone : nullptr;
    for (const Expr *operand : expr.operands)
      assigned = sets.unite(assigned, operand->assigned);
    expr.assigned = sets.slice(assigned, 0, expr.firstLocal);
  }

  void visitAll(llvm::ArrayRef<Expr *> parts) {
    for (Expr *part : parts)
      visit(*part);
  }

  void visitScope(llvm::ArrayRef<Expr *> parts) {
    const size_t outer = scope.size();
    visitAll(parts);
    closeScope(outer);
  }

  void visitForm(Expr &expr) {
    switch (expr.form) {
    case Form::Bind:
      check(std::exchange(expr.variable->numbering, stamp) != stamp, "a variable is bound twice");
      expr.variable->index = count++;
      expr.variable->alone = sets.single(expr.variable->index);
      expr.variable->isInScope = true;
      expr.variable->isAssigned = false;
      return scope.push_back(expr.variable);
    case Form::Read:
    case Form::Assign:
      check(expr.variable->isInScope, "a variable is used outside its scope");
      expr.variable->isAssigned = expr.variable->isAssigned || expr.is(Form::Assign);
      return visitAll(expr.operands);
    case Form::Let:
      return visitAll({&expr[1], &expr[0]});
    case Form::Block:
    case Form::Clause:
      return visitScope(expr.operands);
    case Form::Match:
      visit(expr[0]);
      visitScope(expr.operands.slice(1, 2));
      return visitScope(expr.operands.slice(3, 2));
    case Form::Labelled:
    case Form::Loop:
      check(!std::exchange(expr.label->isInScope, true), "a label is used inside itself");
      expr.label->jumpCount = 0;
      expr.label->live = nullptr;
      visit(expr[0]);
      expr.label->isInScope = false;
      return;
    case Form::Jump:
      check(expr.label->isInScope, "a jump stands outside its label");
      ++expr.label->jumpCount;
      return visit(expr[0]);
    default:
      return visitAll(expr.operands);
    }
  }

  bool isRemovable(const Expr &expr) const {
    if (expr.is(Form::Apply) &&
        !(removal == Removal::Pure ? expr.term->isPure() : isInert(expr.term)))
      return false;
    return !expr.is(Form::Loop) && !expr.is(Form::Throw) && !expr.is(Form::Rethrow) &&
           llvm::all_of(expr.operands, [](const Expr *operand) { return operand->isRemovable; });
  }

  static uint32_t countEnds(const Expr &expr) {
    switch (expr.form) {
    case Form::Block:
    case Form::Clause:
      return expr.operands.back()->endCount;
    case Form::If:
      return expr[1].endCount + (expr.operands.size() == 3 ? expr[2].endCount : 1);
    case Form::Match:
      return expr[2].endCount + expr[4].endCount;
    case Form::Labelled:
      return expr[0].endCount + expr.label->jumpCount;
    case Form::Try:
    case Form::Finally: {
      uint32_t total = 0;
      for (const Expr *part : expr.operands)
        total += part->endCount;
      return total;
    }
    default:
      return 1;
    }
  }

  IndexSets &sets;
  const Removal removal;
  const uint32_t stamp;
  uint32_t count = 0;
  std::vector<Variable *> scope;
};

} // namespace

void numberVariables(Builder &builder, const Function &function, Removal removal) {
  Numbering(*builder.storage, removal).run(function);
}

} // namespace excc::structured
