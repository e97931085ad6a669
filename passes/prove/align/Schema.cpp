#include "passes/prove/align/Schema.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {
namespace {

using Subterms = llvm::SmallDenseSet<Term, 128>;

// The statements are small, so these walks need no further stack.
void addSubterms(Term term, Subterms &found) {
  if (found.insert(term).second)
    for (Term operand : term->operands())
      addSubterms(operand, found);
}

bool isNameOrNumeral(Term term) {
  return term->is(Kind::Operation) || term->is(Kind::Reference) || term->is(Kind::Number);
}

Term lastFactor(Term term) { return term->is(Kind::Compose) ? term->outer() : term; }

/// Whether it ends by computing something. One that only moves variables around must stay, since
/// the proof has to know where they go.
bool computes(Term term) {
  Term last = lastFactor(term);
  return isNameOrNumeral(last) || last->is(Kind::Arithmetic) ||
         (term != last && last->is(Kind::Update));
}

/// The operands, if `term` ends by multiplying or dividing them; else null.
Term multiplicandsOf(Term term) {
  if (!term->is(Kind::Compose) || !term->outer()->is(Kind::Arithmetic) ||
      term->outer()->arithmetic() < Operator::Multiply || isComparison(term->outer()->arithmetic()))
    return nullptr;
  Term operands = lastFactor(term->inner());
  return operands->is(Kind::Pair) ? operands : nullptr;
}

} // namespace

class Schemas::Abstraction {
public:
  Abstraction(Schemas &schemas, Term lhs, Term rhs, bool keepsArithmetic,
              llvm::ArrayRef<Term> blocks)
      : schemas(schemas), keepsArithmetic(keepsArithmetic) {
    for (Term block : blocks) {
      inLeft.insert(block);
      inRight.insert(block);
      replace(block);
    }
    addSubterms(lhs, inLeft);
    addSubterms(rhs, inRight);
    // An unknown in the place of such a numeral would make the arithmetic non-linear.
    for (Term term : llvm::concat<const Term>(inLeft, inRight))
      if (Term operands = multiplicandsOf(term))
        for (Term operand : {operands->left(), operands->right()})
          if (lastFactor(operand)->is(Kind::Number))
            results[operand] = operand;
    Term left = abstract(lhs);
    schema.equation = {left, abstract(rhs)};
  }

  Schema schema;

private:
  bool isReplaced(Term term) const {
    if (term->is(Kind::Operation) || (term->is(Kind::Number) && !keepsArithmetic))
      return true;
    // Counters start and step by these, and with an unknown step a loop need not end.
    if (term->is(Kind::Number) && term->number() <= 1)
      return false;
    return (keepsArithmetic ? isNameOrNumeral(term) : computes(term)) && !term->isCatcher() &&
           !term->loops && inLeft.contains(term) && inRight.contains(term);
  }

  Term replace(Term term) {
    Term unknown = schemas.unknown(schema.substitution.size() / 2, term);
    schema.substitution.append({unknown, term});
    return results[term] = unknown;
  }

  Term abstract(Term term) {
    if (Term known = results.lookup(term))
      return known;
    if (isReplaced(term))
      return replace(term);
    llvm::SmallVector<Term, 3> operands = term->operands();
    for (Term &operand : operands)
      operand = abstract(operand);
    return results[term] = schemas.context.withOperands(term, operands);
  }

  Schemas &schemas;
  bool keepsArithmetic;
  Subterms inLeft;
  Subterms inRight;
  llvm::SmallDenseMap<Term, Term, 128> results;
};

std::optional<Schema> Schemas::of(Term lhs, Term rhs, bool keepsArithmetic,
                                  llvm::ArrayRef<Term> blocks) {
  Schema schema = Abstraction(*this, lhs, rhs, keepsArithmetic, blocks).schema;
  if (schema.equation.lhs->has(HasReference) || schema.equation.rhs->has(HasReference))
    return std::nullopt;
  return schema;
}

Term Schemas::unknown(size_t index, Term term) {
  const unsigned effects = static_cast<unsigned>(term->state) * 2 + term->usesExceptions();
  Term &known = unknowns[{index, term->source, term->target, effects}];
  if (known)
    return known;
  const Signature &signature = context.signature();
  Operation operation{"part" + std::to_string(index + 1), term->source, term->target, {}, {}, {}};
  if (term->usesExceptions())
    operation.throws = {signature.anyException};
  if (term->usesState())
    (term->isModifier() ? operation.writes : operation.reads) = {signature.wholeState};
  return known = context.operation(context.declareOperation(std::move(operation)));
}

} // namespace excc
