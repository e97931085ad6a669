#include "passes/verify/Generics.h"

namespace excc {

Generics::Generics(Context &context, const Module *module) : context(context) {
  if (!module)
    return;
  for (const Operation *operation : module->operations)
    taken.insert(operation->name);
  for (const Definition *definition : module->definitions)
    taken.insert(definition->name);
}

Term Generics::pure(llvm::StringRef name, Type source, Type target) {
  return declare({name.str(), source, target, {}, {}, {}});
}

Term Generics::propagator(llvm::StringRef name, Type source, Type target) {
  return declare({name.str(), source, target, {context.signature().anyException}, {}, {}});
}

Term Generics::on(Type type) {
  Term &known = onType[type];
  if (!known)
    known = pure("v", type, type);
  return known;
}

Term Generics::declare(Operation operation) {
  const std::string stem = operation.name;
  while (!taken.insert(operation.name).second)
    operation.name = stem + std::to_string(++lastSuffix);
  return context.operation(context.declareOperation(std::move(operation)));
}

} // namespace excc
