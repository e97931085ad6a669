#pragma once

#include "frontend/exc/Builtins.h"
#include "frontend/exc/Scope.h"

namespace excc {

/// One node of a term with its names resolved. Steps are in postfix order, as nodes are.
struct TermStep {
  const Node *node = nullptr;
  /// A leaf that is already complete.
  Term term = nullptr;
  /// Of a `throw` or a clause.
  const Exception *exception = nullptr;
  /// Of a leaf whose type is left to inference.
  OpenArrow type;
  /// Of a power: how many typed copies of its operand precede it.
  size_t copies = 1;
};

/// Resolves names and infers types in the paper's notation. Only a power makes it recurse.
class TermInference {
public:
  TermInference(Scope &scope, Unifier &unifier) : scope(scope), unifier(unifier) {}

  /// Infers a `def`, an `axiom` or a `check`. Gives false after an error.
  bool infer(const Declaration &declaration);
  llvm::ArrayRef<TermStep> steps() const { return resolved; }

private:
  struct Operand {
    OpenArrow type;
    const Node *first;
    const Node *root;
  };

  void run(const Node *first, const Node *last);
  OpenArrow inferNode(const Node &node, llvm::ArrayRef<Operand> operands);
  OpenArrow inferName(const Node &node);
  OpenArrow inferBuiltinWithName(const Node &node, Symbol name, Offset nameOffset);
  OpenArrow inferIndexed(const Node &node, const Node &subscript);
  OpenArrow inferCompose(llvm::ArrayRef<Operand> factors);
  OpenArrow inferPower(const Node &node, Operand base);
  OpenArrow inferAnnotation(const Node &node, const Operand &term);
  OpenArrow inferClause(const Node &node, const Operand &handler);
  OpenType inferClauses(OpenType result, llvm::ArrayRef<Operand> clauses);
  OpenArrow inferTryCore(const Operand &body, const Operand &catcher);
  OpenArrow inferLoop(const Operand &body);
  OpenArrow inferPairOrCopair(const Node &node, const Operand &left, const Operand &right);
  void inferEquation();
  void requireDetermined(const Declaration &declaration, OpenArrow type);

  OpenArrow complete(Term term);
  OpenArrow open(OpenArrow type) { return step.type = type; }
  /// The type of what is in error, which fits anywhere.
  OpenArrow anything();
  void error(Offset offset, const llvm::Twine &message);
  std::string describe(const Operand &operand, llvm::StringRef otherwise) const;
  std::string print(OpenType type) { return "'" + unifier.print(type) + "'"; }
  std::string print(OpenArrow type) {
    return "'" + unifier.printArrow(type.source, type.target) + "'";
  }

  Scope &scope;
  Unifier &unifier;
  std::vector<Operand> stack;
  std::vector<TermStep> resolved;
  TermStep step;
  size_t copyBudget = 0;
  bool failed = false;
};

} // namespace excc
