#pragma once

#include "ir/Term.h"
#include "support/Arena.h"

#include "llvm/ADT/DenseMap.h"

#include <deque>
#include <map>

namespace excc {

/// Owns and uniques types, terms and declarations. A request that is ill-typed, or that puts a
/// catcher where none may stand, throws IllFormed.
///
/// A context is for one thread. A child sees all that its parent holds and frees its own additions
/// when it dies, so many children can work in parallel. Once the parent grows, what its earlier
/// children made may still be read, but they must make nothing more.
class Context {
public:
  Context();
  explicit Context(const Context *parent);
  Context(const Context &) = delete;
  Context &operator=(const Context &) = delete;

  // Declarations. Types, exceptions and locations come first, then closeSignature().
  Type declareType(llvm::StringRef name);
  const Exception *declareException(llvm::StringRef name, Type parameter, uint32_t line = 0);
  const Location *declareLocation(llvm::StringRef name, Type content, uint32_t line = 0);
  /// Adds Foreign, the outside world and the two names `*`.
  void closeSignature();
  /// After closeSignature(), since `base` may be Foreign, and before any operation. Both carry one
  /// type, and the caller rules out cycles.
  void extend(const Exception *child, const Exception *base);
  const Signature &signature() const { return root->ownSignature; }
  /// Puts the effect lists in the form that Operation describes.
  const Operation *declareOperation(Operation operation);
  const Definition *define(Definition definition);

  // Types.
  Type emptyType() const { return root->builtin.empty; }
  Type unitType() const { return root->builtin.unit; }
  Type boolType() const { return root->builtin.boolean; }
  Type natType() const { return root->builtin.nat; }
  Type foreignType() const { return root->builtin.foreign; }
  Type worldType() const { return root->builtin.world; }
  Type product(Type left, Type right) { return binaryType(TypeKind::Product, left, right); }
  Type sum(Type left, Type right) { return binaryType(TypeKind::Sum, left, right); }

  // Terms. Nothing is simplified or reassociated.
  Term id(Type type);
  Term compose(Term outer, Term inner);
  /// `a . (b . c)`, for any number of factors.
  template <class... Rest> Term compose(Term first, Term second, Term third, Rest... rest) {
    return compose(first, compose(second, third, rest...));
  }
  /// The factors, given in the order in which they run, nested as above; `id` if there are none.
  Term path(Type source, llvm::ArrayRef<Term> factors);
  Term initial(Type target);
  Term terminal(Type source);
  Term some(Type target);
  Term number(const Natural &value);
  Term truth(bool value) { return value ? inl(boolType()) : inr(boolType()); }
  Term succ();
  Term pred();
  Term arithmetic(Operator op);
  Term operation(const Operation *operation);
  Term reference(const Definition *definition);

  Term throwing(const Exception *name, Type target);
  Term tryCatch(Term body, llvm::ArrayRef<Clause> clauses);
  Term tag(const Exception *name);
  Term untag(const Exception *name);
  Term catchCore(llvm::ArrayRef<Clause> clauses);
  Term tryCore(Term body, Term catcher);
  Term lookup(const Location *name);
  Term update(const Location *name);

  Term pair(Term left, Term right);
  Term first(Type product);
  Term second(Type product);
  Term copair(Term left, Term right);
  Term inl(Type sum);
  Term inr(Type sum);
  /// `source` is A * (B + C).
  Term dist(Type source);
  /// `body` is X -> Y + X.
  Term loop(Term body);

  Term model(const Operation *operation);
  Term ifThenElse(Term condition, Term whenTrue, Term whenFalse);
  /// The test of two values of `compared`: `(==)` for Nat, and else Same.
  Term equality(Type compared);
  Term at(uint32_t line, Term body);

  /// `term` with its operands() replaced.
  Term withOperands(Term term, llvm::ArrayRef<Term> operands);

private:
  struct Key {
    uint32_t kind;
    uint32_t one;
    uint32_t two;
  };
  struct KeyInfo {
    static Key getEmptyKey() { return {UINT32_MAX, 0, 0}; }
    static Key getTombstoneKey() { return {UINT32_MAX - 1, 0, 0}; }
    static unsigned getHashValue(const Key &key);
    static bool isEqual(const Key &a, const Key &b) {
      return a.kind == b.kind && a.one == b.one && a.two == b.two;
    }
  };

  template <class Node>
  const Node *find(llvm::DenseMap<Key, const Node *, KeyInfo> Context::*table, Key key) const;
  template <class Make> Term unique(Kind kind, uint32_t one, uint32_t two, Make make);
  template <class Matches, class Make>
  Term uniqueUser(Kind kind, Term newest, uint32_t rest, Matches matches, Make make);
  template <class Make> Term uniqueBinary(Kind kind, Term one, Term two, Make make);
  Term plainLeaf(Kind kind, Type source, Type target);
  TermNode *makeTerm(Kind kind, Type source, Type target);
  Type makeType(TypeKind kind, Type left, Type right, llvm::StringRef name);
  Type binaryType(TypeKind kind, Type left, Type right);
  void requireOpenSignature(llvm::StringRef name, Type type) const;
  uint32_t newId();

  const Context *parent = nullptr;
  const Context *root = this;
  uint32_t firstId = 1;
  uint32_t nextId = 1;
  struct {
    Type empty, unit, boolean, nat, foreign, world;
  } builtin{};
  Signature ownSignature;

  Arena arena;
  /// Apart from the rest, so that their alignment wastes nothing.
  Arena termArena;
  llvm::DenseMap<Key, Type, KeyInfo> types;
  llvm::DenseMap<Key, Term, KeyInfo> terms;
  /// Terms that are asked for again and again would otherwise be far down a list.
  struct Found {
    uint64_t key = 0;
    Term term = nullptr;
  };
  static constexpr unsigned recentBits = 12;
  std::vector<Found> recentlyFound{size_t{1} << recentBits};
  Found &recentSlot(uint64_t key) {
    return recentlyFound[key * 0x9E3779B97F4A7C15 >> (64 - recentBits)];
  }
  std::map<Natural, Term> numbers;
  std::deque<Exception> exceptions;
  std::deque<Location> locations;
  std::deque<Operation> operations;
  std::deque<Definition> definitions;
};

} // namespace excc
