// Emits structured control flow, with conditional constant propagation along the way: at each point
// it knows which types, and often which symbolic value, each variable has.
#pragma once

#include "frontend/js/Compare.h"
#include "frontend/js/Values.h"

#include "llvm/ADT/SetVector.h"

#include <map>

namespace excc::js {

class Flow {
public:
  using Code = llvm::function_ref<void()>;
  /// A mutable variable.
  using Slot = uint32_t;

  struct Fact {
    /// Null if it is not known.
    Symbolic value = nullptr;
    Types types = types::any | types::absent;

    void join(const Fact &other);
  };

  /// What holds on every path to a point.
  struct Facts {
    bool isReachable = false;
    std::vector<Fact> slots;
    /// For each shape, a number above that of each object of that shape made so far.
    std::vector<uint32_t> allocations;
    /// The copies of cells that are up to date on some path, and whether they are on all.
    std::map<Slot, bool> copies;

    void join(const Facts &other);
  };

  /// The end of a labelled block.
  struct Exit {
    /// Null for the end of the function.
    structured::Label *label = nullptr;
    /// How many `try`s are around it.
    size_t depth = 0;
    Facts facts;
    std::optional<Fact> result;
    bool isTarget = false;
  };

  Flow(Model &model, structured::Builder &builder);

  Values values;
  /// Of the source that is being translated.
  Place place;
  /// Each effect, hashed with the constants in its operands. It only helps to say where two
  /// functions differ.
  std::vector<std::pair<size_t, Place>> effects;

  bool isReachable() const { return facts.isReachable; }
  bool isInLoop() const { return loopDepth > 0; }

  // Variables.
  Slot newSlot();
  Symbolic known(Slot slot) const;
  Symbolic read(Slot slot);
  void write(Slot slot, Symbolic value);

  // Store-to-load forwarding. A slot holds a copy of a cell from `remember` until unknown code
  // runs. Where that depends on the path, a flag tells, so the place of a join makes no difference.
  void remember(Slot copy, Symbolic value);
  Symbolic load(Slot copy, Symbolic cell, Types types);
  /// The cell's value, if that is known on every path.
  Symbolic remembered(Slot copy) const;

  // Operations.
  /// Puts a large value into a temporary, so that each use of it is small.
  Symbolic hold(Symbolic value);
  /// Gives null for an operation that has no result.
  Symbolic apply(Op op, llvm::ArrayRef<Symbolic> operands, Types types = types::any);
  /// A `store` that waits for the next effect, and then takes its turn by `order`.
  void initialize(uint32_t order, Symbolic cell, Symbolic value);
  /// An identity that no other object of this run has. It does not depend on when the object is
  /// made, other than among objects of the same `shape`, or in a loop.
  Symbolic newIdentity(const std::string &shape);

  // Control.
  void branch(Symbolic condition, Code whenTrue, Code whenFalse = nullptr);
  void block(llvm::function_ref<void(Exit &)> body);
  /// Each way out of `body` is a jump with a value.
  Symbolic blockWithValue(llvm::function_ref<void(Exit &)> body);
  void jump(Exit &exit, Symbolic value = nullptr);
  Exit &functionExit() { return end; }
  /// Repeats `body` until it jumps out. It may be called several times, until the facts are stable.
  void loop(const void *key, Code body);
  /// Treats `body` as if it stood in a loop.
  void asInLoop(Code body);
  void raise(Symbolic value);
  void tryCatch(Code body, llvm::function_ref<void(Symbolic)> handler);
  void tryFinally(Code body, Code cleanup);

  structured::Function finish();

private:
  /// The body of a `try`.
  struct Region {
    bool hasFinally = false;
    Facts thrown;
    std::vector<std::pair<Exit *, Facts>> jumps;
  };
  /// What earlier passes over a loop found.
  struct LoopSummary {
    bool repeats = true;
    llvm::DenseMap<Slot, Types> changed;
    llvm::SetVector<Slot> copiesInDoubt;
  };

  structured::Span span() const { return {place.line, place.column, place.start, place.end}; }
  Fact &factOf(Slot slot);
  void emit(structured::Expr *statement);
  Symbolic bind(structured::Expr *value, Types types, Symbolic definition = nullptr);
  Symbolic bindJoined(structured::Expr *value, Types types);
  structured::Expr *nested(Code body, bool hasValue = false);
  void flushStores();
  void setFlag(Slot copy, bool value);
  void forgetCopies();
  void arrive(Exit &exit, const Facts &arriving);
  void mayThrow(const Facts &throwing);
  bool widen(LoopSummary &summary, const Facts &head);

  Model &model;
  structured::Builder &builder;
  /// Declared at the top of the function in this order, which renaming and hoisting leave alone:
  /// a temporary where it is assigned, and a slot where it is first read.
  llvm::SetVector<structured::Variable *> variables;
  std::vector<structured::Variable *> slots;
  /// For each copy of a cell, whether it is up to date.
  std::map<Slot, structured::Variable *> flags;
  /// Each slot that was written, in order.
  std::vector<Slot> writes;
  std::vector<structured::Expr *> statements;
  std::multimap<uint32_t, std::pair<Symbolic, Symbolic>> pendingStores;
  Facts facts;
  Exit end;
  std::deque<Region> regions;
  std::map<const void *, LoopSummary> loops;
  unsigned loopDepth = 0;
  llvm::StringMap<uint32_t> shapes;
};

} // namespace excc::js
