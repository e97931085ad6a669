// Respells a declaration that was written as other languages write a function's signature.
#pragma once

#include "frontend/exc/syntax/Lexer.h"

namespace excc {

/// For `op add(a: Nat, b: Nat) -> Nat;`, `exception E(n: Nat);` or `int f(int x) {`, which `lexer`
/// is about to read, the declaration as it is written here. Empty if it is none of these.
std::string respellSignature(Lexer lexer);

} // namespace excc
