#pragma once

#include "frontend/exc/Scope.h"

#include "llvm/ADT/DenseMap.h"

namespace excc {

/// Follows the `extends` of a file's exceptions, in whatever order they are declared.
class Hierarchy {
public:
  explicit Hierarchy(Scope &scope) : scope(scope) {}

  /// What an exception carries. Null if it, or one that it extends, is in error, which is reported
  /// once.
  Type parameterOf(const Declaration &exception);

private:
  void reportCycle(llvm::ArrayRef<const Declaration *> cycle);

  Scope &scope;
  llvm::DenseMap<const Declaration *, Type> parameters;
};

} // namespace excc
