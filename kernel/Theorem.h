#pragma once

#include "ir/Module.h"

namespace excc {

/// One for each method of Kernel, which states it.
enum class Rule : uint8_t {
  // clang-format off
  Axiom, Assume, Trust,
  Reflexive, Symmetric, Transitive, Substitute, Replace, Associate, IdAfter, IdBefore,
  Initial, Unit, Weaken, Unfold, Compute,
  Initial1, Propagate, Recover, TryBody, Try0, Try1, Try2, Lower,
  EmptyWeak, UntagTag, UntagOther, ExceptionEq1, ExceptionEq2, ExceptionEq3,
  CatchValue, CatchException, CatchName, TryCore,
  UnitWeak, LookupUpdate, LookupOther, StateEq1, StateEq2, StateEq3,
  PairBoth, PairSubstitute, PairEta, First, Second, SecondWeak,
  Sequence, FloatLeft, FloatRight, AbortLeft, AbortRight,
  CopairLeft, CopairRight, SumCases, Distribute,
  Guard, Cut, Cases, If, Absurd, EqualNumbers,
  Resolve, Linear, Define,
  Expand, Instance,
  LoopBody, Bisimulation,
  // clang-format on
};
constexpr unsigned ruleCount = static_cast<unsigned>(Rule::Bisimulation) + 1;

class Context;
class Derivation;
using Theorem = const Derivation *;

/// An equation, with the step that derived it. Only the Kernel can make one.
///
/// It says: in every model of the axioms, assumptions and trusted facts at its leaves, and in every
/// state, the two sides agree on each ordinary argument that meets the guards. The relation tells
/// whether they agree on incoming exceptions too, and whether the final state counts. Two runs
/// that never end agree with each other, and with nothing else.
class Derivation {
public:
  Derivation(const Derivation &) = delete;
  Derivation &operator=(const Derivation &) = delete;

  const Term lhs;
  const Term rhs;
  const Relation relation;
  const Rule rule;
  /// Whether an Assume is among its leaves.
  const bool hypothetical;
  /// Whether a Trust is.
  const bool trusting;
  /// Whether an Axiom is.
  const bool axiomatic;
  /// Whether it also says that the two sides, where they end, have begun equally many rounds of
  /// their loops. Every rule keeps count but Axiom, Assume and Bisimulation.
  const bool exact;
  /// The number of an Axiom; the Relation given to Assume and Weaken; the number of premises of
  /// a Bisimulation; else zero.
  const uint32_t index;

  Equation equation() const { return {lhs, rhs, relation}; }
  /// A guard is a pure pair `<u, v>`, met by the arguments on which u and v agree. Sorted by id.
  llvm::ArrayRef<Term> guards() const { return {guardData, guardCount}; }
  llvm::ArrayRef<Theorem> premises() const {
    return {reinterpret_cast<const Theorem *>(this + 1), premiseCount};
  }
  /// The rule's other arguments. An exception stands as its `tag`, a location as its `lookup` and a
  /// type as its `id`.
  llvm::ArrayRef<Term> arguments() const {
    return {reinterpret_cast<const Term *>(premises().end()), argumentCount};
  }

private:
  friend class Kernel;
  Derivation(Rule rule, const Equation &equation, llvm::ArrayRef<Term> guards,
             llvm::ArrayRef<Theorem> premises, llvm::ArrayRef<Term> arguments, uint32_t index);
  /// What `theorem` says, without its step.
  Derivation(Theorem theorem, llvm::ArrayRef<Term> guards);

  const Term *const guardData;
  const uint32_t guardCount;
  const uint32_t premiseCount;
  const uint32_t argumentCount;
};

/// A theorem under the name by which it is reported.
struct Claim {
  std::string name;
  Theorem theorem;
  /// The child context in which it was derived, if any. Terms that are built from its own must be
  /// made in a child of that one.
  const Context *context = nullptr;
};

} // namespace excc
