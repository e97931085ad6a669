#pragma once

#include "passes/verify/Verify.h"
#include "tools/excc/Invocation.h"

namespace excc {

/// For `--verify`: does what `excc verify` does, and warns of all that is not proved.
ExitStatus verifyOnTheWay(Invocation &invocation, const Translation &translation);

} // namespace excc
