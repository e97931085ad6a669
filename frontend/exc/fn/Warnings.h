// Warnings of calls and clauses that are allowed but do nothing.
#pragma once

#include "frontend/exc/Scope.h"
#include "frontend/exc/fn/Expr.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {

/// Of a call whose value is dropped or Unit, if it has no effect either. Most often the callee
/// stands for code with an effect, and its declaration does not say so.
void warnIfIdle(Scope &scope, const Expr &call);

/// Of a name in a clause, if it extends one of the `earlier` clauses' names. Tells whether it does.
bool warnIfHidden(Scope &scope, const Expr &name,
                  const llvm::SmallDenseSet<const Exception *, 4> &earlier, bool isAlone);

/// Of a clause that no exception reaches.
void warnOfIdleClause(Scope &scope, const Expr &clause, bool isFirst);

} // namespace excc
