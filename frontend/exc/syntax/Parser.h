#pragma once

#include "frontend/exc/syntax/Syntax.h"

namespace excc {

/// Adds the declarations of `syntax.text` from `start` on. After an error, parsing goes on at the
/// next declaration.
void parseDeclarations(Syntax &syntax, Offset start, Reporter &reporter);
/// The same, but it stops at the first error and gives false.
bool tryToParseDeclarations(Syntax &syntax, Offset start);

} // namespace excc
