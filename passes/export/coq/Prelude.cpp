#include "passes/export/coq/Prelude.h"

#include "passes/export/coq/Names.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

#include <vector>

namespace excc::coq {
namespace {

/// A lemma with its comment and proof, or any other line of the prelude.
struct Passage {
  llvm::StringRef text;
  /// Empty for another line.
  llvm::StringRef lemma;
};

std::vector<Passage> passagesOf(llvm::StringRef text) {
  std::vector<Passage> passages;
  auto after = [&](llvm::StringRef end) { return text.drop_front(text.find(end) + end.size()); };
  while (!text.empty()) {
    llvm::StringRef declared = text.take_front(3) == "(**" ? after("*)\n") : text;
    const bool isLemma = declared.consume_front("Lemma ");
    const llvm::StringRef rest = after(isLemma ? "Qed.\n" : "\n");
    passages.push_back(
        {text.drop_back(rest.size()), isLemma ? declared.take_while(isWordCharacter) : ""});
    text = rest;
  }
  return passages;
}

} // namespace

llvm::StringRef prelude() {
  static constexpr llvm::StringLiteral text =
#include "Prelude.v.inc"
      ;
  return text;
}

std::string preludeFor(llvm::StringRef user) {
  std::vector<Passage> passages = passagesOf(prelude());
  llvm::StringMap<bool> isNeeded;
  for (const Passage &passage : passages)
    isNeeded[passage.lemma] = passage.lemma.empty();
  auto needWordsOf = [&](llvm::StringRef text) {
    while (!text.empty()) {
      const llvm::StringRef word = text.take_while(isWordCharacter);
      if (auto lemma = isNeeded.find(word); lemma != isNeeded.end())
        lemma->second = true;
      text = text.drop_front(word.size()).drop_until(isWordCharacter);
    }
  };
  needWordsOf(user);
  needWordsOf("strong_meaning weak_meaning");
  for (const Passage &passage : llvm::reverse(passages))
    if (isNeeded[passage.lemma])
      needWordsOf(passage.text);

  std::string kept;
  for (const Passage &passage : passages)
    if (isNeeded[passage.lemma] &&
        (passage.text != "\n" || llvm::StringRef(kept).take_back(2) != "\n\n"))
      kept += passage.text;
  return kept;
}

} // namespace excc::coq
