// Coq identifiers: for the user's names, and for the parts of a proof.
#pragma once

#include "ir/Arithmetic.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

#include <string>

namespace excc::coq {

inline bool isWordCharacter(char c) { return llvm::isAlnum(c) || c == '_' || c == '\''; }

/// `t'12`. Names never hands out one of this form.
inline std::string numbered(char letter, uint64_t number) {
  return std::string{letter, '\''} + std::to_string(number);
}

/// Coq reads 3,000 decimal digits in ten seconds, and hexadecimal ones at once.
inline std::string numeral(const Natural &value) {
  constexpr size_t mostDecimalDigits = 60;
  return mpz_sizeinbase(value.get_mpz_t(), 10) > mostDecimalDigits ? "0x" + value.get_str(16)
                                                                   : value.get_str();
}

/// `(head a b)`
template <class... Arguments> std::string call(std::string head, const Arguments &...arguments) {
  head.insert(0, "(");
  ((head += ' ', head += arguments), ...);
  return head += ')';
}

/// The `table_path` to item `index` of `count`, in a table that is nested as Packing.h has it.
std::string tablePath(size_t index, size_t count);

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
