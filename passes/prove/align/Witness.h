#pragma once

#include "passes/prove/align/Segment.h"
#include "runtime/Evaluator.h"

namespace excc {

/// Turns a model of one segment into a run of the whole programs, by directed testing.
///
/// Each variable of the model is traced back, through the segments that only pass it on, to the
/// argument or to the call that gave it. The run then walks the product from its entry, with
/// answers that keep `failed` within reach, and answers there as the model does. That is a guess,
/// which `refute` has to confirm.
bool refuteAlong(const Product &product, const CutPoint &failed, const Path &path,
                 Countermodel &model,
                 llvm::function_ref<bool(Interpretation &, const Value &input)> refute);

} // namespace excc
