// Coq identifiers: for the user's names, and for the parts of a proof.
#pragma once

#include "llvm/ADT/StringMap.h"

#include <string>

namespace excc::coq {

/// The text of Prelude.v.
llvm::StringRef prelude();

/// `t'12`. Names never hands out one of this form.
inline std::string numbered(char letter, uint64_t number) {
  return std::string{letter, '\''} + std::to_string(number);
}

/// `(head a b)`
template <class... Arguments> std::string call(std::string head, const Arguments &...arguments) {
  head.insert(0, "(");
  ((head += ' ', head += arguments), ...);
  return head += ')';
}

/// Coq has one name space where .exc has five, and other keywords and letters.
class Names {
public:
  Names();
  /// An identifier that is as like `wanted`, which is UTF-8, as it can be, and is not yet in use.
  std::string claim(llvm::StringRef wanted);

private:
  /// How often each was wanted.
  llvm::StringMap<unsigned> taken;
};

} // namespace excc::coq
