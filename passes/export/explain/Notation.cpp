#include "passes/export/explain/Notation.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

namespace excc {
namespace {

constexpr Placeholder namePlaceholder{'\1'};
/// Longer subterms are named, in bytes.
constexpr size_t longestTerm = 160;
/// The same for conditionals, which symbolic execution uses over and over.
constexpr size_t longestConditional = 24;
/// In factors.
constexpr uint32_t longestUnfolded = 24;

bool isIdentity(Term term) {
  return term->source == term->target &&
         (term->is(Kind::Id) || term->is(Kind::Initial) || term->is(Kind::Terminal));
}

/// The copairs through which symbolic execution looks at a sum.
const char *idiomName(llvm::StringRef text) {
  return llvm::StringSwitch<const char *>(text)
      .Case("[true . <> | false . <>]", "isLeft")
      .Case("[id | some . <>]", "left")
      .Case("[some . <> | id]", "right")
      .Case("[id | [] . tag[*]]", "raise")
      .Default(nullptr);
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
    factors[next] = saver.save(abbreviated(next, spell(next)));
  }
  return factors.lookup(term);
}

std::string Notation::abbreviated(Term term, const std::string &text) {
  // On Bool, the test for the left side is an identity.
  if (term->is(Kind::Copair) && term->left()->is(Kind::Compose) && text == "[true | false]")
    return "";
  if (term->is(Kind::Copair))
    if (const char *idiom = idiomName(text))
      return named(text, idiom);
  if (endsIn(term, Kind::Model) && term->isPure() && !factor(term->inner()).empty())
    return named(text, term->outer()->operation()->name + "_");
  return text.size() > (term->is(Kind::If) ? longestConditional : longestTerm) ? named(text) : text;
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
  return context.signature().declaredExceptions().size() == 1 && name->index == 0;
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

std::string Notation::named(llvm::StringRef meaning, std::string stem) {
  const auto [entry, isNew] = nameIndices.try_emplace(meaning, names.size());
  if (isNew)
    names.push_back({entry->getKey(), std::move(stem)});
  return namePlaceholder.of(entry->getValue());
}

void Notation::introduce(llvm::StringRef text, std::vector<std::string> &definitions) {
  std::vector<size_t> pending;
  auto schedule = [&](llvm::StringRef user) {
    const size_t before = pending.size();
    namePlaceholder.replaceAll(user, [&](size_t index) {
      if (names[index].shown.empty())
        pending.push_back(index);
      return std::string();
    });
    std::reverse(pending.begin() + static_cast<ptrdiff_t>(before), pending.end());
    return pending.size() > before;
  };
  schedule(text);
  while (!pending.empty()) {
    Name &name = names[pending.back()];
    if (name.shown.empty()) {
      if (schedule(name.meaning))
        continue;
      name.shown = "$" + name.stem;
      if (name.stem.empty() || name.stem.back() == '_')
        name.shown += std::to_string(++namesShown);
      definitions.push_back(name.shown + " = " + numbered(name.meaning));
    }
    pending.pop_back();
  }
}

std::string Notation::numbered(llvm::StringRef text) const {
  return namePlaceholder.replaceAll(text, [&](size_t index) { return names[index].shown; });
}

std::string Notation::withNames(llvm::StringRef text, std::vector<std::string> &definitions) {
  introduce(text, definitions);
  return numbered(text);
}

} // namespace excc
