#pragma once

#include "ir/Arithmetic.h"
#include "ir/Declaration.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"

namespace excc {

enum class Kind : uint8_t {
  Id,
  Compose,
  /// `[]`
  Initial,
  /// `<>`
  Terminal,
  Some,
  Number,
  Succ,
  Pred,
  Arithmetic,
  Operation,
  /// The name of a definition.
  Reference,

  Throw,
  Try,

  Tag,
  Untag,
  CatchCore,
  TryCore,

  Lookup,
  Update,

  Pair,
  First,
  Second,
  Copair,
  /// `true` and `false` are the injections into Bool.
  Inl,
  Inr,
  Dist,
  /// `loop(f)`, for f : X -> Y + X.
  Loop,

  /// In proofs only: the pure function that an effectful operation computes. See Packing.h.
  Model,
  /// In proofs only: short for `[a . fst | b . fst] . dist . <id, c>`, with all three pure.
  If,
  /// In proofs only: `(==)` at any type but Nat.
  Same,
  /// In Definition::located and Definition::marked only: a term with its source line.
  At,
};

enum class ExceptionDecoration : uint8_t { Pure, Propagator, Catcher };
enum class StateDecoration : uint8_t { Pure, Accessor, Modifier };

/// What occurs in a term, through the definitions that it names.
enum Feature : uint8_t {
  /// `throw` or `try`.
  HasProgrammers = 1 << 0,
  /// `tag`, `untag`, `catch-core` or `try-core`.
  HasCore = 1 << 1,
  HasCatchCore = 1 << 2,
  /// An operation, a model or `some`: a function that the declarations leave open.
  HasUnknown = 1 << 3,
  HasEffectfulOperation = 1 << 4,
  /// A pair, a copair or a conditional.
  HasStructure = 1 << 5,
  /// A pair or a copair that is not pure. Without one, a term is a path as the paper has them.
  HasNestedEffect = 1 << 6,
  HasReference = 1 << 7,
};

struct Clause {
  const Exception *exception;
  Term handler;

  bool operator==(const Clause &) const = default;
};

/// A node fills one cache line.
struct alignas(64) TermNode {
  Kind kind;
  ExceptionDecoration exceptions : 2;
  StateDecoration state : 2;
  /// Whether it holds a `loop`. Not ending is an effect, so such a term is never pure.
  bool loops : 1;
  uint8_t features;

private:
  /// A bit for the hash of each term whose newest operand this is.
  mutable uint8_t userHashes;

public:
  /// Grows in order of creation, so an operand's is less than its user's.
  uint32_t id;
  /// Factors and forms when written out, as it is and with definitions unfolded. Both saturate.
  uint32_t size;
  uint32_t unfoldedSize;
  Type source;
  Type target;

  bool is(Kind other) const { return kind == other; }
  bool has(unsigned anyOf) const { return (features & anyOf) != 0; }
  bool isCatcher() const { return exceptions == ExceptionDecoration::Catcher; }
  bool isModifier() const { return state == StateDecoration::Modifier; }
  bool usesExceptions() const { return exceptions != ExceptionDecoration::Pure; }
  bool usesState() const { return state != StateDecoration::Pure; }
  /// Whether it has operands and is not a composition.
  bool isForm() const {
    switch (kind) {
    case Kind::Try:
    case Kind::CatchCore:
    case Kind::TryCore:
    case Kind::Pair:
    case Kind::Copair:
    case Kind::Loop:
    case Kind::If:
    case Kind::At:
      return true;
    default:
      return false;
    }
  }
  bool isPure() const { return !usesExceptions() && !usesState() && !loops; }

  /// Of `outer . inner`.
  Term outer() const { return one.term; }
  Term inner() const { return two.term; }
  /// Of a pair or a copair.
  Term left() const { return one.term; }
  Term right() const { return two.term; }
  /// Of `try`, `try-core`, `loop` and At.
  Term body() const { return one.term; }
  /// The second argument of `try-core`; for `try`, the `catch-core` of the same clauses.
  Term catcher() const { return two.term; }
  /// Of `try` and `catch-core`, in source order.
  llvm::ArrayRef<Clause> clauses() const {
    Term holder = is(Kind::Try) ? two.term : this;
    return {holder->one.clauses, holder->two.scalar};
  }
  /// The handler for `name` among the clauses, or null.
  Term handlerFor(const Exception *name) const;
  /// Of If.
  Term condition() const { return one.term; }
  Term whenTrue() const { return two.term->left(); }
  Term whenFalse() const { return two.term->right(); }

  const Exception *exception() const { return one.exception; }
  const Location *location() const { return one.location; }
  /// Of Operation and Model.
  const Operation *operation() const { return one.operation; }
  const Definition *definition() const { return one.definition; }
  const Natural &number() const { return *one.number; }
  Operator arithmetic() const { return static_cast<Operator>(one.scalar); }
  /// Of At.
  uint32_t line() const { return static_cast<uint32_t>(two.scalar); }

  /// The direct subterms, in the order in which they are written. A Reference has none.
  llvm::SmallVector<Term, 3> operands() const;

private:
  friend class Context;
  union Slot {
    uintptr_t scalar;
    Term term;
    const Clause *clauses;
    const Exception *exception;
    const Location *location;
    const Operation *operation;
    const Definition *definition;
    const Natural *number;
  };
  Slot one;
  Slot two;
  /// A short list of the terms whose newest operand this is. Most terms have few users, and finding
  /// them here spares a cache miss in the uniquing table.
  mutable Term firstUser;
  Term nextUser;
};

/// Whether `term` is `outer . something`.
inline bool endsIn(Term term, Kind outer) {
  return term->is(Kind::Compose) && term->outer()->is(outer);
}

/// Appends the factors of `term` that are not compositions, in the order in which they run.
void appendFactors(Term term, llvm::SmallVectorImpl<Term> &factors);

} // namespace excc
