#pragma once

#include "ir/Context.h"
#include "ir/Module.h"

#include "llvm/ADT/StringSet.h"

namespace excc {

/// Declares operations about which nothing is known: what holds of them holds of any term.
class Generics {
public:
  /// Their names differ from each other and from the terms of `module`, if there is one.
  explicit Generics(Context &context, const Module *module = nullptr);

  Term pure(llvm::StringRef name, Type source, Type target);
  Term propagator(llvm::StringRef name, Type source, Type target);
  /// A pure operation from `type` to itself, the same one each time.
  Term on(Type type);

private:
  Term declare(Operation operation);

  Context &context;
  llvm::StringSet<> taken;
  unsigned lastSuffix = 0;
  llvm::DenseMap<Type, Term> onType;
};

} // namespace excc
