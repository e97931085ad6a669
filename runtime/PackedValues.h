// Values of the packed types of ir/Packing.h. A state is a value of type `wholeState->type`.
//
// A list of names is in signature order, or is `*` alone, as in an Operation.
#pragma once

#include "runtime/Value.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLExtras.h"

namespace excc {

Value readLocation(const Signature &signature, const Value &state, const Location *name);
Value writeLocation(const Signature &signature, const Value &state, const Location *name,
                    Value content);

/// A value of `packedProduct(names)`.
Value readLocations(const Signature &signature, const Value &state,
                    llvm::ArrayRef<const Location *> names);
Value writeLocations(const Signature &signature, Value state,
                     llvm::ArrayRef<const Location *> names, const Value &contents);

/// A value of `packedSum(names)`. The exception must be among the names.
Value packException(const Signature &signature, llvm::ArrayRef<const Exception *> names,
                    const Outcome &thrown);
Outcome unpackException(const Signature &signature, llvm::ArrayRef<const Exception *> names,
                        Value packed);

/// Calls `visit(name, its content in state)`, in order, where two packed values of `names` differ.
void forEachDifference(llvm::ArrayRef<const Location *> names, const Value &state,
                       const Value &other,
                       llvm::function_ref<void(const Location *, const Value &)> visit);

} // namespace excc
