#pragma once

#include "frontend/structured/Nodes.h"

namespace excc::structured {

/// `expr` without the parts that have Expr::isDead.
Expr *removeDeadCode(Builder &builder, Expr &expr);

} // namespace excc::structured
