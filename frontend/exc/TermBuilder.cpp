#include "frontend/exc/TermBuilder.h"

#include "llvm/ADT/SmallPtrSet.h"

namespace excc {

llvm::SmallVector<Term, 2> TermBuilder::build(llvm::ArrayRef<TermStep> steps) {
  stack.clear();
  for (const TermStep &step : steps) {
    if (step.term) {
      stack.push_back({step.term, &step});
    } else if (step.node->form != Form::Subscript) {
      const size_t base = stack.size() - step.node->operands * step.copies;
      Term term = buildStep(step, llvm::ArrayRef<Operand>(stack).drop_front(base));
      if (!term)
        return {};
      stack.resize(base);
      stack.push_back({term, &step});
    }
    if (scope.inferred && step.node->form != Form::Subscript &&
        (step.node->operands == 0 || step.node->form == Form::Indexed))
      scope.inferred->terms[step.node->offset] = stack.back().term;
  }
  llvm::SmallVector<Term, 2> terms;
  for (const Operand &operand : stack)
    terms.push_back(operand.term);
  return terms;
}

Term TermBuilder::buildStep(const TermStep &step, llvm::ArrayRef<Operand> operands) {
  Context &context = scope.context;
  switch (step.node->form) {
  case Form::Name:
    return buildName(step);
  case Form::Initial:
    return context.initial(unifier.finish(step.type.target));
  case Form::Terminal:
    return context.terminal(unifier.finish(step.type.source));
  case Form::Throw:
    return context.throwing(step.exception, unifier.finish(step.type.target));
  case Form::Compose:
    return composeAll(operands);
  case Form::Power:
    return buildPower(step.node->data, operands);
  case Form::Clause:
    return refuseCatchers(operands, "be a handler") ? nullptr : operands[0].term;
  case Form::Try:
    if (refuseCatchers(operands.take_front(), "stand inside 'try'"))
      return nullptr;
    return buildHandling(operands[0].term, operands.drop_front());
  case Form::CatchCore:
    return buildHandling(nullptr, operands);
  case Form::TryCore:
    if (refuseCatchers(operands.take_front(), "be the first argument of 'try-core'"))
      return nullptr;
    return context.tryCore(operands[0].term, operands[1].term);
  case Form::Loop:
    return refuseCatchers(operands, "stand inside 'loop'") ? nullptr
                                                           : context.loop(operands[0].term);
  case Form::Tuple:
    if (refuseCatchers(operands, "stand inside a pair"))
      return nullptr;
    return context.pair(operands[0].term, operands[1].term);
  case Form::Copair:
    if (refuseCatchers(operands, "stand inside a copair"))
      return nullptr;
    return context.copair(operands[0].term, operands[1].term);
  default:
    return operands[0].term;
  }
}

Term TermBuilder::buildName(const TermStep &step) {
  Type source = unifier.finish(step.type.source);
  Type target = unifier.finish(step.type.target);
  if (step.node->data == symbols::Some && !target->inhabited) {
    scope.reporter.error(step.node->offset, "there is no 'some' value of the empty type '" +
                                                unifier.print(target) + "'");
    return nullptr;
  }
  return builtinTerm(scope.context, step.node->data, source, target);
}

Term TermBuilder::composeAll(llvm::ArrayRef<Operand> factors) {
  Term result = factors.back().term;
  for (const Operand &factor : llvm::reverse(factors.drop_back()))
    result = scope.context.compose(factor.term, result);
  return result;
}

Term TermBuilder::buildPower(uint32_t exponent, llvm::ArrayRef<Operand> copies) {
  Context &context = scope.context;
  Term square = copies.front().term;
  if (llvm::any_of(copies, [&](const Operand &copy) { return copy.term != square; }))
    return composeAll(copies);
  if (exponent == 0)
    return context.id(square->source);
  for (Term result = nullptr;; square = context.compose(square, square)) {
    if (exponent % 2 != 0)
      result = result ? context.compose(result, square) : square;
    exponent /= 2;
    if (exponent == 0)
      return result;
  }
}

Term TermBuilder::buildHandling(Term body, llvm::ArrayRef<Operand> handlers) {
  llvm::SmallVector<Clause, 4> clauses;
  llvm::SmallPtrSet<const Exception *, 4> seen;
  for (const auto &[handler, step] : handlers) {
    if (!seen.insert(step->exception).second) {
      scope.reporter.error(step->node->offset,
                           "there is already a clause for " + quote(step->exception->name));
      return nullptr;
    }
    clauses.push_back({step->exception, handler});
  }
  return body ? scope.context.tryCatch(body, clauses) : scope.context.catchCore(clauses);
}

bool TermBuilder::refuseCatchers(llvm::ArrayRef<Operand> operands, llvm::StringRef place) {
  const auto *catcher =
      llvm::find_if(operands, [](const Operand &operand) { return operand.term->isCatcher(); });
  if (catcher == operands.end())
    return false;
  const Node &node = *catcher->step->node;
  scope.reporter.error(node.offset,
                       (node.form == Form::Name ? scope.quoted(node.data) : "this term") +
                           " is a catcher, and a catcher may not " + place);
  return true;
}

} // namespace excc
