// Code that a constant test or an earlier jump keeps from ever running. Minifiers delete it, so it
// must not count as a use or as an assignment of a variable.
#pragma once

#include "frontend/js/Syntax.h"

namespace excc::js {

/// Sets Node::isDead, and tells whether it found any that was not yet marked.
/// Each of `nodes` comes before its children.
bool markDeadCode(llvm::ArrayRef<Node *> nodes);

} // namespace excc::js
