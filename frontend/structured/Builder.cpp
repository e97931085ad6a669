#include "frontend/structured/Nodes.h"

#include "support/Error.h"
#include "support/Limits.h"
#include "support/Stack.h"

#include "llvm/ADT/STLExtras.h"

namespace excc::structured {
namespace {

void requireThat(bool condition, const char *problem) {
  if (!condition)
    throw IllFormed(problem);
}

bool fits(const Expr *expr, Type type) { return expr->leaves || expr->type == type; }

Expr shape(Form form, Type type, Span span = {}) {
  Expr expr;
  expr.form = form;
  expr.type = type;
  expr.span = span;
  return expr;
}

/// That of the branches that give a value.
Type commonType(llvm::ArrayRef<Expr *> branches) {
  const auto *giving = llvm::find_if_not(branches, Builder::leaves);
  Type type = giving == branches.end() ? branches.front()->type : (*giving)->type;
  for (const Expr *branch : branches)
    requireThat(fits(branch, type), "the branches give different types");
  return type;
}

bool alwaysLeaves(const Expr &expr, bool anOperandLeaves) {
  switch (expr.form) {
  case Form::Throw:
  case Form::Rethrow:
  case Form::Jump:
  case Form::Loop:
    return true;
  case Form::If:
    return expr.operands.size() == 3 && expr[1].leaves && expr[2].leaves;
  case Form::Match:
    return expr[2].leaves && expr[4].leaves;
  case Form::Labelled:
    return expr[0].leaves && !contains(expr[0].jumps, expr.label->index);
  case Form::Try:
    return llvm::all_of(expr.operands, Builder::leaves);
  default:
    return anOperandLeaves;
  }
}

/// `use(operand)` if the operand is plain. If not, it is bound by a `let` first, so that only
/// blocks and branches have to deal with jumps and assignments.
Expr *withPlain(Builder &builder, Expr *operand, llvm::function_ref<Expr *(Expr *)> use) {
  if (operand->isPlain())
    return use(operand);
  if (operand->leaves)
    return operand;
  if (operand->is(Form::Block) && operand->operands.back()->isPlain()) {
    // In place: copying the statements for each of many operations would be quadratic.
    Expr *value = operand->operands.back() = use(operand->operands.back());
    operand->type = value->type;
    operand->leaves = value->leaves;
    operand->holdsAssignment = operand->holdsAssignment || value->holdsAssignment;
    operand->holdsHandling = operand->holdsHandling || value->holdsHandling;
    operand->jumps = builder.storage->sets.unite(operand->jumps, value->jumps);
    return operand;
  }
  Variable *temporary = builder.variable(operand->type);
  return builder.block({builder.let(temporary, operand)}, use(builder.read(temporary)));
}

Label *headOf(Builder &builder, Label *label) {
  if (!label->head)
    label->head = builder.label();
  return label->head;
}

} // namespace

bool bindsAssignedVariable(const Expr &pattern) {
  if (pattern.is(Form::Bind))
    return pattern.variable->isAssigned;
  return llvm::any_of(pattern.operands, [](const Expr *part) {
    return withStack([&] { return bindsAssignedVariable(*part); });
  });
}

Expr *Builder::Storage::make(const Expr &model, llvm::ArrayRef<Expr *> operands) {
  // The operands follow the node.
  auto *expr = new (arena.Allocate(sizeof(Expr) + operands.size() * sizeof(Expr *), alignof(Expr)))
      Expr(model);
  expr->operands = {reinterpret_cast<Expr **>(expr + 1), operands.size()};
  expr->holdsAssignment = expr->is(Form::Assign);
  expr->holdsHandling = expr->is(Form::Try) || expr->is(Form::Finally) || expr->is(Form::Rethrow);
  expr->jumps = expr->is(Form::Jump) ? sets.single(expr->label->index) : nullptr;
  bool anyLeaves = false;
  Expr **next = expr->operands.data();
  for (Expr *operand : operands) {
    *next++ = operand;
    anyLeaves = anyLeaves || operand->leaves;
    expr->holdsAssignment = expr->holdsAssignment || operand->holdsAssignment;
    expr->holdsHandling = expr->holdsHandling || operand->holdsHandling;
    if (operand->jumps)
      expr->jumps = sets.unite(expr->jumps, operand->jumps);
  }
  expr->leaves = alwaysLeaves(*expr, anyLeaves);
  if (expr->is(Form::Labelled) || expr->is(Form::Loop))
    expr->jumps = sets.subtract(expr->jumps, sets.single(expr->label->index));
  return expr;
}

void Builder::Storage::countNames(size_t count) {
  nameCount += count;
  if (nameCount > limits::termSize / 2)
    throw LimitExceeded(
        "with a clause for each exception name, this function is past the limit of " +
        std::to_string(limits::termSize) + " factors and forms");
}

llvm::ArrayRef<Clause> Builder::Storage::keep(llvm::ArrayRef<Clause> names) {
  countNames(names.size());
  return names.copy(arena);
}

Builder::Builder(Context &context, Type result)
    : context(context), storage(std::make_unique<Storage>()) {
  label(result);
}

Builder::~Builder() = default;

Variable *Builder::variable(Type type) {
  return new (storage->arena.Allocate<Variable>()) Variable{.type = type};
}

Label *Builder::label(Type type) {
  const auto index = static_cast<uint32_t>(storage->labels.size());
  return storage->labels.emplace_back(new (storage->arena.Allocate<Label>()) Label{
      .type = type ? type : context.unitType(), .index = index});
}

Type Builder::typeOf(const Variable *variable) { return variable->type; }
Type Builder::typeOf(const Expr *expr) { return expr->type; }
bool Builder::leaves(const Expr *expr) { return expr->leaves; }

Expr *Builder::read(Variable *variable) {
  Expr node = shape(Form::Read, variable->type);
  node.variable = variable;
  return storage->make(node, {});
}

Expr *Builder::apply(Term term, Expr *operand, Span span) {
  requireThat(fits(operand, term->source), "a term is applied to a value of the wrong type");
  requireThat(!term->isCatcher(), "a function may not apply a catcher");
  Expr node = shape(Form::Apply, term->target, span);
  node.term = term;
  return withPlain(*this, operand, [&](Expr *plain) { return storage->make(node, plain); });
}

Expr *Builder::tuple(llvm::ArrayRef<Expr *> parts) {
  if (parts.size() == 1)
    return parts.front();
  if (!llvm::all_of(parts, [](const Expr *part) { return part->isPlain(); })) {
    llvm::SmallVector<Expr *, 4> lets;
    llvm::SmallVector<Expr *, 4> reads;
    for (Expr *part : parts) {
      Variable *temporary = variable(part->type);
      lets.push_back(let(temporary, part));
      reads.push_back(read(temporary));
    }
    return block(lets, tuple(reads));
  }
  Type type = nullptr;
  for (const Expr *part : llvm::reverse(parts))
    type = type ? context.product(part->type, type) : part->type;
  return storage->make(shape(Form::Tuple, type ? type : context.unitType()), parts);
}

Expr *Builder::drop(Expr *operand) {
  if (operand->leaves || (operand->type == context.unitType() && !operand->isPlain()))
    return operand;
  return apply(context.terminal(operand->type), operand);
}

Expr *Builder::bind(Variable *variable) {
  Expr node = shape(Form::Bind, variable->type);
  node.variable = variable;
  return storage->make(node, {});
}

Expr *Builder::let(Expr *pattern, Expr *value) {
  requireThat(fits(value, pattern->type), "a 'let' is given a value of the wrong type");
  return storage->make(shape(Form::Let, context.unitType()), {pattern, value});
}

Expr *Builder::assign(Variable *variable, Expr *value) {
  requireThat(fits(value, variable->type), "a variable is assigned a value of the wrong type");
  if (value->leaves)
    return value;
  variable->isAssigned = true;
  Expr node = shape(Form::Assign, context.unitType());
  node.variable = variable;
  return withPlain(*this, value, [&](Expr *plain) { return storage->make(node, plain); });
}

Expr *Builder::block(llvm::ArrayRef<Expr *> statements, Expr *value) {
  llvm::SmallVector<Expr *, 8> reached;
  for (Expr *statement : statements) {
    if (statement->leaves) {
      value = &statement->statementValue();
      break;
    }
    reached.push_back(statement->type == context.unitType() ? statement : drop(statement));
  }
  // As the value, a last statement hands its variables straight to what follows the block.
  if (const Expr *last = value || reached.empty() ? nullptr : reached.back();
      last && !last->is(Form::Let) &&
      (last->holdsAssignment || (last->jumps && last->jumps->highest != 0)))
    value = reached.pop_back_val();
  reached.push_back(value ? value : unit());
  requireThat(!reached.back()->is(Form::Let), "a 'let' has no value");
  if (reached.size() == 1)
    return reached.front();
  return storage->make(shape(Form::Block, reached.back()->type), reached);
}

Expr *Builder::ifElse(Expr *condition, Expr *whenTrue, Expr *whenFalse) {
  requireThat(fits(condition, context.boolType()), "a condition is no Bool");
  if (condition->leaves)
    return condition;
  return withPlain(*this, condition, [&](Expr *plain) {
    if (whenFalse)
      return storage->make(shape(Form::If, commonType({whenTrue, whenFalse})),
                           {plain, whenTrue, whenFalse});
    return storage->make(shape(Form::If, context.unitType()),
                         {plain, fits(whenTrue, context.unitType()) ? whenTrue : drop(whenTrue)});
  });
}

Expr *Builder::match(Expr *value, Variable *left, Expr *whenLeft, Variable *right,
                     Expr *whenRight) {
  if (value->leaves)
    return value;
  Type sum = value->type;
  requireThat(sum->is(TypeKind::Sum) && (!left || left->type == sum->left) &&
                  (!right || right->type == sum->right),
              "the arms of a match do not fit its value");
  return withPlain(*this, value, [&](Expr *plain) {
    return storage->make(shape(Form::Match, commonType({whenLeft, whenRight})),
                         {plain, bind(left ? left : variable(sum->left)), whenLeft,
                          bind(right ? right : variable(sum->right)), whenRight});
  });
}

Expr *Builder::labelled(Label *label, Expr *body) {
  if (label->type == context.unitType() && !fits(body, label->type))
    body = drop(body);
  requireThat(fits(body, label->type), "a labelled block has the wrong type");
  if (!contains(body->jumps, label->index))
    return body;
  Expr node = shape(Form::Labelled, label->type);
  node.label = label;
  return storage->make(node, body);
}

Expr *Builder::loop(Label *label, Expr *body, Span span) {
  Expr node = shape(Form::Loop, label->type, span);
  node.label = headOf(*this, label);
  return labelled(label, storage->make(node, fits(body, context.unitType()) ? body : drop(body)));
}

Expr *Builder::whileLoop(Label *label, Expr *condition, Expr *body, Span span) {
  return loop(label, ifElse(condition, drop(body), breakFrom(label)), span);
}

Expr *Builder::breakFrom(Label *label, Expr *value) {
  value = value ? value : unit();
  requireThat(fits(value, label->type), "a jump brings a value of the wrong type");
  if (value->leaves)
    return value;
  Expr node = shape(Form::Jump, context.emptyType());
  node.label = label;
  return storage->make(node, value);
}

Expr *Builder::continueAt(Label *label) { return breakFrom(headOf(*this, label)); }

Expr *Builder::returning(Expr *value) { return breakFrom(storage->labels.front(), value); }

Expr *Builder::throwing(const Exception *name, Expr *value, Span span) {
  requireThat(fits(value, name->type), "an exception is given a value of the wrong type");
  Expr node = shape(Form::Throw, context.emptyType(), span);
  node.names = storage->keep(Clause{name, nullptr});
  return withPlain(*this, value, [&](Expr *plain) { return storage->make(node, plain); });
}

Expr *Builder::rethrow(Span span) {
  return storage->make(shape(Form::Rethrow, context.emptyType(), span), {});
}

Expr *Builder::clause(llvm::ArrayRef<const Exception *> names, Expr *pattern, Expr *handler,
                      Span span) {
  requireThat(!names.empty(), "a clause has no name");
  llvm::SmallVector<Clause, 4> listed;
  for (const Exception *name : names) {
    requireThat(!pattern || pattern->type == name->type, "a pattern does not fit its exception");
    listed.push_back({name, nullptr});
  }
  Expr node = shape(Form::Clause, handler->type, span);
  node.names = storage->keep(listed);
  return storage->make(node, {pattern ? pattern : bind(variable(context.unitType())), handler});
}

Expr *Builder::catchAll(Expr *handler, Span span) {
  return storage->make(shape(Form::Clause, handler->type, span),
                       {bind(variable(context.unitType())), handler});
}

Expr *Builder::tryCatch(Expr *body, llvm::ArrayRef<Expr *> clauses) {
  if (clauses.empty())
    return body;
  llvm::SmallVector<Expr *, 4> operands{body};
  for (Expr *clause : clauses) {
    requireThat(clause->is(Form::Clause), "a 'try' needs clauses");
    operands.push_back(clause);
  }
  return storage->make(shape(Form::Try, commonType(operands)), operands);
}

Expr *Builder::tryFinally(Expr *body, Expr *cleanup, Span span) {
  return storage->make(shape(Form::Finally, body->type, span),
                       {body, fits(cleanup, context.unitType()) ? cleanup : drop(cleanup)});
}

Function Builder::function(Expr *parameter, Expr *body) {
  Label *exit = storage->labels.front();
  requireThat(fits(body, exit->type), "the body of a function has the wrong type");
  return {parameter, body, exit};
}

} // namespace excc::structured
