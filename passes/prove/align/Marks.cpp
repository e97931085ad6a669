#include "passes/prove/align/Marks.h"

#include "support/Stack.h"

namespace excc {

Term Marks::on(Term term, const Definition *within) {
  if (term->is(Kind::Reference))
    within = term->definition();
  if (Term known = results.lookup({term, within}))
    return known;
  Term result = withStack([&] {
    if (term->is(Kind::Reference) && within->located)
      return on(within->marked ? within->marked : within->located, within);
    if (term->is(Kind::Reference))
      return marked({within->line, ""}, on(within->body, within));
    if (term->is(Kind::At))
      return marked(within->marked ? within->marks[term->line()] : Mark{term->line(), ""},
                    on(term->body(), within));
    llvm::SmallVector<Term, 3> operands = term->operands();
    for (Term &operand : operands)
      operand = on(operand, within);
    return context.withOperands(term, operands);
  });
  return results[{term, within}] = result;
}

Term Marks::marked(Mark mark, Term term) {
  table.push_back(std::move(mark));
  return context.at(table.size() - 1, term);
}

} // namespace excc
