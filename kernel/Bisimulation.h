// The premises of (bisim): a bisimulation up to equality, with well-founded stuttering (Namjoshi,
// "A simple characterization of stuttering bisimulation", 1997).
//
// A cut point is three terms: the two sides l and r, and a pure test c, its invariant. Each has
// premises in turn, which may have the guard <c, true> and no other. It is closed by one premise,
//
//     l R r
//
// or else leads on by three, of which the first two are exact (see Derivation):
//
//     l' ~e [l1 | l2 | …] . u        r' ~e [r1 | r2 | …] . u        [c1 | c2 | …] . u === true
//
// Here u is pure, and each (li, ri, ci) is a cut point; the three copairs are nested alike. l' is
// l or unrolled(l), and r' likewise. Every cycle of cut points must unroll each side somewhere.
//
// So the rounds that a side has left to run, if it ends, never grow and fall on every cycle: it
// ends only if the walk reaches a closed cut point, where the other side ends in the same way.
#pragma once

#include "ir/Context.h"

namespace excc {

/// `term` with the fixpoint law applied to the loop that each of its runs reaches first:
/// `loop(f)` becomes `[id | loop(f)] . f`, which has one round less to begin. Null if the form of
/// `term` shows no such loop.
Term unrolled(Context &context, Term term);

} // namespace excc
