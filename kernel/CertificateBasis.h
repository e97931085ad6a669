#pragma once

#include "kernel/Basis.h"
#include "kernel/Certificate.h"

namespace excc {

/// basisOf each claim, in time near linear in the certificate and the result however much of their
/// derivations the claims share. A leaf that is repeated is always given as its first step.
std::vector<Basis> basesOf(const Certificate &certificate);

} // namespace excc
