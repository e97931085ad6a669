// Between an equation and the pure images of its ordinary parts, in both directions.
#pragma once

#include "passes/prove/symbolic/PureImage.h"
#include "runtime/Evaluator.h"

namespace excc {

/// Throws LimitExceeded if a side of `part` is too large with its definitions unfolded.
PureImage imageWithinLimit(Logic &logic, const Equation &part);
/// `goal`, given a way to prove the pure image of each of its ordinary parts; null if that fails.
/// `incoming` tells that the image's argument is an incoming exception.
Theorem proveByImages(Logic &logic, const Equation &goal,
                      llvm::function_ref<Theorem(PureImage &, bool incoming)> prove);
/// The input of a PureImage, as the runtime takes it.
Configuration configurationOf(const Signature &signature, const Value &input, bool withState,
                              bool incoming);
/// The converse of proveByImages(): each image, with the proof of its equation from `given`.
void forEachImage(Logic &logic, Theorem given,
                  llvm::function_ref<void(PureImage &, Theorem)> visit);

} // namespace excc
