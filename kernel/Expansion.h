#pragma once

#include "ir/Context.h"

namespace excc {

/// What `f` does, in terms of the two names `*` and of models; null for any form not listed.
///
///   tag[E]        tag[*] . inject E
///   k . []        dispatch . untag[*],  where dispatch is a tree of copairs that holds the
///                 handlers of the `catch-core` k, and `[] . tag[*] . inject` where there are none
///   lookup[x]     project x . lookup[*]
///   update[x]     update[*] . set x . <id, lookup[*] . <>>
///   op            [id | throw] . snd . <write . snd, fst> . model . <id, read . <>>,
///                 less each part for which it has no effect
///
/// With these, one location and one name stand for any number of them, at logarithmic cost.
Term expansion(Context &context, Term f);

} // namespace excc
