// What holds for every meaning of an operation holds for the meaning of a term.
#include "kernel/Kernel.h"
#include "support/Stack.h"

namespace excc {
namespace {

/// Whether `operation` stands for every function of its decoration. A term's decoration does not
/// tell which names it uses.
bool listsNoNames(const Operation &operation) {
  auto isBare = [](const auto &names) { return names.empty() || names.front()->isWhole(); };
  return isBare(operation.throws) && isBare(operation.reads) && isBare(operation.writes);
}

} // namespace

Theorem Kernel::instance(Theorem schema, llvm::ArrayRef<Term> substitution) {
  requirePlain(schema, schema->relation);
  require(!schema->axiomatic && !schema->hypothetical,
          "the premise must rest on no axiom or assumption");
  require(substitution.size() % 2 == 0, "each operation must have a term");
  llvm::SmallDenseMap<Term, Term, 64> images;
  for (size_t at = 0; at < substitution.size(); at += 2) {
    Term variable = substitution[at];
    Term term = substitution[at + 1];
    require(variable->is(Kind::Operation) && images.try_emplace(variable, term).second,
            "only distinct operations can be replaced");
    require(listsNoNames(*variable->operation()), "an operation must list no names in its effects");
    require(term->source == variable->source && term->target == variable->target &&
                term->exceptions <= variable->exceptions && term->state <= variable->state &&
                !term->loops,
            "a term must have the type of its operation, and no other effects");
  }
  auto image = [&](auto &self, Term term) -> Term {
    if (!term->has(HasUnknown))
      return term;
    if (Term known = images.lookup(term))
      return known;
    // Either may speak of an operation without showing it.
    require(!term->is(Kind::Reference) && !term->is(Kind::Model),
            "the premise must name no definition or model");
    llvm::SmallVector<Term, 3> operands = term->operands();
    for (Term &operand : operands)
      operand = withStack([&] { return self(self, operand); });
    return images[term] = context.withOperands(term, operands);
  };
  Term lhs = image(image, schema->lhs);
  return conclude(Rule::Instance, {lhs, image(image, schema->rhs), schema->relation}, {schema},
                  substitution);
}

} // namespace excc
