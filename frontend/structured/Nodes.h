// The nodes of the structured IR, for its passes. A front end needs only Builder.h.
#pragma once

#include "frontend/structured/Builder.h"
#include "frontend/structured/IndexSet.h"

namespace excc::structured {

struct Variable {
  Type type = nullptr;
  /// Liveness.h keeps it up to date.
  bool isAssigned = false;

  // Liveness.h fills in the rest.
  bool isInScope = false;
  /// Variables are numbered in the order in which they are bound.
  uint32_t index = 0;
  /// The set of just `index`.
  IndexSet alone = nullptr;
  /// The numbering that gave `index`.
  uint32_t numbering = 0;
};

struct Label {
  Type type = nullptr;
  /// Its place in Builder::Storage::labels. The function's exit is 0.
  uint32_t index = 0;
  /// Of a loop: where `continue` goes.
  Label *head = nullptr;

  // Liveness.h fills in the rest.
  bool isInScope = false;
  uint32_t jumpCount = 0;
  /// The variables that a jump to it passes on.
  IndexSet live = nullptr;
};

/// Each comment gives the operands. Those marked strict are plain: see Expr::isPlain().
enum class Form : uint8_t {
  Read,
  Apply, ///< the argument, strict
  Tuple, ///< the parts, strict; or patterns
  Bind,
  Let,      ///< a pattern and a value
  Assign,   ///< the value, strict
  Block,    ///< statements, of which none leaves, and then the value
  If,       ///< the condition, strict, and one or two branches
  Match,    ///< the value, strict, and then twice a pattern and its arm
  Labelled, ///< the body
  Loop,     ///< the body; its label is the head, and only a jump or an exception leaves it
  Jump,     ///< the value
  Throw,    ///< the value, strict
  Rethrow,  ///< once resolved, the packed sum of its names
  Try,      ///< the body, then clauses; it has a span if it holds exceptions back for a `finally`
  Clause,   ///< a pattern and the handler
  Finally,  ///< the body and the cleanup
};

/// The indices of some variables, from `lowest` to `highest`. At first there are none.
struct Bounds {
  uint32_t lowest = UINT32_MAX;
  uint32_t highest = 0;

  Bounds with(Bounds other) const {
    return {std::min(lowest, other.lowest), std::max(highest, other.highest)};
  }
  Bounds with(IndexSet set) const { return set ? with(Bounds{set->lowest, set->highest}) : *this; }
};

struct Expr {
  Form form = Form::Tuple;
  /// It never gives a value, so `type` says nothing.
  bool leaves = false;
  bool holdsAssignment = false;
  /// A Try, a Finally or a Rethrow.
  bool holdsHandling = false;
  /// Of a Clause: its pattern takes the packed sum of its names, for `rethrow`.
  bool isPacked = false;
  Span span;
  Type type = nullptr;
  llvm::MutableArrayRef<Expr *> operands;
  /// The labels outside it that it jumps to.
  IndexSet jumps = nullptr;
  union {
    /// Of Apply.
    Term term = nullptr;
    /// Of Read, Bind and Assign.
    Variable *variable;
    /// Of Labelled, Loop and Jump.
    Label *label;
  };
  /// Of Throw and Clause. Clauses.h narrows those of a Clause to what can reach it, and gives
  /// Rethrow and Finally theirs. A clause's `handler` then leads from the name's parameter to the
  /// type of the pattern.
  llvm::ArrayRef<Clause> names;

  // Liveness.h fills in the rest.
  /// It does nothing but compute, assign and jump, and it always ends.
  bool isRemovable = false;
  /// Nothing needs what it assigns or binds, and it has no other value.
  bool isDead = false;
  uint32_t numbering = 0;
  /// The variables that are bound outside it have indices below this.
  uint32_t firstLocal = 0;
  /// In how many places it gives its value.
  uint32_t endCount = 0;
  /// Holds all that it reads, assigns or passes to a label.
  Bounds bounds;
  /// The outer variables that it assigns.
  IndexSet assigned = nullptr;
  /// The variables that it passes on with its value. Others that stay live are kept around it.
  IndexSet passed = nullptr;
  /// Of a statement: the variables that are live after it.
  IndexSet liveAfter = nullptr;
  /// Of a Try or Finally that Unwinding.h has to replace: the variables whose latest values its
  /// ways out need.
  IndexSet watched = nullptr;

  bool is(Form other) const { return form == other; }
  bool isUnit() const { return is(Form::Tuple) && operands.empty(); }
  /// It can only give a value, throw, or run for ever.
  bool isPlain() const { return !jumps && !holdsAssignment; }
  Expr &operator[](size_t index) const { return *operands[index]; }
  /// What a statement evaluates.
  Expr &statementValue() { return is(Form::Let) ? *operands[1] : *this; }
};

bool bindsAssignedVariable(const Expr &pattern);

struct Builder::Storage {
  llvm::BumpPtrAllocator arena;
  IndexSets sets;
  std::vector<Label *> labels;
  uint32_t numberings = 0;

  /// A node like `model`, with these operands and all that follows from them.
  Expr *make(const Expr &model, llvm::ArrayRef<Expr *> operands);
  /// Keeps `names` for a node. Clauses are what can make a term far larger than its function, so
  /// this throws LimitExceeded where they are too many.
  llvm::ArrayRef<Clause> keep(llvm::ArrayRef<Clause> names);
  /// Counts names that a further node uses towards that limit.
  void countNames(size_t count);

private:
  size_t nameCount = 0;
};

} // namespace excc::structured
