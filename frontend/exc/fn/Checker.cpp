#include "frontend/exc/fn/Checker.h"

#include "frontend/exc/Builtins.h"
#include "frontend/exc/fn/Warnings.h"
#include "support/Stack.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {
namespace {

/// The type that an expression must have, and what to call its place in a message. With no type,
/// its value is dropped.
struct Wanted {
  OpenType type;
  const char *place = "";
  llvm::StringRef name = {};
};

bool isBraced(const Expr &expr) {
  return expr.is(Form::Block) || expr.is(Form::If) || expr.is(Form::Try) ||
         expr.is(Form::Finally) || expr.is(Form::Loop) || expr.is(Form::While) ||
         expr.is(Form::Labelled);
}

class Checker {
public:
  Checker(Scope &scope, Unifier &unifier, FunctionTree &tree)
      : scope(scope), context(scope.context), unifier(unifier), tree(tree) {}

  bool run(const Declaration &declaration) {
    tree.result = declaration.type == noType ? context.unitType() : scope.type(declaration.type);
    result = {orAnything(tree.result),
              declaration.type == noType ? "the result (there is no '->') of " : "the result of ",
              scope.text(declaration.name)};
    for (Expr *parameter : tree.parameters)
      bind((*parameter)[0], orAnything(scope.type(parameter->data)), 0, Form::Parameter);
    check(*tree.body, result);
    for (const Expr *comparison : equalities)
      settleEquality(*comparison);
    return !failed;
  }

private:
  struct Local {
    const Expr *bind = nullptr;
    /// The form that binds it.
    Form origin = Form::Let;
    /// Its place in `hidden`.
    size_t place = 0;
  };

  void error(Offset offset, const llvm::Twine &message) {
    failed = true;
    scope.reporter.error(offset, message);
  }

  /// What is in error has a type that fits anywhere.
  OpenType orAnything(Type type) {
    failed = failed || !type;
    return type ? type : unifier.fresh();
  }

  std::string print(OpenType type) { return "'" + unifier.print(type) + "'"; }

  void give(Expr &expr, OpenType type, const Wanted &wanted, llvm::StringRef advice = "") {
    expr.type = type;
    if (!wanted.type || unifier.unify(type, wanted.type))
      return;
    error(expr.offset, llvm::Twine("type mismatch in ") + wanted.place +
                           (wanted.name.empty() ? "" : quote(wanted.name)) + ": expected " +
                           print(wanted.type) + ", found " + print(type) + advice);
  }

  // Variables.

  /// The bindings from place `first` on belong to the same pattern.
  void bind(Expr &pattern, OpenType type, size_t first, Form origin) {
    pattern.type = type;
    if (pattern.is(Form::Tuple)) {
      withStack([&] { bindTuple(pattern, first, origin); });
      return;
    }
    if (pattern.data == symbols::Wildcard)
      return;
    Local &local = locals[pattern.data];
    if (local.bind && local.place >= first)
      error(pattern.offset, scope.quoted(pattern.data) + " is bound twice in the same list");
    hidden.emplace_back(pattern.data, local);
    local = {&pattern, origin, hidden.size() - 1};
  }

  void bindTuple(Expr &pattern, size_t first, Form origin) {
    std::vector<OpenType> parts = split(pattern.type, pattern.operands.size());
    if (parts.empty()) {
      parts = freshTypes(pattern.operands.size());
      if (!unifier.unify(pattern.type, product(parts)))
        error(pattern.offset, "type mismatch: this pattern has " + llvm::Twine(parts.size()) +
                                  " parts, but the value has type " + print(pattern.type));
    }
    for (auto [part, type] : llvm::zip(pattern.operands, parts))
      bind(*part, type, first, origin);
  }

  void unbindDownTo(size_t count) {
    for (; hidden.size() > count; hidden.pop_back())
      locals[hidden.back().first] = hidden.back().second;
  }

  const Local *findLocal(Symbol name) const {
    const auto found = locals.find(name);
    return found == locals.end() || !found->second.bind ? nullptr : &found->second;
  }

  const Location *location(const Expr &expr, llvm::StringRef what) {
    if (!scope.declaration(NameSpace::Location, expr.data)) {
      std::vector<llvm::StringRef> names;
      for (const auto &[name, earlier] : hidden)
        names.push_back(scope.text(name));
      scope.reportUnknown(NameSpace::Location, what, expr.data, expr.offset, std::move(names));
    }
    return scope.meaning(expr.data).location;
  }

  // Products.

  /// The parts of `type`, if it is known to be a product of at least `count`; else none.
  std::vector<OpenType> split(OpenType type, size_t count) {
    std::vector<OpenType> parts;
    while (parts.size() + 1 < count) {
      const auto sides = unifier.asProduct(type);
      if (!sides)
        return {};
      parts.push_back(sides->first);
      type = sides->second;
    }
    parts.push_back(type);
    return parts;
  }

  std::vector<OpenType> freshTypes(size_t count) {
    std::vector<OpenType> types(count);
    std::generate(types.begin(), types.end(), [&] { return unifier.fresh(); });
    return types;
  }

  OpenType product(llvm::ArrayRef<OpenType> parts) {
    OpenType type = parts.back();
    for (const OpenType part : llvm::reverse(parts.drop_back()))
      type = unifier.product(part, type);
    return type;
  }

  // Expressions.

  void check(Expr &expr, const Wanted &wanted) {
    expr.isDropped = !wanted.type;
    expr.type = wanted.type ? wanted.type : context.unitType();
    withStack([&] { checkForm(expr, wanted); });
  }

  void checkForm(Expr &expr, const Wanted &wanted) {
    switch (expr.form) {
    case Form::Number:
      expr.term = scope.number({Form::Number, 0, expr.offset, expr.data});
      return give(expr, context.natType(), wanted);
    case Form::Truth:
      expr.term = context.truth(expr.data != 0);
      return give(expr, context.boolType(), wanted);
    case Form::Name:
      return checkName(expr, wanted);
    case Form::Call:
      return checkCall(expr, wanted);
    case Form::Tuple:
      return checkTuple(expr, wanted);
    case Form::Arithmetic:
      return checkArithmetic(expr, wanted);
    case Form::Assign:
      return checkAssignment(expr, wanted);
    case Form::Throw:
      return checkThrow(expr);
    case Form::Rethrow:
      return checkRethrow(expr);
    case Form::Return:
      return check(expr[0], result);
    case Form::Break:
    case Form::Continue:
      return checkJump(expr);
    case Form::Loop:
    case Form::While:
    case Form::Labelled:
      return checkJumpTarget(expr, wanted);
    case Form::Let:
    case Form::Var:
      return checkLet(expr);
    case Form::Block:
      return checkBlock(expr, wanted);
    case Form::If:
      return checkIf(expr, wanted);
    case Form::Try:
      return checkTry(expr, wanted);
    case Form::Clause:
      return checkClause(expr, wanted);
    default:
      // A `finally` that always leaves replaces the value of its `try`.
      check(expr[0], expr[1].leaves ? Wanted{} : wanted);
      return check(expr[1], {});
    }
  }

  void checkName(Expr &expr, const Wanted &wanted) {
    if (const Local *local = findLocal(expr.data)) {
      expr.binder = local->bind;
      return give(expr, local->bind->type, wanted);
    }
    if (expr.data == symbols::Wildcard)
      return error(expr.offset, "'_' has no value; it may stand only in a pattern");
    const Location *place = location(expr, "name");
    expr.term = place ? context.lookup(place) : nullptr;
    give(expr, orAnything(place ? place->type : nullptr), wanted);
  }

  OpenArrow calleeType(Expr &call) {
    const Symbol name = call.data;
    if (name >= symbols::Succ && name <= symbols::Inr)
      return builtinType(context, unifier, name);
    const bool isDeclared = scope.declaration(NameSpace::Term, name);
    if (!isDeclared && symbols::isBuiltinTerm(name))
      error(call.offset, scope.quoted(name) + " cannot be called in a function; name it in a "
                                              "'def', and call that");
    else if (!isDeclared && findLocal(name))
      error(call.offset, scope.quoted(name) + " is a variable, and cannot be called");
    else
      call.term = scope.term(name, call.offset);
    if (!call.term)
      return {orAnything(nullptr), orAnything(nullptr)};
    if (call.term->isCatcher())
      error(call.offset, scope.quoted(name) + " is a catcher, and a 'fn' may not call one");
    return {call.term->source, call.term->target};
  }

  void checkCall(Expr &call, const Wanted &wanted) {
    const OpenArrow callee = calleeType(call);
    check(call[0], {callee.source, "the argument of ", scope.text(call.data)});
    give(call, callee.target, wanted);
    if (call.term && (call.isDropped || call.term->target == context.unitType()))
      warnIfIdle(scope, call);
  }

  void checkTuple(Expr &tuple, const Wanted &wanted) {
    if (tuple.operands.empty())
      return give(tuple, context.unitType(), wanted);
    std::vector<OpenType> parts;
    if (wanted.type)
      parts = split(wanted.type, tuple.operands.size());
    if (parts.empty())
      parts = freshTypes(tuple.operands.size());
    for (auto [part, type] : llvm::zip(tuple.operands, parts))
      check(*part, {type, wanted.place, wanted.name});
    give(tuple, product(parts), wanted);
  }

  void checkArithmetic(Expr &expr, const Wanted &wanted) {
    const auto op = static_cast<Operator>(expr.data);
    const bool isEquality = op == Operator::Equal || op == Operator::NotEqual;
    const Wanted operand{isEquality ? unifier.fresh() : context.natType(), "an operand of ",
                         spelling(op)};
    check(expr[0], operand);
    check(expr[1], operand);
    if (isEquality)
      equalities.push_back(&expr);
    give(expr, isComparison(op) ? context.boolType() : context.natType(), wanted);
  }

  /// Waits for the end of the function, when the operands' type is as well known as it will be.
  void settleEquality(const Expr &expr) {
    const OpenType type = expr[0].type;
    if (!unifier.unify(type, context.natType()) && !unifier.unify(type, context.boolType()))
      error(expr.offset, quote(spelling(static_cast<Operator>(expr.data))) +
                             " takes two 'Nat' or two 'Bool', not " + print(type));
  }

  void checkAssignment(Expr &expr, const Wanted &wanted) {
    OpenType type;
    if (const Local *local = findLocal(expr.data)) {
      expr.binder = local->bind;
      type = local->bind->type;
      if (local->origin != Form::Var)
        refuseAssignment(expr, *local);
    } else {
      const Location *place = location(expr, "variable or location");
      expr.term = place ? context.update(place) : nullptr;
      type = orAnything(place ? place->type : nullptr);
    }
    check(expr[0], {type, "the assignment to ", scope.text(expr.data)});
    give(expr, context.unitType(), wanted);
  }

  void refuseAssignment(const Expr &expr, const Local &local) {
    const std::string name = scope.text(expr.data).str();
    error(expr.offset,
          "cannot assign to " + quote(name) + ": " +
              (local.origin == Form::Let ? "a 'let' never changes; declare it with 'var'"
                                         : "a parameter never changes; copy it first, with 'var " +
                                               name + " = " + name + ";'"));
    scope.reporter.note(local.bind->offset, "it is bound here");
  }

  void checkJump(const Expr &jump) {
    const std::string word = jump.is(Form::Break) ? "'break'" : "'continue'";
    if (!jump.binder && jump.data == symbols::None)
      error(jump.offset,
            word + " may stand only inside a loop" +
                (jump.is(Form::Break) ? "; to leave a block, write 'name: { ... break name; ... }'"
                                      : ""));
    else if (!jump.binder)
      error(jump.offset,
            "no loop or block around this " + word + " has the label " + scope.quoted(jump.data));
    else if (jump.is(Form::Continue) && jump.binder->is(Form::Labelled))
      error(jump.offset, scope.quoted(jump.data) + " labels a block, and 'continue' needs a loop");
  }

  void checkJumpTarget(Expr &expr, const Wanted &wanted) {
    if (expr.is(Form::While))
      check(expr[0], {context.boolType(), "the condition of ", "while"});
    check(*expr.operands.back(), {});
    if (!expr.leaves)
      give(expr, context.unitType(), wanted,
           expr.is(Form::While) ? " (a 'while' has no value; a 'loop' with no 'break' has any type)"
           : expr.is(Form::Loop) ? " (a 'loop' that 'break' leaves has no value)"
                                 : " (a labelled block has no value)");
  }

  OpenType parameterOf(Expr &expr) {
    expr.exception = scope.exception(expr.data, expr.offset);
    return orAnything(expr.exception ? expr.exception->type : nullptr);
  }

  void checkThrow(Expr &expr) {
    if (clause && clause->data == expr.data && isMistakenForVariable(*clause))
      return check(expr[0], {});
    if (findLocal(expr.data) && !scope.declaration(NameSpace::Exception, expr.data))
      return error(expr.offset, scope.quoted(expr.data) +
                                    " is a variable, not an exception; write 'rethrow', or "
                                    "'throw E(" +
                                    scope.text(expr.data) + ")'");
    check(expr[0], {parameterOf(expr), "the argument of ", scope.text(expr.data)});
  }

  void checkRethrow(const Expr &expr) {
    if (!clause)
      error(expr.offset, "'rethrow' may stand only inside a 'catch' clause");
  }

  void checkLet(Expr &let) {
    const OpenType type = let.data == noType ? unifier.fresh() : orAnything(scope.type(let.data));
    check(let[1], {type, "the value of ", let.is(Form::Var) ? "var" : "let"});
    bind(let[0], type, hidden.size(), let.form);
  }

  void checkBlock(Expr &block, const Wanted &wanted) {
    const size_t outer = hidden.size();
    // A `braced` at the end that is never reached counts as one more statement.
    const bool hasValue = block.blockHasValue() &&
                          !(isBraced(*block.operands.back()) &&
                            llvm::any_of(block.operands.drop_back(),
                                         [](const Expr *statement) { return statement->leaves; }));
    for (Expr *statement : block.operands.drop_back(hasValue))
      check(*statement, {});
    if (hasValue)
      check(*block.operands.back(), wanted);
    else if (!block.leaves)
      give(block, context.unitType(), wanted,
           block.operands.empty() ? "" : " (the block ends in ';', so it has no value)");
    unbindDownTo(outer);
  }

  void checkIf(Expr &expr, const Wanted &wanted) {
    const auto origin = static_cast<Form>(expr.data);
    if (origin == Form::Not || origin == Form::And || origin == Form::Or) {
      const char *name = origin == Form::Not ? "!" : (origin == Form::And ? "&&" : "||");
      for (Expr *operand : expr.operands)
        check(*operand, {context.boolType(), "an operand of ", name});
      return give(expr, context.boolType(), wanted);
    }
    check(expr[0], {context.boolType(), "the condition of ", "if"});
    if (expr[0].leaves) {
      for (Expr *branch : expr.operands.drop_front())
        check(*branch, {});
      return;
    }
    if (expr.operands.size() == 2) {
      check(expr[1], {});
      return give(expr, context.unitType(), wanted, " (an 'if' without 'else' has no value)");
    }
    check(expr[1], wanted);
    check(expr[2], {wanted.type, "this branch of ", "if"});
  }

  void checkTry(Expr &expr, const Wanted &wanted) {
    check(expr[0], wanted);
    llvm::SmallDenseSet<Symbol, 4> seen;
    llvm::SmallDenseSet<const Exception *, 4> earlier;
    for (Expr *handler : expr.operands.drop_front()) {
      const bool isAfterCatchAll = seen.contains(symbols::Wildcard);
      if (isAfterCatchAll)
        error(handler->offset, "'catch _' must be the last clause");
      check(*handler, {wanted.type, "this clause of ", "try"});
      llvm::SmallVector<const Expr *, 2> names{handler};
      llvm::append_range(names, handler->alternatives());
      handler->isHidden = true;
      for (const Expr *name : names) {
        if (!seen.insert(name->data).second && !isAfterCatchAll)
          error(name->offset, "there is already a clause for " + scope.quoted(name->data));
        handler->isHidden =
            warnIfHidden(scope, *name, earlier, names.size() == 1) && handler->isHidden;
      }
      for (const Expr *name : names)
        earlier.insert(name->exception);
    }
  }

  /// `catch e { ... }`, which in other languages takes any exception and names it.
  bool isMistakenForVariable(const Expr &handler) const {
    if (handler.data == symbols::Wildcard || scope.declaration(NameSpace::Exception, handler.data))
      return false;
    static constexpr llvm::StringLiteral usualNames[] = {"e", "ex", "exc", "err", "error"};
    const llvm::StringRef name = scope.text(handler.data);
    const auto statements = handler[1].operands;
    const bool throwsIt = !statements.empty() && statements.back()->is(Form::Throw) &&
                          statements.back()->data == handler.data;
    return handler[0].is(Form::Bind) && handler[0].data == symbols::Wildcard &&
           name.front() >= 'a' && name.front() <= 'z' &&
           (throwsIt || llvm::is_contained(usualNames, name));
  }

  void checkClause(Expr &expr, const Wanted &wanted) {
    const size_t outer = hidden.size();
    const bool isMistaken = isMistakenForVariable(expr);
    if (isMistaken)
      error(expr.offset, "unknown exception " + scope.quoted(expr.data) +
                             "; to catch any exception and raise it again, write "
                             "'catch _ { rethrow }'");
    const OpenType parameter =
        expr.data == symbols::Wildcard || isMistaken ? context.unitType() : parameterOf(expr);
    const bool hasPattern = !expr[0].is(Form::Bind) || expr[0].data != symbols::Wildcard;
    for (Expr *other : expr.alternatives())
      if (const OpenType type = parameterOf(*other); hasPattern && !unifier.unify(type, parameter))
        error(other->offset,
              "a clause with a pattern needs its exceptions to carry one type, but " +
                  scope.quoted(expr.data) + " carries " + print(parameter) + " and " +
                  scope.quoted(other->data) + " carries " + print(type));
    bind(expr[0], parameter, hidden.size(), Form::Clause);
    Expr *enclosing = std::exchange(clause, &expr);
    check(expr[1], wanted);
    clause = enclosing;
    unbindDownTo(outer);
  }

  Scope &scope;
  Context &context;
  Unifier &unifier;
  FunctionTree &tree;
  Wanted result;
  llvm::DenseMap<Symbol, Local> locals;
  /// For each binding in scope, what its name meant before.
  std::vector<std::pair<Symbol, Local>> hidden;
  Expr *clause = nullptr;
  std::vector<const Expr *> equalities;
  bool failed = false;
};

} // namespace

bool checkFunction(Scope &scope, Unifier &unifier, const Declaration &declaration,
                   FunctionTree &tree) {
  unifier.clear();
  return Checker(scope, unifier, tree).run(declaration);
}

} // namespace excc
