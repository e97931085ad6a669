// Statements, and conditions as jumps.
#include "frontend/js/Translator.h"
#include "support/Stack.h"

namespace excc::js {
namespace {

bool isNegation(const Node &node) { return node.is(Node::Unary) && node.text == "!"; }
bool isJunction(const Node &node) { return node.is(Node::Logical) && node.text != "??"; }

bool hasLabel(const Node &loop, const std::string &label) {
  for (const Node *outer = loop.parent; outer->is(Node::Labelled); outer = outer->parent)
    if (outer->text == label)
      return true;
  return false;
}

} // namespace

void Translator::statements(llvm::ArrayRef<Node *> list) {
  for (const Node *node : list)
    statement(*node);
}

void Translator::statement(const Node &node) {
  if (!flow.isReachable())
    return;
  visit(node);
  withStack([&] { statementProper(node); });
}

void Translator::statementProper(const Node &node) {
  switch (node.kind) {
  case Node::Empty:
  case Node::Import:
  case Node::Export:
    return;
  case Node::Evaluate:
    return discard(node[0]);
  case Node::Declaration:
    for (const Node *each : node.children)
      declarator(*each);
    return;
  case Node::FunctionDeclaration:
    if (node.children.size() > 2)
      discard(node[2]);
    return;
  case Node::Block:
    enterScope(node);
    hoistFunctions(node.children);
    return statements(node.children);
  case Node::If:
    return ifThen(
        node[0], [&] { statement(node[1]); },
        node.children[2] ? Code([&] { statement(node[2]); }) : Code());
  case Node::For:
  case Node::DoWhile:
  case Node::ForIn:
  case Node::ForOf:
    return loopStatement(node);
  case Node::Switch:
    return switchStatement(node);
  case Node::Labelled:
    return flow.block([&](Exit &end) {
      withTarget({&node, &end, nullptr}, [&] { statement(node[0]); });
    });
  case Node::Break:
  case Node::Continue:
    return breakOrContinue(node);
  case Node::Return: {
    Symbolic given = node.children[0] ? value(node[0]) : values.undefined();
    const Node &function = *node.function->node;
    if (node.children[0] && function.has(Node::Async) && function.has(Node::Generator))
      given = flow.apply(Op::await, given);
    return flow.jump(*frames.back().exit, given);
  }
  case Node::Throw:
    return flow.raise(value(node[0]));
  case Node::Try:
    return tryStatement(node);
  default:
    llvm_unreachable("not a statement");
  }
}

void Translator::declarator(const Node &node) {
  if (!node.children[1]) {
    if (node[0].has(Node::Writes))
      declareVariable(node[0], values.undefined());
  } else if (node[0].is(Node::Identifier) && !node[0].variable->isRead) {
    discard(node[1]);
    declareVariable(node[0], values.undefined());
  } else {
    bind(node[0], [&] { return value(node[1]); });
  }
}

void Translator::jumpIf(const Node &test, bool sense, Exit &exit) {
  withStack([&] {
    if (isNegation(test)) {
      jumpIf(test[0], !sense, exit);
    } else if (test.is(Node::Sequence)) {
      for (const Node *part : test.from(0).drop_back())
        discard(*part);
      jumpIf(*test.children.back(), sense, exit);
    } else if (test.is(Node::Conditional)) {
      ifThen(
          test[0], [&] { jumpIf(test[1], sense, exit); }, [&] { jumpIf(test[2], sense, exit); });
    } else if (!isJunction(test)) {
      const Symbolic holds = values.isTruthy(value(test));
      flow.branch(sense ? holds : values.negation(holds), [&] { flow.jump(exit); });
    } else if (sense == (test.text == "||")) {
      jumpIf(test[0], sense, exit);
      jumpIf(test[1], sense, exit);
    } else {
      flow.block([&](Exit &decided) {
        jumpIf(test[0], !sense, decided);
        jumpIf(test[1], sense, exit);
      });
    }
  });
}

void Translator::ifThen(const Node &test, Code whenTrue, Code whenFalse) {
  if (isNegation(test))
    return withStack([&] { ifThen(test[0], whenFalse, whenTrue); });
  if (test.is(Node::Sequence)) {
    for (const Node *part : test.from(0).drop_back())
      discard(*part);
    return withStack([&] { ifThen(*test.children.back(), whenTrue, whenFalse); });
  }
  if (!isJunction(test) && !test.is(Node::Conditional))
    return flow.branch(values.isTruthy(value(test)), whenTrue, whenFalse);
  // `a || b` is laid out as `!(!a && !b)`, so that De Morgan's laws change nothing.
  const bool sense = whenTrue && whenFalse ? test.text == "||" : !whenTrue;
  const Code near = sense ? whenFalse : whenTrue;
  const Code far = sense ? whenTrue : whenFalse;
  flow.block([&](Exit &end) {
    flow.block([&](Exit &other) {
      jumpIf(test, sense, other);
      if (near && flow.isReachable())
        near();
      if (far)
        flow.jump(end);
    });
    if (far && flow.isReachable())
      far();
  });
}

void Translator::withTarget(const Target &target, Code body) {
  targets.push_back(target);
  body();
  targets.pop_back();
}

void Translator::breakOrContinue(const Node &node) {
  const bool continues = node.is(Node::Continue);
  const auto found = llvm::find_if(llvm::reverse(targets), [&](const Target &target) {
    const Node &named = *target.statement;
    if (continues)
      return target.nextRound && (node.text.empty() || hasLabel(named, node.text));
    return named.is(Node::Labelled) ? named.text == node.text : node.text.empty();
  });
  assert(found != targets.rend());
  flow.jump(continues ? *found->nextRound : *found->end);
}

void Translator::loopStatement(const Node &node) {
  auto emit = [&] {
    if (node.is(Node::For))
      return forLoop(node);
    flow.block([&](Exit &end) {
      if (!node.is(Node::DoWhile))
        return enumeration(node, end);
      flow.loop(&node, [&] {
        loopBody(node, node[0], end);
        jumpIf(node[1], false, end);
      });
    });
  };
  // The head has cells of its own, so even there it matters when a closure is made.
  if (llvm::any_of(variablesOf(node), [&](auto *each) { return linkage.cellOf(*each).isStored; }))
    flow.asInLoop(emit);
  else
    emit();
}

void Translator::loopBody(const Node &loop, const Node &body, Exit &end) {
  flow.block([&](Exit &nextRound) {
    withTarget({&loop, &end, &nextRound}, [&] { statement(body); });
  });
}

void Translator::forLoop(const Node &node) {
  auto renewVariables = [&] {
    for (const Variable *variable : variablesOf(node))
      if (variable->kind == Variable::Let && linkage.cellOf(*variable).isStored)
        flow.apply(Op::renewKeeping, cellOf(*variable));
  };
  enterScope(node);
  if (node.children[0])
    node[0].is(Node::Declaration) ? statement(node[0]) : discard(node[0]);
  renewVariables();
  flow.block([&](Exit &end) {
    flow.loop(&node, [&] {
      if (node.children[1])
        jumpIf(node[1], false, end);
      loopBody(node, node[3], end);
      renewVariables();
      if (node.children[2])
        discard(node[2]);
    });
  });
}

void Translator::enumeration(const Node &node, Exit &end) {
  enterScope(node);
  const Symbolic source = value(node[1]);
  const bool isOverKeys = node.is(Node::ForIn);
  const Symbolic iterator =
      isOverKeys ? flow.apply(Op::enumerate, source)
                 : flow.apply(Op::iterate, {source, values.flag(node.has(Node::Awaits))});
  const Types types = isOverKeys ? types::string : types::any;
  auto rounds = [&] {
    flow.loop(&node, [&] {
      const Symbolic item =
          flow.apply(Op::next, {iterator, values.absent()}, types | types::absent);
      flow.branch(values.isAbsent(item), [&] { flow.jump(end); });
      enterScope(node);
      bind(node[0].is(Node::Declaration) ? node[0][0][0] : node[0],
           [&] { return values.temporary(item->temporary, types); });
      loopBody(node, node[2], end);
    });
  };
  isOverKeys ? rounds() : closing(iterator, rounds);
}

/// The standard's IteratorClose, on every way out of `body`.
void Translator::closing(Symbolic iterator, Code body) {
  flow.tryFinally(
      [&] {
        flow.tryCatch(body, [&](Symbolic error) {
          flow.apply(Op::abandon, iterator);
          flow.raise(error);
        });
      },
      [&] { flow.apply(Op::close, iterator); });
}

void Translator::switchStatement(const Node &node) {
  const Symbolic discriminant = value(node[0]);
  enterScope(node);
  for (const Node *clause : node.from(1))
    hoistFunctions(clause->from(1));
  flow.block([&](Exit &end) {
    std::vector<Exit *> entries(node.children.size());
    entries.front() = &end;
    withTarget({&node, &end, nullptr},
               [&] { switchCases(node, discriminant, node.children.size() - 1, entries); });
  });
}

/// The first `count` cases. Each follows a block that holds those before it, and the tests stand in
/// the innermost. `entries` are the ends of those blocks, after that of the whole statement.
void Translator::switchCases(const Node &node, Symbolic discriminant, size_t count,
                             std::vector<Exit *> &entries) {
  if (count > 0) {
    flow.block([&](Exit &entry) {
      entries[count] = &entry;
      withStack([&] { switchCases(node, discriminant, count - 1, entries); });
    });
    return statements(node[count].from(1));
  }
  Exit *otherwise = entries.front();
  for (size_t index = 1; index < entries.size(); ++index) {
    if (const Node *test = node[index].children[0])
      flow.branch(values.isStrictlyEqual(discriminant, value(*test)),
                  [&] { flow.jump(*entries[index]); });
    else
      otherwise = entries[index];
  }
  flow.jump(*otherwise);
}

void Translator::tryStatement(const Node &node) {
  auto guarded = [&] {
    if (!node.children[1])
      return statement(node[0]);
    const Node &clause = node[1];
    flow.tryCatch([&] { statement(node[0]); },
                  [&](Symbolic error) {
                    enterScope(clause);
                    if (clause.children[0])
                      bind(clause[0], [&] { return error; });
                    statement(clause[1]);
                  });
  };
  if (node.children[2])
    flow.tryFinally(guarded, [&] { statement(node[2]); });
  else
    guarded();
}

} // namespace excc::js
