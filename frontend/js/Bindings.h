// What can be told of a file's variables and functions without following its control flow: which
// are used, which never change, which may be read too early, and which are only ever called.
#pragma once

#include "frontend/js/Syntax.h"

namespace excc::js {

/// Fills in `program.functions`, and all that Syntax.h marks as coming from here.
void analyzeBindings(Program &program);

/// The value of `node`, if it is a primitive that takes no effect and no assumption to find.
std::optional<Constant> constantOf(const Node &node);

/// Of `undefined`, `NaN` and `Infinity`, which not even a script's `var` makes writable.
std::optional<Constant> constantOfGlobal(llvm::StringRef name);

/// The identifier that a declaration binds to `value`, or null.
const Node *boundName(const Node &value);

/// The function that an identifier always names, or that a function expression is.
Function *functionOf(const Node &node);

/// The Class whose constructor `function` is, or null.
const Node *classConstructedBy(const Function &function);

/// Whether `identifier` stands inside the very function that it names.
bool isSelfReference(const Node &identifier);

/// Whether `node` may run more than once in one run of `scope`, which holds it.
bool isRepeated(const Node &node, const Node &scope);

} // namespace excc::js
