#pragma once

#include "frontend/exc/Unifier.h"
#include "frontend/exc/syntax/Syntax.h"

namespace excc {

/// An expression, statement, clause or pattern. `!`, `&&` and `||` have become If.
struct Expr {
  Form form;
  /// Never gives a value: it throws, jumps or loops for ever.
  bool leaves = false;
  Offset offset;
  /// As Node::data. An If that stands for an operator holds that operator's Form.
  uint32_t data;
  llvm::MutableArrayRef<Expr *> operands;
  /// Of a Break or a Continue: its loop or block. Of a Name or an Assign, once it is checked: the
  /// Bind of its variable. Null if there is none.
  const Expr *binder = nullptr;

  // The checker fills in the rest.
  /// Nothing takes its value, so its branches need not agree in type.
  bool isDropped = false;
  /// Of a Clause: earlier ones take all its names, and a warning has said so.
  bool isHidden = false;
  OpenType type;
  /// A call's callee, a literal, a `lookup` or an `update`.
  Term term = nullptr;
  /// Of a Throw, a Clause or an Alternative; null for `catch _`.
  const Exception *exception = nullptr;

  bool is(Form other) const { return form == other; }
  const Expr &operator[](size_t index) const { return *operands[index]; }
  Expr &operator[](size_t index) { return *operands[index]; }
  bool blockHasValue() const { return data != 0; }
  /// Of a Clause: the names after its first.
  llvm::ArrayRef<Expr *> alternatives() const { return operands.drop_front(2); }
};

struct FunctionTree {
  FunctionTree(llvm::ArrayRef<Node> nodes, Reporter &reporter);

  llvm::BumpPtrAllocator arena;
  std::vector<Expr *> parameters;
  Expr *body = nullptr;
  /// The checker fills it in.
  Type result = nullptr;

  Expr *make(Form form, Offset offset, uint32_t data, llvm::ArrayRef<Expr *> operands = {});
};

} // namespace excc
