#include "passes/Lower.h"

#include "ir/Stack.h"

namespace excc {

Term Lowering::known(Term term) const {
  return term->has(HasProgrammers | HasReference) ? terms.lookup(term) : term;
}

Term Lowering::lower(Term term) {
  llvm::SmallVector<Term, 32> pending{term};
  while (!pending.empty()) {
    Term next = pending.back();
    if (known(next)) {
      pending.pop_back();
      continue;
    }
    auto operands = next->operands();
    for (Term &operand : operands) {
      Term lowered = known(operand);
      if (!lowered)
        pending.push_back(operand);
      operand = lowered;
    }
    if (pending.back() == next) {
      Term result = translate(next, operands);
      terms[next] = result;
      pending.pop_back();
    }
  }
  return known(term);
}

Term Lowering::translate(Term term, llvm::ArrayRef<Term> operands) {
  switch (term->kind) {
  case Kind::Throw:
    return context.compose(context.initial(term->target), context.tag(term->exception()));
  case Kind::Try: {
    llvm::SmallVector<Clause, 4> clauses;
    for (auto [clause, handler] : llvm::zip(term->clauses(), operands.drop_front()))
      clauses.push_back({clause.exception, handler});
    return context.tryCore(operands.front(), context.catchCore(clauses));
  }
  case Kind::Reference:
    return context.reference(withStack([&] { return lower(term->definition()); }));
  default:
    return context.withOperands(term, operands);
  }
}

const Definition *Lowering::lower(const Definition *definition) {
  if (const Definition *lowered = definitions.lookup(definition))
    return lowered;
  Definition copy = *definition;
  copy.body = lower(definition->body);
  if (definition->located)
    copy.located = lower(definition->located);
  return definitions[definition] = context.define(std::move(copy));
}

Module lower(Context &context, const Module &module) {
  Lowering lowering(context);
  Module result = module;
  for (const Definition *&definition : result.definitions)
    definition = lowering.lower(definition);
  for (auto *statements : {&result.axioms, &result.checks}) {
    for (Statement &statement : *statements) {
      statement.equation.lhs = lowering.lower(statement.equation.lhs);
      statement.equation.rhs = lowering.lower(statement.equation.rhs);
    }
  }
  return result;
}

} // namespace excc
