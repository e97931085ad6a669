// Terms as formulas of bounded length, in which bookkeeping leaves no trace: compositions are flat,
// identities are dropped, and short definitions are unfolded. What is too long gets a name.
#pragma once

#include "ir/Printer.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/StringSaver.h"

namespace excc {

class Notation {
public:
  Notation(const Context &context, const Printer &printer) : context(context), printer(printer) {}

  /// `term` as a part of a composition: empty for an identity.
  llvm::StringRef factor(Term term);
  std::string formula(Term term) { return orIdentity(factor(term).str()); }
  /// ` catch[E] (b) …`, of a `try`.
  std::string catchClauses(Term term);

  /// Numbers the names in `text` in the order of their first use, and appends `$1 = …` to
  /// `definitions` for each that is new, after those that it uses.
  std::string withNames(llvm::StringRef text, std::vector<std::string> &definitions);

  static std::string composed(llvm::StringRef outer, llvm::StringRef inner);
  static std::string orIdentity(std::string text) { return text.empty() ? "id" : std::move(text); }
  static bool isUnfolded(Term reference);

private:
  struct Name {
    llvm::StringRef meaning;
    /// What the name starts with. If this ends in `_` or is empty, a number follows.
    std::string stem;
    /// Empty until it is first shown.
    std::string shown = {};
  };

  std::string spell(Term term);
  std::string spellCatchCore(Term term);
  bool isImplicit(const Exception *name) const;
  std::string named(llvm::StringRef meaning, std::string stem = "");
  std::string abbreviated(Term term, const std::string &text);
  void introduce(llvm::StringRef text, std::vector<std::string> &definitions);
  std::string numbered(llvm::StringRef text) const;

  const Context &context;
  const Printer &printer;
  llvm::BumpPtrAllocator arena;
  llvm::StringSaver saver{arena};
  llvm::DenseMap<Term, llvm::StringRef> factors;
  llvm::StringMap<size_t> nameIndices;
  std::vector<Name> names;
  unsigned namesShown = 0;
};

/// A number within a text, which is replaced when the text is shown. No source text can hold one.
struct Placeholder {
  char mark;

  std::string of(size_t index) const { return mark + std::to_string(index) + mark; }
  std::string replaceAll(llvm::StringRef text,
                         llvm::function_ref<std::string(size_t)> replacement) const;
};

} // namespace excc
