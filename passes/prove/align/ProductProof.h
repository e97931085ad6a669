// The inductive assertion method (Floyd, 1967), as a derivation for the kernel.
#pragma once

#include "passes/prove/align/Product.h"

namespace excc {

/// The goal of a product that has been aligned. Each segment is run again, now with proofs.
///
/// A cut point that no loop follows gets a lemma, from those of its successors. The others are
/// closed together by the rule (bisim).
Theorem proveAligned(Product &product);

} // namespace excc
