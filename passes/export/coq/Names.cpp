#include "passes/export/coq/Names.h"

#include "ir/Packing.h"
#include "passes/export/coq/Prelude.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

#include <array>

namespace excc::coq {
namespace {

/// Coq's keywords, and what the exported text takes from its library.
constexpr llvm::StringLiteral reservedWords =
    "_ Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type "
    "Variable as at by cofix else end exists exists2 fix for forall fun if in let match return "
    "struct then using where with IF mod Eval Inline Excc Exceptions State Program False eq_refl "
    "Build_cut_point Build_stand_in stand_in_term stand_in_model stand_in_decorated";

/// Coq's tables of letters are older and narrower than XID. These blocks are safe.
bool isCoqLetter(llvm::UTF32 code) {
  // clang-format off
  static constexpr auto blocks = std::to_array<std::pair<llvm::UTF32, llvm::UTF32>>({
      {0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x24F}, {0x391, 0x3A1}, {0x3A3, 0x3CE}, {0x400, 0x481},
      {0x5D0, 0x5EA}, {0x621, 0x63A}, {0x641, 0x64A}, {0x1E00, 0x1EFF}, {0x3041, 0x3096},
      {0x30A1, 0x30FA}, {0x4E00, 0x9FA5}, {0xAC00, 0xD7A3}});
  // clang-format on
  return llvm::any_of(blocks,
                      [&](auto block) { return block.first <= code && code <= block.second; });
}

std::string identifierFor(llvm::StringRef text) {
  std::string name;
  for (const llvm::UTF8 *next = text.bytes_begin(); next != text.bytes_end();) {
    const llvm::UTF8 *start = next;
    llvm::UTF32 code = 0;
    if (convertUTF8Sequence(&next, text.bytes_end(), &code, llvm::strictConversion) !=
        llvm::conversionOK)
      break;
    if (code < 0x80 ? isWordCharacter(static_cast<char>(code)) : isCoqLetter(code))
      name.append(start, next);
    else if (code >= 0x80)
      name += "u" + llvm::utohexstr(code) + "_";
    else if (next != text.bytes_end() && (name.empty() || name.back() != '_'))
      name += '_';
  }
  const bool looksNumbered = name.size() > 2 && name[1] == '\'' && llvm::isDigit(name[2]);
  if (name.empty() || llvm::isDigit(name.front()) || name.front() == '\'' || looksNumbered)
    name.insert(0, "x_");
  return name;
}

} // namespace

std::string tablePath(size_t index, size_t count) {
  const auto turns = packedPath(index, count);
  std::string path = "AtRoot";
  for (const bool toLeft : llvm::reverse(turns))
    path = call(toLeft ? "ToLeft" : "ToRight", path);
  return path;
}

Names::Names() {
  for (llvm::StringRef word : llvm::split(reservedWords, ' '))
    taken[word] = 1;
  // The prelude starts each declaration, and each constructor, on a line of its own.
  constexpr auto declaring = std::to_array<llvm::StringLiteral>(
      {"Class", "CoFixpoint", "CoInductive", "Definition", "Fixpoint", "Inductive", "Lemma",
       "Notation", "Record", "|"});
  for (llvm::StringRef line : llvm::split(prelude(), '\n'))
    if (const auto [first, rest] = line.split(' '); llvm::is_contained(declaring, first))
      taken[rest.take_while(isWordCharacter)] = 1;
}

std::string Names::claim(llvm::StringRef wanted) {
  std::string stem = identifierFor(wanted);
  // Entries do not move when the map grows.
  unsigned &uses = taken[stem];
  if (uses++ == 0)
    return stem;
  for (;; ++uses) {
    std::string name = stem + "_" + (uses == 2 ? "" : std::to_string(uses - 1));
    if (taken.try_emplace(name, 1).second)
      return name;
  }
}

} // namespace excc::coq
