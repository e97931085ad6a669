#include "passes/export/coq/Statements.h"

#include "ir/Printer.h"
#include "support/Stack.h"

namespace excc::coq {
namespace {

/// Also bounds the nesting that Coq has to parse, and the types that it has to infer at once.
constexpr uint32_t mostFactorsWrittenOut = 500;

std::string spellClauses(const Declarations &declarations, Term term,
                         llvm::ArrayRef<std::string> handlers) {
  std::string text;
  for (const auto &[clause, handler] : llvm::zip(term->clauses(), handlers))
    text += (text.empty() ? "[catch " : "; catch ") + declarations.name(clause.exception) + " " +
            handler;
  return text + "]";
}

std::string spellLeaf(Declarations &declarations, Term term) {
  // clang-format off
  switch (term->kind) {
  case Kind::Id:       return "id";
  case Kind::Initial:  return "[]";
  case Kind::Terminal: return "⟨⟩";
  case Kind::Some:     return "some " + declarations.someValue(term->target);
  case Kind::Number:   return numeral(term->number());
  case Kind::Succ:     return "succ";
  case Kind::Pred:     return "pred";
  case Kind::Model:    return "lifted " + declarations.model(term->operation());
  case Kind::Throw:    return "throw " + declarations.name(term->exception());
  case Kind::Tag:      return "tag " + declarations.name(term->exception());
  case Kind::Untag:    return "untag " + declarations.name(term->exception());
  case Kind::Lookup:   return "lookup " + declarations.name(term->location());
  case Kind::Update:   return "update " + declarations.name(term->location());
  case Kind::First:    return "fst";
  case Kind::Second:   return "snd";
  case Kind::Inl:      return term->target->isBool() ? "true" : "inl";
  case Kind::Inr:      return term->target->isBool() ? "false" : "inr";
  case Kind::Dist:     return "dist";
  // clang-format on
  case Kind::Same:
    return "same_term " + declarations.equality(term->source->left);
  case Kind::Arithmetic:
    // `(*` opens a comment.
    return term->arithmetic() == Operator::Multiply
               ? "(×)"
               : "(" + spelling(term->arithmetic()).str() + ")";
  case Kind::Operation:
    return declarations.name(term->operation());
  default:
    return declarations.name(term->definition());
  }
}

/// `term` with these operands, and no parentheses round the whole.
std::string spellForm(Declarations &declarations, Term term, llvm::ArrayRef<std::string> operands) {
  switch (term->kind) {
  case Kind::Compose:
    return operands[0] + " ∘ " + operands[1];
  case Kind::Pair:
    return "⟨" + operands[0] + ", " + operands[1] + "⟩";
  case Kind::Copair:
    return "[" + operands[0] + " | " + operands[1] + "]";
  case Kind::If:
    return "if_term " + operands[0] + " " + operands[1] + " " + operands[2];
  case Kind::Try:
    return "try " + operands[0] + " " + spellClauses(declarations, term, operands.drop_front());
  case Kind::CatchCore:
    return "catch_core " + spellClauses(declarations, term, operands);
  case Kind::Loop:
    return "loop " + operands[0];
  case Kind::TryCore:
    return "try_core " + operands[0] + " " + operands[1];
  default:
    return spellLeaf(declarations, term);
  }
}

} // namespace

std::string Statements::arrow(Term term) {
  const std::string source = declarations.readableType(term->source);
  return "term " + source + " " + declarations.readableType(term->target);
}

std::string Statements::term(Term term) {
  return term->size > mostFactorsWrittenOut ? terms.name(term) : writtenOut(term);
}

std::string Statements::equation(const Equation &equation) {
  auto sideEnds = [&](Term side) {
    return side->size > mostFactorsWrittenOut ? Ends{Always, Always} : endsOf(side);
  };
  const Ends left = sideEnds(equation.lhs);
  const Ends right = sideEnds(equation.rhs);
  const auto [less, more] =
      std::minmax({std::max(left.source, right.source), std::max(left.target, right.target)});
  std::string lhs = term(equation.lhs);
  if (less == Never || more != Always)
    lhs = annotated(equation.lhs, lhs);
  return lhs + " " + spelling(equation.relation).str() + " " + term(equation.rhs);
}

std::string Statements::annotated(Term term, const std::string &text) {
  return "(" + text + " : " + arrow(term) + ")";
}

std::string Statements::writtenOut(Term term) {
  llvm::SmallVector<std::string, 3> operands;
  for (Term operand : term->operands())
    operands.push_back(withStack([&] { return writtenOut(operand); }));
  auto enclose = [](std::string &text) { text = "(" + text + ")"; };
  if (term->is(Kind::Compose)) {
    if (endsOf(term->inner()).target == Never && endsOf(term->outer()).source == Never)
      operands[0] = annotated(term->outer(), operands[0]);
    else if (term->outer()->is(Kind::Compose))
      enclose(operands[0]);
  } else if (!term->is(Kind::Pair) && !term->is(Kind::Copair)) {
    llvm::for_each(operands, enclose);
  }
  return spellForm(declarations, term, operands);
}

Statements::Ends Statements::endsOf(Term term) {
  switch (term->kind) {
  case Kind::Id:
  case Kind::Dist:
    return {FromOtherEnd, FromOtherEnd};
  case Kind::Initial:
  case Kind::Throw:
    return {Always, Never};
  case Kind::Terminal:
    return {Never, Always};
  case Kind::First:
  case Kind::Second:
    return {Never, FromOtherEnd};
  case Kind::Inl:
  case Kind::Inr:
    return term->target->isBool() ? Ends{Always, Always} : Ends{FromOtherEnd, Never};
  default:
    if (auto known = ends.find(term); known != ends.end())
      return known->second;
    const Ends result = withStack([&] { return endsOfForm(term); });
    return ends[term] = result;
  }
}

Statements::Ends Statements::endsOfForm(Term term) {
  llvm::SmallVector<Ends, 3> parts;
  for (Term operand : term->operands())
    parts.push_back(endsOf(operand));
  auto through = [](Known near, Known far) { return near == FromOtherEnd ? far : near; };
  switch (term->kind) {
  case Kind::Compose:
    return {through(parts[1].source, parts[0].source), through(parts[0].target, parts[1].target)};
  case Kind::Pair:
    return {std::max(parts[0].source, parts[1].source), std::min(parts[0].target, parts[1].target)};
  case Kind::Copair:
    return {std::min(parts[0].source, parts[1].source), std::max(parts[0].target, parts[1].target)};
  case Kind::If:
    return parts[1];
  case Kind::Loop:
    // The target of the body shows both.
    if (parts[0].target == Always || (parts[0].target == FromOtherEnd && parts[0].source == Always))
      return {Always, Always};
    return {parts[0].source == Always ? Always : Never, Never};
  case Kind::CatchCore: {
    // A handler's source is its exception's parameter.
    const Known either = parts[0].target == Never ? FromOtherEnd : Always;
    return {either, either};
  }
  case Kind::Try:
    return {parts[0].source, parts[1].target == Never ? parts[0].target : Always};
  case Kind::TryCore:
    return {parts[0].source, parts[1].target == Always ? Always : parts[0].target};
  default:
    return {Always, Always};
  }
}

} // namespace excc::coq
