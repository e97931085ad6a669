// Which globals a file may assign as properties of the global object: a flow-insensitive points-to
// analysis, for that one object.
#pragma once

#include "frontend/js/Syntax.h"

namespace excc::js {

/// The constant keys that those `members` may have whose object may be the global one. The
/// references of the variables must be known.
std::vector<std::string> keysOfGlobalObject(const Program &program,
                                            llvm::ArrayRef<const Node *> members);

} // namespace excc::js
