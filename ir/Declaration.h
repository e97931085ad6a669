#pragma once

#include "ir/Type.h"

#include "llvm/ADT/ArrayRef.h"

#include <string>
#include <vector>

namespace excc {

struct TermNode;
/// Terms are immutable, typed and uniqued in a Context: equal terms are equal pointers.
using Term = const TermNode *;

/// An exception name or a location. The two effects are dual, and their names have one shape.
struct EffectName {
  std::string name;
  /// The exception's parameter, or the location's content.
  Type type = nullptr;
  /// The place in Signature::exceptions or Signature::locations; wholeIndex for `*`.
  uint32_t index = 0;
  uint32_t line = 0;
  uint32_t id = 0;

  static constexpr uint32_t wholeIndex = UINT32_MAX;
  bool isWhole() const { return index == wholeIndex; }
};
/// Terms know nothing of the hierarchy: in them, a name stands for itself alone.
struct Exception : EffectName {
  /// The exception that it extends, or null.
  const Exception *parent = nullptr;
};
struct Location : EffectName {};

/// All that a program can throw or touch.
struct Signature {
  /// As declared, without Foreign.
  std::vector<Type> abstractTypes;
  /// As declared, then Foreign.
  std::vector<const Exception *> exceptions;
  /// By the index of an exception, those that extend it directly.
  std::vector<std::vector<const Exception *>> children;
  /// As declared, then the outside world, which no source text can name.
  std::vector<const Location *> locations;
  /// Internal names, both written `*`: any exception, as a balanced sum of all parameters, and the
  /// whole state, as a balanced product. See Packing.h.
  const Exception *anyException = nullptr;
  const Location *wholeState = nullptr;

  const Exception *foreign() const { return exceptions.back(); }
  const Location *world() const { return locations.back(); }
  llvm::ArrayRef<const Exception *> declaredExceptions() const {
    return llvm::ArrayRef(exceptions).drop_back();
  }
  llvm::ArrayRef<const Location *> declaredLocations() const {
    return llvm::ArrayRef(locations).drop_back();
  }
  /// `names`, which must not hold `*`, with all their descendants: each once, in signature order.
  std::vector<const Exception *> withDescendants(llvm::ArrayRef<const Exception *> names) const;
  /// A non-empty effect list of an Operation, with `*` replaced by every name.
  llvm::ArrayRef<const Exception *> spelledOut(llvm::ArrayRef<const Exception *> names) const {
    return names.front()->isWhole() ? llvm::ArrayRef(exceptions) : names;
  }
  llvm::ArrayRef<const Location *> spelledOut(llvm::ArrayRef<const Location *> names) const {
    return names.front()->isWhole() ? llvm::ArrayRef(locations) : names;
  }
};

struct Operation {
  std::string name;
  Type source = nullptr;
  Type target = nullptr;
  /// Each list is in signature order. A bare `throws`, `reads` or `writes` is the list of `*`
  /// alone. What is written is also listed as read, and the descendants of what is thrown as
  /// thrown.
  std::vector<const Exception *> throws;
  std::vector<const Location *> reads;
  std::vector<const Location *> writes;
  uint32_t line = 0;
  uint32_t id = 0;

  bool isPure() const { return throws.empty() && reads.empty(); }
  bool writesWorld() const { return !writes.empty() && writes.front()->isWhole(); }
};

/// A place in a `fn`.
struct Mark {
  uint32_t line = 0;
  /// If not empty, the variable that takes the value here.
  std::string variable;
};

struct Definition {
  std::string name;
  Term body = nullptr;
  /// For a `fn`, the body with Kind::At on each part that a trace shows; else null.
  Term located = nullptr;
  /// For a `fn` that was read for explanations, a term equal to the body; else null. Kind::At
  /// stands where it does in `located`, and as `At(id)` after each test and on each value that a
  /// variable takes. Its number is an index into `marks`.
  Term marked = nullptr;
  std::vector<Mark> marks;
  /// For a `fn`, its parameters.
  std::vector<std::string> parameters;
  uint32_t line = 0;
  uint32_t id = 0;
};

} // namespace excc
