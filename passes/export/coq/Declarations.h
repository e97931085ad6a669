// The file's types, names and operations, as variables and definitions of a Coq section.
#pragma once

#include "ir/Context.h"
#include "ir/Module.h"
#include "passes/export/coq/Names.h"

#include "llvm/ADT/DenseSet.h"

namespace excc::coq {

/// Each method gives an expression that can stand as an argument, and declares what that needs.
class Declarations {
public:
  Declarations(Context &context, const Module &module, Names &names);

  /// Written out if it is small, else by name.
  std::string readableType(Type type);
  std::string type(Type type);
  /// `@head M'0 X Y`. The bulk of a proof leaves nothing for Coq to infer, since each hole costs as
  /// much as the section has variables.
  std::string instance(llvm::StringRef head, std::initializer_list<Type> over);
  /// A proof of `is_empty type`.
  std::string emptiness(Type type);
  /// The variable that `some` of this type stands for.
  std::string someValue(Type type);
  /// Of an exception, a location, an operation or a definition.
  const std::string &name(const void *declaration) const {
    return declared.find(declaration)->second;
  }
  /// The variable that holds the function which `operation` computes.
  const std::string &model(const Operation *operation) const {
    return models.find(operation)->second;
  }
  /// `reads_throws rs ns model`: how the prelude's names for this kind of operation end, and their
  /// arguments.
  std::string effects(const Operation *operation) const;

  /// All of it, in an order in which Coq can read it.
  std::string text() const { return typeText + variableText + emptinessText; }

private:
  void declareEffects();
  void declare(const Operation *operation);

  Context &context;
  Names &names;
  llvm::DenseMap<Type, std::string> types, someValues;
  llvm::DenseSet<Type> provedEmpty;
  llvm::DenseMap<const void *, std::string> declared, models;
  std::string typeText, variableText, emptinessText;
};

} // namespace excc::coq
