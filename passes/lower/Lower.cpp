#include "passes/lower/Lower.h"

#include "ir/Prefetch.h"

namespace excc {

Term Lowering::translate(Term term, llvm::ArrayRef<Term> operands) {
  switch (term->kind) {
  case Kind::Throw:
    return context.compose(context.initial(term->target), context.tag(term->exception()));
  case Kind::Try: {
    if (!term->catcher()->has(HasProgrammers | HasReference))
      return context.tryCore(operands.front(), term->catcher());
    llvm::SmallVector<Clause, 4> clauses;
    for (auto [clause, handler] : llvm::zip(term->clauses(), operands.drop_front()))
      clauses.push_back({clause.exception, handler});
    return context.tryCore(operands.front(), context.catchCore(clauses));
  }
  case Kind::Reference:
    return context.reference(lower(term->definition()));
  default:
    return context.withOperands(term, operands);
  }
}

const Definition *Lowering::lower(const Definition *definition) {
  if (const Definition *lowered = definitions.lookup(definition))
    return lowered;
  Definition copy = *definition;
  copy.name += suffix;
  copy.body = lower(definition->body);
  if (definition->located)
    copy.located = lower(definition->located);
  if (definition->marked)
    copy.marked = lower(definition->marked);
  return definitions[definition] = context.define(std::move(copy));
}

Module lower(Context &context, const Module &module) { return lower(context, module, ""); }

Module lower(Context &context, const Module &module, const std::string &suffix) {
  Lowering lowering(context, suffix);
  Module result = module;
  for (size_t index = 0; index < module.definitions.size(); ++index) {
    prefetchAhead(module.definitions, index);
    result.definitions[index] = lowering.lower(module.definitions[index]);
  }
  lowering.rewrite(result.axioms);
  lowering.rewrite(result.checks);
  return result;
}

} // namespace excc
