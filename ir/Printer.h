// Types, terms and modules as .exc text.
//
// What only proofs contain has no source spelling, and prints as `tag[*]`, `lookup[#world]`,
// `#World` and, for the model of f, `#f`. Kind::If prints as the term that it is short for.
#pragma once

#include "ir/Context.h"
#include "ir/Module.h"

#include "llvm/Support/raw_ostream.h"

#include <string>

namespace excc {

std::string printType(Type type);
/// `X -> Y`
std::string printArrow(Term term);
llvm::StringRef spelling(ExceptionDecoration decoration);
llvm::StringRef spelling(StateDecoration decoration);
/// `===`, `~`, and `~e` and `~s` for the relations that are weak for one effect only.
llvm::StringRef spelling(Relation relation);

/// Throws LimitExceeded if `bytes` of output are past limits::outputBytes.
void requireOutputFits(uint64_t bytes);
/// Throws LimitExceeded, before anything is written, for a module that is sure to be too large.
void requireWritable(const Module &module);

/// Which built-in forms may be written without their `[...]`.
struct ShortForms {
  const Exception *soleException = nullptr;
  const Location *soleLocation = nullptr;
  /// Of `tag`, `untag`, `lookup` and `update`, those that a declaration hides: a bit for each Kind.
  uint32_t shadowed = 0;
};

/// Every method throws LimitExceeded rather than write out a term past limits::termSize.
class Printer {
public:
  /// `module` tells which built-in names its declarations shadow.
  Printer(const Context &context, const Module &module);

  /// Text that reads back as `term` where its type is given.
  std::string term(Term term) const;
  /// Text with no annotation at all, for people.
  std::string plain(Term term) const;
  /// `lhs === rhs`, annotated so that it reads back on its own.
  std::string equation(const Equation &equation) const;

  /// One declaration, with its `;` and without a final newline. A long one takes several lines.
  std::string declaration(const Exception &exception) const;
  std::string declaration(const Location &location) const;
  std::string declaration(const Operation &operation) const;
  std::string declaration(const Definition &definition) const;
  /// `keyword` is `axiom` or `check`.
  std::string declaration(llvm::StringRef keyword, const Statement &statement) const;

  /// The whole file, the same for any number of threads.
  void file(llvm::raw_ostream &out, bool withDecorations, unsigned threads = 1) const;

private:
  const Context &context;
  const Module &module;
  ShortForms shortForms;
};

} // namespace excc
