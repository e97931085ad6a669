#include "frontend/exc/TermInference.h"

#include "support/Stack.h"

namespace excc {
namespace {

/// How many nodes a declaration may spend on typing the copies in `fst^3` one by one.
constexpr size_t maxCopiedNodes = 4096;

} // namespace

bool TermInference::infer(const Declaration &declaration) {
  unifier.clear();
  stack.clear();
  resolved.clear();
  resolved.reserve(declaration.body.size());
  failed = false;
  copyBudget = maxCopiedNodes;
  run(declaration.body.begin(), &declaration.body.back());
  if (declaration.keyword != TokenKind::KwDef)
    inferEquation();
  if (!failed)
    requireDetermined(declaration, stack.front().type);
  return !failed;
}

void TermInference::run(const Node *first, const Node *last) {
  for (const Node *node = first; node <= last; ++node) {
    // Most nodes are declared names.
    if (Term named = node->form == Form::Name ? scope.meaning(node->data).term : nullptr) {
      TermStep &leaf = resolved.emplace_back();
      leaf.node = node;
      leaf.term = named;
      stack.push_back({{named->source, named->target}, node, node});
      continue;
    }
    const size_t base = stack.size() - node->operands;
    const Node *start = node->operands == 0 ? node : stack[base].first;
    step = {};
    const OpenArrow type = inferNode(*node, llvm::ArrayRef<Operand>(stack).drop_front(base));
    step.node = node;
    resolved.push_back(step);
    stack.resize(base);
    stack.push_back({type, start, node});
  }
}

OpenArrow TermInference::inferNode(const Node &node, llvm::ArrayRef<Operand> operands) {
  Context &context = scope.context;
  switch (node.form) {
  case Form::Name:
    return inferName(node);
  case Form::Number:
    return complete(scope.number(node));
  case Form::Truth:
    return complete(context.truth(node.data != 0));
  case Form::Arithmetic:
    return complete(context.arithmetic(static_cast<Operator>(node.data)));
  case Form::Initial:
    return open({context.emptyType(), unifier.fresh()});
  case Form::Terminal:
    return open({unifier.fresh(), context.unitType()});
  case Form::Throw:
    step.exception = scope.exception(node.data, node.offset);
    return step.exception ? open({step.exception->type, unifier.fresh()}) : anything();
  case Form::Indexed:
    return inferIndexed(node, *operands[0].root);
  case Form::Compose:
    return inferCompose(operands);
  case Form::Power:
    return inferPower(node, operands[0]);
  case Form::Annotation:
    return inferAnnotation(node, operands[0]);
  case Form::Clause:
    return inferClause(node, operands[0]);
  case Form::Try:
    return {operands[0].type.source, inferClauses(operands[0].type.target, operands.drop_front())};
  case Form::CatchCore: {
    const OpenType result = inferClauses(operands[0].type.target, operands);
    return {result, result};
  }
  case Form::TryCore:
    return inferTryCore(operands[0], operands[1]);
  case Form::Loop:
    return inferLoop(operands[0]);
  case Form::Tuple:
  case Form::Copair:
    return inferPairOrCopair(node, operands[0], operands[1]);
  default:
    return {};
  }
}

OpenArrow TermInference::complete(Term term) {
  step.term = term;
  return term ? OpenArrow{term->source, term->target} : anything();
}

OpenArrow TermInference::anything() {
  failed = true;
  return {unifier.fresh(), unifier.fresh()};
}

void TermInference::error(Offset offset, const llvm::Twine &message) {
  failed = true;
  scope.reporter.error(offset, message);
}

std::string TermInference::describe(const Operand &operand, llvm::StringRef otherwise) const {
  const Node &root = *operand.root;
  if (root.form == Form::Name || root.form == Form::Indexed)
    return scope.quoted(root.data);
  if (root.form == Form::Number)
    return quote(scope.syntax.text.substr(root.offset, root.data));
  if (root.form == Form::Truth)
    return root.data != 0 ? "'true'" : "'false'";
  return root.form == Form::Throw ? "'throw'" : otherwise.str();
}

OpenArrow TermInference::inferName(const Node &node) {
  if (!symbols::isBuiltinTerm(node.data) || scope.declaration(NameSpace::Term, node.data))
    return complete(scope.term(node.data, node.offset));
  if (symbols::takesName(node.data))
    return inferBuiltinWithName(node, symbols::None, node.offset);
  return open(builtinType(scope.context, unifier, node.data));
}

OpenArrow TermInference::inferBuiltinWithName(const Node &node, Symbol name, Offset nameOffset) {
  Context &context = scope.context;
  if (node.data == symbols::Tag || node.data == symbols::Untag) {
    const Exception *exception = scope.exception(name, nameOffset);
    if (!exception)
      return anything();
    return complete(node.data == symbols::Tag ? context.tag(exception) : context.untag(exception));
  }
  const Location *location = scope.location(name, nameOffset);
  if (!location)
    return anything();
  return complete(node.data == symbols::Lookup ? context.lookup(location)
                                               : context.update(location));
}

OpenArrow TermInference::inferIndexed(const Node &node, const Node &subscript) {
  if (symbols::takesName(node.data))
    return inferBuiltinWithName(node, subscript.data, subscript.offset);
  if (symbols::isBuiltinTerm(node.data) || scope.term(node.data, node.offset))
    error(node.offset, scope.quoted(node.data) + " takes no name in brackets");
  return anything();
}

OpenArrow TermInference::inferCompose(llvm::ArrayRef<Operand> factors) {
  for (size_t i = factors.size() - 1; i > 0; --i) {
    const Operand &outer = factors[i - 1];
    const Operand &inner = factors[i];
    if (!unifier.unify(outer.type.source, inner.type.target))
      error(outer.root->offset, "type mismatch: " + describe(outer, "this term") + " takes " +
                                    print(outer.type.source) + ", but " +
                                    describe(inner, "the term to its right") + " gives " +
                                    print(inner.type.target));
  }
  return {factors.back().type.source, factors.front().type.target};
}

OpenArrow TermInference::inferPower(const Node &node, Operand base) {
  if (node.data == 1)
    return base.type;
  // `fst^2` is `fst . fst`, whose two factors differ in type.
  const bool isOpen = !unifier.known(base.type.source) || !unifier.known(base.type.target);
  const size_t cost = (static_cast<size_t>(base.root - base.first) + 1) * node.data;
  if (isOpen && !failed && node.data > 1 && cost <= copyBudget) {
    copyBudget -= cost;
    for (uint32_t i = 1; i < node.data; ++i)
      withStack([&] { run(base.first, base.root); });
    step = {};
    step.copies = node.data;
    const auto copies = llvm::ArrayRef<Operand>(stack).take_back(node.data);
    bool fits = true;
    for (size_t i = 1; i < copies.size(); ++i)
      fits = fits && unifier.unify(copies[i - 1].type.source, copies[i].type.target);
    if (fits)
      return {copies.back().type.source, copies.front().type.target};
  } else if (unifier.unify(base.type.source, base.type.target)) {
    return base.type;
  }
  error(base.root->offset, "type mismatch: " + describe(base, "this term") + " has type " +
                               print(base.type) + ", so it cannot be composed with itself");
  return anything();
}

OpenArrow TermInference::inferAnnotation(const Node &node, const Operand &term) {
  Type source = scope.type(node.data);
  Type target = scope.type(node.data + 1);
  if (!source || !target)
    return anything();
  if (!unifier.unify(term.type.source, source) || !unifier.unify(term.type.target, target))
    error(term.root->offset, "type mismatch: " + describe(term, "this term") + " has type " +
                                 print(term.type) + ", but its annotation says " +
                                 print({source, target}));
  return {source, target};
}

OpenArrow TermInference::inferClause(const Node &node, const Operand &handler) {
  const Exception *name = step.exception = scope.exception(node.data, node.offset);
  if (!name)
    failed = true;
  else if (!unifier.unify(handler.type.source, name->type))
    error(handler.root->offset, "type mismatch: " + quote(name->name) + " carries " +
                                    print(name->type) + ", but its handler takes " +
                                    print(handler.type.source));
  return handler.type;
}

OpenType TermInference::inferClauses(OpenType result, llvm::ArrayRef<Operand> clauses) {
  for (const Operand &clause : clauses)
    if (!unifier.unify(clause.type.target, result))
      error(clause.root[-1].offset, "type mismatch: this handler gives " +
                                        print(clause.type.target) +
                                        ", but what comes before gives " + print(result));
  return result;
}

OpenArrow TermInference::inferTryCore(const Operand &body, const Operand &catcher) {
  const OpenType result = body.type.target;
  if (!unifier.unify(catcher.type.source, result) || !unifier.unify(catcher.type.target, result))
    error(catcher.root->offset, "type mismatch: the second argument of 'try-core' has type " +
                                    print(catcher.type) + ", but must have " +
                                    print({result, result}));
  return body.type;
}

OpenArrow TermInference::inferLoop(const Operand &body) {
  const OpenType result = unifier.fresh();
  if (!unifier.unify(body.type.target, unifier.sum(result, body.type.source)))
    error(body.root->offset, "type mismatch: the body of 'loop' has type " + print(body.type) +
                                 ", but must have a type 'X -> Y + X'");
  return {body.type.source, result};
}

OpenArrow TermInference::inferPairOrCopair(const Node &node, const Operand &left,
                                           const Operand &right) {
  if (node.form == Form::Tuple) {
    if (!unifier.unify(left.type.source, right.type.source))
      error(right.root->offset, "type mismatch: the parts of this pair take " +
                                    print(left.type.source) + " and " + print(right.type.source));
    return {left.type.source, unifier.product(left.type.target, right.type.target)};
  }
  if (!unifier.unify(left.type.target, right.type.target))
    error(right.root->offset, "type mismatch: the parts of this copair give " +
                                  print(left.type.target) + " and " + print(right.type.target));
  return {unifier.sum(left.type.source, right.type.source), left.type.target};
}

void TermInference::inferEquation() {
  const OpenArrow left = stack[0].type;
  const OpenArrow right = stack[1].type;
  if (!unifier.unify(left.source, right.source) || !unifier.unify(left.target, right.target))
    error(stack[1].root->offset, "type mismatch: the left side has type " + print(left) +
                                     ", but the right side has type " + print(right));
}

void TermInference::requireDetermined(const Declaration &declaration, OpenArrow type) {
  if (unifier.isDetermined(type.source) && unifier.isDetermined(type.target))
    return;
  const std::string example = unifier.printArrow(type.source, type.target, "Nat");
  const std::string shown = print(type);
  // A type that contains itself is the worse fault, and no annotation would help.
  unifier.finish(type.source);
  unifier.finish(type.target);
  if (declaration.keyword == TokenKind::KwDef)
    error(declaration.nameOffset, "the type of " + scope.quoted(declaration.name) +
                                      " stays open, as " + shown +
                                      "; add an annotation such as 'def " +
                                      scope.text(declaration.name) + " : " + example + " = ...'");
  else
    error(stack[0].root->offset,
          "the type of this equation stays open, as " + shown + "; add an annotation such as '(" +
              (stack[0].root->form == Form::Name ? scope.text(stack[0].root->data) : "...") +
              " : " + example + ")' to one side");
}

} // namespace excc
