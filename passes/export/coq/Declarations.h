// The file's types, names and operations, as variables and definitions of a Coq section.
#pragma once

#include "ir/Context.h"
#include "passes/export/coq/Names.h"

#include "llvm/ADT/DenseSet.h"

namespace excc::coq {

/// Each method gives an expression that can stand as an argument, and declares what that needs.
class Declarations {
public:
  Declarations(Context &context, llvm::ArrayRef<const Operation *> operations,
               llvm::ArrayRef<const Definition *> definitions, Names &names);

  /// Written out if it is small, else by name.
  std::string readableType(Type type);
  std::string type(Type type);
  /// `@head M'0 X Y`. The bulk of a proof leaves nothing for Coq to infer, since each hole costs as
  /// much as the section has variables.
  std::string instance(llvm::StringRef head, std::initializer_list<Type> over);
  /// A proof of `is_empty type`.
  std::string emptiness(Type type);
  /// An `equality_on type`. That of an abstract type is a variable.
  std::string equality(Type type);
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
  /// `reads_throws`: how the prelude's names for this kind of operation end.
  static std::string kind(const Operation *operation);
  /// `reads_throws rs ns`: the same, with their first arguments. The model comes next.
  std::string effects(const Operation *operation) const;
  /// The function from a model to the term of `operation`.
  std::string fromModel(const Operation *operation) const;
  /// A proof of the decoration of `operation`.
  std::string decoration(const Operation *operation) const;

  /// All of it, in an order in which Coq can read it.
  std::string text() const { return typeText + variableText + derivedText; }

private:
  void declareEffects();
  void declare(const Operation *operation);

  Context &context;
  Names &names;
  llvm::DenseMap<Type, std::string> types, someValues, equalities;
  llvm::DenseSet<Type> provedEmpty;
  llvm::DenseMap<const void *, std::string> declared, models;
  std::string typeText, variableText, derivedText;
};

} // namespace excc::coq
