#include "frontend/exc/Spelling.h"

#include "llvm/ADT/StringSwitch.h"

namespace excc {
namespace {

/// Distances cost the product of the lengths, and nobody mistypes a name this long.
constexpr size_t longestCompared = 100;

bool differsBySwap(llvm::StringRef one, llvm::StringRef other) {
  if (one.size() != other.size())
    return false;
  const auto at =
      static_cast<size_t>(std::mismatch(one.begin(), one.end(), other.begin()).first - one.begin());
  return at + 1 < one.size() && one[at] == other[at + 1] && one[at + 1] == other[at] &&
         one.substr(at + 2) == other.substr(at + 2);
}

} // namespace

llvm::StringRef closestName(llvm::StringRef name, llvm::ArrayRef<llvm::StringRef> candidates) {
  if (name.size() > longestCompared)
    return {};
  llvm::StringRef best;
  // A third of the name may be wrong, but never all of it.
  size_t bound = std::min({(name.size() + 2) / 3 + 1, name.size(), size_t{4}});
  for (const llvm::StringRef candidate : candidates) {
    if (candidate == name)
      continue;
    if (candidate.equals_insensitive(name))
      return candidate;
    if (bound <= 1 || candidate.size() >= name.size() + bound ||
        name.size() >= candidate.size() + bound)
      continue;
    const size_t distance = differsBySwap(name, candidate)
                                ? 1
                                : name.edit_distance(candidate, true, static_cast<unsigned>(bound));
    if (distance < bound) {
      best = candidate;
      bound = distance;
    }
  }
  return best;
}

llvm::StringRef adviceForWord(llvm::StringRef word) {
  return llvm::StringSwitch<llvm::StringRef>(word)
      .Case("raise", "write 'throw E(x)', or 'rethrow' inside a 'catch'")
      .Cases("except", "rescue", "write 'catch E(x) { ... }', or 'catch _ { ... }' for any name")
      .Case("ensure", "write 'finally'")
      .Case("new", "write 'throw E(x)', without 'new'")
      .Cases("try_core", "tryCore", "trycore", "TRY", "write 'try-core'")
      .Cases("catch_core", "catchCore", "catchcore", "CATCH", "write 'catch-core'")
      .Cases("elif", "elsif", "elseif", "write 'else if'")
      .Case("then", "write 'if condition { ... } else { ... }'")
      .Cases("function", "func", "fun", "write 'fn name(x: Nat) -> Nat { ... }'")
      .Cases("const", "val", "auto", "write 'let'")
      .Case("mut", "write 'var x = ...' for a variable that changes")
      .Case("do", "write 'loop { ... if !condition { break; } }'")
      .Cases("switch", "case", "write 'if x == 0 { ... } else if x == 1 { ... } else { ... }'")
      .Cases("assert", "theorem", "lemma", "prove", "write 'check name: f === g;'")
      .Case("and", "write '&&'")
      .Case("or", "write '||'")
      .Case("not", "write '!'")
      .Cases("True", "TRUE", "write 'true'")
      .Cases("False", "FALSE", "write 'false'")
      .Cases("null", "nil", "None", "undefined", "NULL", "nullptr",
             "there is no null; declare 'op isNull : T -> Bool;' to test for one, or give a value "
             "that may be missing the type 'T + Unit', where 'inr(())' is none")
      .Case("pass", "write '()', or leave the block empty")
      .Default("");
}

std::string adviceForSubscript(llvm::StringRef word) {
  const auto [base, subscript] = word.split('_');
  const bool takesName = llvm::StringSwitch<bool>(base)
                             .Cases("throw", "tag", "untag", "lookup", "update", true)
                             .Default(false);
  if (subscript.empty() || (!takesName && base != "id"))
    return "";
  const std::string advice = "types are inferred, so write '" + base.str() + "'";
  return takesName ? advice + ", or '" + base.str() + "[name]' to say which name" : advice;
}

llvm::StringRef typeForWord(llvm::StringRef word) {
  return llvm::StringSwitch<llvm::StringRef>(word.lower())
      .Cases("int", "integer", "long", "unsigned", "number", "natural", "ℕ", "Nat")
      .Cases("i32", "i64", "u32", "u64", "usize", "Nat")
      .Cases("boolean", "bool", "𝔹", "Bool")
      .Cases("void", "none", "Unit")
      .Case("never", "Empty")
      .Default("");
}

} // namespace excc
