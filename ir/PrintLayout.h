#pragma once

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

#include <string>

namespace excc {

/// One line of text, and the places where it may be broken if it is too long.
class Layout {
public:
  void add(llvm::StringRef piece) { text.append(piece.data(), piece.size()); }
  std::string &flat() { return text; }

  /// Writes `lead` and then a chunk, which goes on a new line if it does not fit on this one.
  /// A lead starts with the space that the line break replaces. With no lead, the break is a last
  /// resort.
  template <class Write> void chunk(unsigned level, llvm::StringRef lead, const Write &write) {
    const size_t index = breaks.size();
    breaks.push_back({static_cast<uint32_t>(text.size()), 0, level});
    add(lead);
    write();
    breaks[index].end = static_cast<uint32_t>(text.size());
  }

  /// Indentation is bounded, so the result is linear in the text however deep the chunks nest.
  std::string wrapped() &&;

private:
  struct Break {
    uint32_t start;
    uint32_t end;
    unsigned level;
  };

  std::string text;
  llvm::SmallVector<Break, 64> breaks;
};

} // namespace excc
