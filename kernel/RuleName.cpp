#include "kernel/RuleName.h"

#include <array>

namespace excc {

llvm::StringRef nameOf(Rule rule) {
  // clang-format off
  static constexpr std::array names = {
      "axiom", "assume", "trust",
      "refl", "sym", "trans", "subs", "repl", "assoc", "id-after", "id-before",
      "initial", "unit", "to-weak", "unfold", "compute",
      "initial1", "propagate", "recover", "try", "try0", "try1", "try2", "lower",
      "empty~", "ax", "ax-other", "eq1", "eq2", "eq3",
      "CATCH~", "CATCH", "CATCH-name", "TRY",
      "unit~", "state-ax", "state-ax-other", "state-eq1", "state-eq2", "state-eq3",
      "pair", "pair-subs", "pair-eta", "fst", "snd", "snd~",
      "seq", "float-left", "float-right", "abort-left", "abort-right",
      "inl", "inr", "sum", "dist",
      "guard", "cut", "cases", "if", "absurd", "equal",
      "resolve", "linear", "define",
      "expand", "instance",
      "loop", "bisim",
  };
  // clang-format on
  static_assert(names.size() == ruleCount);
  return names.at(static_cast<size_t>(rule));
}

} // namespace excc
