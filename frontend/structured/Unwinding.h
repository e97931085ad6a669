#pragma once

#include "frontend/structured/Clauses.h"

namespace excc::structured {

/// `body` without the Try and Finally nodes that have Expr::watched: their exceptional edges, and
/// the ways through their cleanups, have become jumps.
Expr *makeUnwindingExplicit(Builder &builder, ClauseResolver &resolver, Expr &body);

} // namespace excc::structured
