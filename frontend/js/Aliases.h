// Copy propagation on the syntax tree. Bundlers write `var b = a`, and minifiers then use `a` for
// `b`, also inside closures.
#pragma once

#include "frontend/js/Syntax.h"

namespace excc::js {

/// Makes each use of such a `b` name `a`, and tells whether there was one. The program's bindings
/// must then be analyzed again.
bool removeAliases(Program &program);

} // namespace excc::js
