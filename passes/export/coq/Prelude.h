// Module Excc, which is made of the files in prelude/: the model, and the rules as lemmas.
#pragma once

#include "llvm/ADT/StringRef.h"

#include <string>

namespace excc::coq {

/// All of it.
llvm::StringRef prelude();

/// Without the lemmas that `user` does not need. Coq would spend longer on those than on most
/// proofs.
std::string preludeFor(llvm::StringRef user);

} // namespace excc::coq
