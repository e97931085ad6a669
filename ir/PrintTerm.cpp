#include "ir/PrintTerm.h"

#include "support/Stack.h"

#include "llvm/Support/ErrorHandling.h"

namespace excc {
namespace {

enum class TypePrecedence : uint8_t { Sum, Product, Atom };

void appendType(std::string &text, Type type, TypePrecedence least) {
  if (!type->left || type->isBool()) {
    text += type->isBool()              ? "Bool"
            : type->is(TypeKind::Empty) ? "Empty"
            : type->is(TypeKind::Unit)  ? "Unit"
            : type->is(TypeKind::Nat)   ? "Nat"
                                        : type->name;
    requireOutputFits(text.size());
    return;
  }
  const bool isSum = type->is(TypeKind::Sum);
  const TypePrecedence own = isSum ? TypePrecedence::Sum : TypePrecedence::Product;
  if (own < least)
    text += '(';
  withStack([&] {
    appendType(text, type->left, isSum ? TypePrecedence::Product : TypePrecedence::Atom);
    text += isSum ? " + " : " * ";
    appendType(text, type->right, own);
  });
  if (own < least)
    text += ')';
}

} // namespace

void appendType(std::string &text, Type type) { appendType(text, type, TypePrecedence::Sum); }

void appendArrow(std::string &text, Term term) {
  appendType(text, term->source);
  text += " -> ";
  appendType(text, term->target);
}

void TermWriter::write(Term term, unsigned level) {
  llvm::SmallVector<Term, 16> factors;
  appendFactors(term, factors);
  writeFactor(factors.pop_back_val(), level);
  for (Term factor : llvm::reverse(factors))
    layout.chunk(level, " . ", [&] { writeFactor(factor, level); });
}

void TermWriter::write(const Equation &equation) {
  if (annotations.wholeLhs)
    layout.add("(");
  write(equation.lhs, 1);
  if (annotations.wholeLhs)
    closeAnnotation(equation.lhs);
  layout.chunk(0, " " + spelling(equation.relation).str() + " ", [&] { write(equation.rhs, 1); });
}

void TermWriter::closeAnnotation(Term term) {
  layout.add(" : ");
  appendArrow(layout.flat(), term);
  layout.add(")");
}

void TermWriter::writeFactor(Term term, unsigned level) {
  if (term->isForm()) {
    withStack([&] { writeForm(term, level); });
    return;
  }
  const bool annotated = annotations.leaves.contains(place++);
  if (annotated)
    layout.add("(");
  writeLeaf(term);
  if (annotated)
    closeAnnotation(term);
  requireOutputFits(layout.flat().size());
}

void TermWriter::writeNamed(llvm::StringRef word, Kind kind, const EffectName *name) {
  layout.add(word);
  const bool sole = name == shortForms.soleException || name == shortForms.soleLocation;
  if (sole && (shortForms.shadowed >> static_cast<unsigned>(kind) & 1) == 0)
    return;
  layout.add("[");
  layout.add(name->name);
  layout.add("]");
}

void TermWriter::writeLeaf(Term term) {
  switch (term->kind) {
  case Kind::Id:
    return layout.add("id");
  case Kind::Initial:
    return layout.add("[]");
  case Kind::Terminal:
    return layout.add("<>");
  case Kind::Some:
    return layout.add("some");
  case Kind::Number:
    return layout.add(term->number().get_str());
  case Kind::Succ:
    return layout.add("succ");
  case Kind::Pred:
    return layout.add("pred");
  case Kind::Arithmetic:
    return layout.add("(" + spelling(term->arithmetic()).str() + ")");
  case Kind::Operation:
    return layout.add(term->operation()->name);
  case Kind::Model:
    return layout.add("#" + term->operation()->name);
  case Kind::Reference:
    return layout.add(term->definition()->name);
  case Kind::Throw:
    return writeNamed("throw", term->kind, term->exception());
  case Kind::Tag:
    return writeNamed("tag", term->kind, term->exception());
  case Kind::Untag:
    return writeNamed("untag", term->kind, term->exception());
  case Kind::Lookup:
    return writeNamed("lookup", term->kind, term->location());
  case Kind::Update:
    return writeNamed("update", term->kind, term->location());
  case Kind::First:
    return layout.add("fst");
  case Kind::Second:
    return layout.add("snd");
  case Kind::Inl:
    return layout.add(term->target->isBool() ? "true" : "inl");
  case Kind::Inr:
    return layout.add(term->target->isBool() ? "false" : "inr");
  case Kind::Same:
    return layout.add("#same");
  case Kind::Dist:
    return layout.add("dist");
  default:
    llvm_unreachable("not a leaf");
  }
}

void TermWriter::writeOperand(llvm::StringRef lead, Term term, unsigned level) {
  layout.chunk(level + 1, lead, [&] { write(term, level + 2); });
}

void TermWriter::writeForm(Term term, unsigned level) {
  if (term->is(Kind::At))
    return write(term->body(), level);
  ++place;
  switch (term->kind) {
  case Kind::Try:
    return writeTry(term, level);
  case Kind::CatchCore:
    return writeCatchCore(term, level);
  case Kind::TryCore:
    layout.add("try-core(");
    writeOperand("", term->body(), level);
    layout.add(",");
    writeOperand(" ", term->catcher(), level);
    return layout.add(")");
  case Kind::Pair:
    layout.add("<");
    writeOperand("", term->left(), level);
    layout.add(",");
    writeOperand(" ", term->right(), level);
    return layout.add(">");
  case Kind::Copair:
    layout.add("[");
    writeOperand("", term->left(), level);
    writeOperand(" | ", term->right(), level);
    return layout.add("]");
  case Kind::Loop:
    layout.add("loop(");
    writeOperand("", term->body(), level);
    return layout.add(")");
  default:
    return writeIf(term, level);
  }
}

void TermWriter::writeTry(Term term, unsigned level) {
  layout.add("try (");
  writeOperand("", term->body(), level);
  layout.add(")");
  for (const Clause &clause : term->clauses()) {
    layout.chunk(level + 1, " ", [&] {
      writeNamed("catch", Kind::Try, clause.exception);
      layout.add(" (");
      write(clause.handler, level + 2);
      layout.add(")");
    });
  }
}

void TermWriter::writeCatchCore(Term term, unsigned level) {
  const llvm::ArrayRef<Clause> clauses = term->clauses();
  if (clauses.size() == 1) {
    writeNamed("catch-core", Kind::CatchCore, clauses.front().exception);
  } else {
    layout.add("catch-core[");
    layout.add(clauses.front().exception->name);
    for (const Clause &clause : clauses.drop_front()) {
      layout.add(",");
      layout.chunk(level + 2, " ", [&] { layout.add(clause.exception->name); });
    }
    layout.add("]");
  }
  layout.add("(");
  writeOperand("", clauses.front().handler, level);
  for (const Clause &clause : clauses.drop_front()) {
    layout.add(",");
    writeOperand(" ", clause.handler, level);
  }
  layout.add(")");
}

void TermWriter::writeIf(Term term, unsigned level) {
  layout.add("[");
  writeOperand("", term->whenTrue(), level);
  layout.add(" . fst");
  writeOperand(" | ", term->whenFalse(), level);
  layout.add(" . fst] . dist . <id,");
  writeOperand(" ", term->condition(), level);
  layout.add(">");
  // The size of an If counts the pair that holds its branches.
  ++place;
}

} // namespace excc
