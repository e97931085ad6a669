// Names, formulas and prose in LaTeX, with nothing but its kernel and the Computer Modern fonts.
#pragma once

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/raw_ostream.h"

#include <set>
#include <string>

namespace excc {

class Typesetter {
public:
  /// Any UTF-8, for text mode. Nothing in it acts as a command.
  std::string text(llvm::StringRef raw);
  /// A formula or prose, as Narration.h has them, for text mode.
  std::string formula(llvm::StringRef raw);
  std::string prose(llvm::StringRef raw);

  /// What the preamble needs for all that was set so far.
  void writeDefinitions(llvm::raw_ostream &out) const;

private:
  std::string word(llvm::StringRef raw);

  /// Those that the fonts lack.
  std::set<uint32_t> characters;
};

} // namespace excc
