#include "passes/explain/Notation.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

constexpr Placeholder namePlaceholder{'\1'};
/// Longer subterms are named, in bytes.
constexpr size_t longestTerm = 90;
/// The same for the values of symbolic execution, which are used over and over.
constexpr size_t longestValue = 24;
/// In factors.
constexpr uint32_t longestUnfolded = 24;

bool isIdentity(Term term) {
  return term->source == term->target &&
         (term->is(Kind::Id) || term->is(Kind::Initial) || term->is(Kind::Terminal));
}

bool isSymbolicValue(Term term) {
  return term->is(Kind::If) || (term->is(Kind::Compose) && term->outer()->is(Kind::Model));
}

llvm::SmallVector<Term, 3> shownOperands(Term term) {
  if (term->is(Kind::Reference) && Notation::isUnfolded(term))
    return {term->definition()->body};
  return term->operands();
}

} // namespace

std::string Placeholder::replaceAll(llvm::StringRef text,
                                    llvm::function_ref<std::string(size_t)> replacement) const {
  std::string result;
  while (text.contains(mark)) {
    const auto [before, rest] = text.split(mark);
    const auto [index, after] = rest.split(mark);
    result += before;
    result += replacement(std::stoul(index.str()));
    text = after;
  }
  return result + text.str();
}

bool Notation::isUnfolded(Term reference) { return reference->unfoldedSize <= longestUnfolded; }

std::string Notation::composed(llvm::StringRef outer, llvm::StringRef inner) {
  return (outer + (outer.empty() || inner.empty() ? "" : " . ") + inner).str();
}

llvm::StringRef Notation::factor(Term term) {
  llvm::SmallVector<Term, 16> pending{term};
  while (!pending.empty()) {
    Term next = pending.back();
    if (factors.count(next)) {
      pending.pop_back();
      continue;
    }
    const auto operands = shownOperands(next);
    for (Term operand : operands)
      if (!factors.count(operand))
        pending.push_back(operand);
    if (pending.back() != next)
      continue;
    std::string text = spell(next);
    if (text.size() > (isSymbolicValue(next) ? longestValue : longestTerm))
      text = named(text);
    factors[next] = saver.save(text);
  }
  return factors.lookup(term);
}

std::string Notation::spell(Term term) {
  switch (term->kind) {
  case Kind::Compose:
    return composed(factor(term->outer()), factor(term->inner()));
  case Kind::Reference:
    return isUnfolded(term) ? factor(term->definition()->body).str() : printer.plain(term);
  case Kind::At:
    return factor(term->body()).str();
  case Kind::Pair:
    return "<" + formula(term->left()) + ", " + formula(term->right()) + ">";
  case Kind::Copair:
    return "[" + formula(term->left()) + " | " + formula(term->right()) + "]";
  case Kind::If:
    return "(if " + formula(term->condition()) + " then " + formula(term->whenTrue()) + " else " +
           formula(term->whenFalse()) + ")";
  case Kind::Try:
    return "try (" + formula(term->body()) + ")" + catchClauses(term);
  case Kind::TryCore:
    return "try-core(" + formula(term->body()) + ", " + formula(term->catcher()) + ")";
  case Kind::CatchCore:
    return spellCatchCore(term);
  default:
    return isIdentity(term) ? "" : printer.plain(term);
  }
}

bool Notation::isImplicit(const Exception *name) const {
  return context.signature().exceptions.size() == 2 && name->index == 0;
}

std::string Notation::catchClauses(Term term) {
  std::string text;
  for (const auto &[name, handler] : term->clauses())
    text +=
        " catch" + (isImplicit(name) ? "" : "[" + name->name + "]") + " (" + formula(handler) + ")";
  return text;
}

std::string Notation::spellCatchCore(Term term) {
  std::vector<std::string> caught;
  std::vector<std::string> handlers;
  for (const auto &[name, handler] : term->clauses()) {
    caught.push_back(name->name);
    handlers.push_back(formula(handler));
  }
  const bool implicit = caught.size() == 1 && isImplicit(term->clauses().front().exception);
  return "catch-core" + (implicit ? "" : "[" + llvm::join(caught, ", ") + "]") + "(" +
         llvm::join(handlers, ", ") + ")";
}

std::string Notation::named(llvm::StringRef meaning) {
  const auto [entry, isNew] = nameIndices.try_emplace(meaning, names.size());
  if (isNew)
    names.push_back({entry->getKey()});
  return namePlaceholder.of(entry->getValue());
}

void Notation::introduce(llvm::StringRef text, std::vector<std::string> &definitions) {
  std::vector<size_t> pending;
  auto schedule = [&](llvm::StringRef user) {
    const size_t before = pending.size();
    namePlaceholder.replaceAll(user, [&](size_t index) {
      if (names[index].number == 0)
        pending.push_back(index);
      return std::string();
    });
    std::reverse(pending.begin() + static_cast<ptrdiff_t>(before), pending.end());
    return pending.size() > before;
  };
  schedule(text);
  while (!pending.empty()) {
    Name &name = names[pending.back()];
    if (name.number == 0) {
      if (schedule(name.meaning))
        continue;
      name.number = ++namesShown;
      definitions.push_back("$" + std::to_string(name.number) + " = " + numbered(name.meaning));
    }
    pending.pop_back();
  }
}

std::string Notation::numbered(llvm::StringRef text) const {
  return namePlaceholder.replaceAll(
      text, [&](size_t index) { return "$" + std::to_string(names[index].number); });
}

std::string Notation::withNames(llvm::StringRef text, std::vector<std::string> &definitions) {
  introduce(text, definitions);
  return numbered(text);
}

} // namespace excc
