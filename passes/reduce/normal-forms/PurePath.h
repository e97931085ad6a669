// Normal forms of pure terms, by flattening and constant folding.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// `pure ===` its path `h . (g . f)`, or null if it is that path already. In a path, definitions
/// are unfolded, closed arithmetic is folded, and `id` stands only alone. What runs up to the last
/// Unit is `<>`, or nothing if it starts there, and a term from Empty is `[]`. A pair or a copair
/// is one factor, whose parts are paths. Throws LimitExceeded past limits::termSize.
Theorem normalisePure(Logic &logic, Term pure);

/// `u === v`, for two pure terms that have one path.
Theorem samePath(Logic &logic, Term u, Term v);

/// Throws LimitExceeded if `term`, with its definitions unfolded, is past limits::termSize.
void requireUnfoldable(Term term);

} // namespace excc
