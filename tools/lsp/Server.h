// A server of the Language Server Protocol, version 3.17, for .exc files.
#pragma once

#include "passes/prove/Prove.h"

namespace excc::lsp {

/// Serves on standard input and output until the client says `exit` or goes away. Gives whether it
/// had asked for `shutdown` before. The process must have no other thread.
bool serve(const ProveOptions &options);

} // namespace excc::lsp
