#pragma once

#include "frontend/exc/Unifier.h"
#include "frontend/exc/syntax/Syntax.h"

namespace excc {

/// Variables are numbered in the order in which a function binds them.
using Variable = uint32_t;
constexpr Variable noVariable = UINT32_MAX;

/// A stretch of a function's variable uses, which are numbered in the order in which they run.
struct UseRange {
  uint32_t begin = 0;
  uint32_t end = 0;

  uint32_t size() const { return end - begin; }
};

/// An expression, statement, clause or pattern. `!`, `&&` and `||` have become If. No operand of a
/// strict form may return: such a one has been bound by a `let` beforehand.
struct Expr {
  Form form;
  /// Never gives a value: it throws or returns.
  bool leaves = false;
  bool mayReturn = false;
  Offset offset;
  /// As Node::data. An If that stands for an operator holds that operator's Form.
  uint32_t data;
  llvm::MutableArrayRef<Expr *> operands;

  // The checker fills in the rest.
  /// Nothing takes its value, so its branches need not agree in type.
  bool isDropped = false;
  OpenType type;
  /// Of a Name or a Bind.
  Variable variable = noVariable;
  /// A call's callee, a literal, a `lookup` or an `update`.
  Term term = nullptr;
  /// Of a Throw or a Clause; null for `catch _`.
  const Exception *exception = nullptr;
  /// Of a Rethrow.
  const Expr *clause = nullptr;
  /// Of a Clause.
  bool isRethrown = false;
  UseRange uses;
  /// Bounds on the variables that it uses.
  Variable lowest = noVariable;
  Variable highest = 0;

  bool is(Form other) const { return form == other; }
  const Expr &operator[](size_t index) const { return *operands[index]; }
  Expr &operator[](size_t index) { return *operands[index]; }
  bool blockHasValue() const { return data != 0; }
};

/// Where each variable is used.
class Uses {
public:
  Variable newVariable();
  void add(Variable variable);
  uint32_t count() const { return static_cast<uint32_t>(sequence.size()); }
  llvm::ArrayRef<Variable> within(UseRange range) const {
    return llvm::ArrayRef<Variable>(sequence).slice(range.begin, range.size());
  }
  bool isUsed(Variable variable, UseRange range) const;

private:
  std::vector<Variable> sequence;
  std::vector<llvm::SmallVector<uint32_t, 2>> places;
};

struct FunctionTree {
  /// `symbolCount` is the first symbol that is free for temporaries.
  FunctionTree(llvm::ArrayRef<Node> nodes, Symbol symbolCount, Reporter &reporter);

  llvm::BumpPtrAllocator arena;
  std::vector<Expr *> parameters;
  Expr *body = nullptr;

  // The checker fills in the rest.
  /// The parameters as one pattern.
  Expr *pattern = nullptr;
  Type result = nullptr;
  Uses uses;

  Expr *make(Form form, Offset offset, uint32_t data, llvm::ArrayRef<Expr *> operands = {});
};

} // namespace excc
