#pragma once

#include "ir/Context.h"

namespace excc::canon {

/// A simplified term in the very shape that the paper gives it, or null if it has none.
///
/// The shapes spell out some factors that the simplifier leaves out because they do nothing:
/// `untag` becomes `untag . tag . []`, and `update` becomes `<> . lookup . update`.
Term paperShape(Context &context, Term simplified);

} // namespace excc::canon
