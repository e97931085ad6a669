// What a symbolic value is to the programmer: an argument, a location, the exception of a call…
#pragma once

#include "ir/Packing.h"

#include <map>
#include <optional>

namespace excc {

/// Exceptions or locations, packed as Packing.h says.
using PackedNames = llvm::ArrayRef<const EffectName *>;

struct Origin {
  enum What : uint8_t {
    Other,
    /// The arguments, paired with the state.
    Input,
    /// Those from number `parameter` on.
    Arguments,
    Argument,
    /// Of the call `subject`: its outcome with what it wrote; its result or exception; its result.
    Answer,
    Outcome,
    Result,
    /// The part for `names` of `subject`, which is a call, a value, or null for the first state.
    Exceptions,
    State,
  };

  What what = Other;
  Term subject = nullptr;
  PackedNames names = {};
  size_t parameter = 0;
};

class Origins {
public:
  Origins(const Signature &signature, size_t parameterCount, bool withState);

  Origin of(Term value);
  /// The value that `value` only takes apart and puts together again, or else `value`.
  Term plain(Term value);

  /// Exceptions, State or Other: what any value of this type is taken for.
  Origin::What byType(Type type) const;
  PackedNames exceptions() const { return allExceptions; }
  PackedNames locations() const { return allLocations; }
  PackedNames readBy(const Operation &operation) { return listed(operation.reads, allLocations); }

private:
  Origin find(Term value);
  Origin outcomeOf(Term call);
  Origin argumentsFrom(size_t parameter) const;
  Origin componentOf(const Origin &product, bool onLeft);
  Origin payloadOf(const Origin &sum, bool onLeft);
  Term findPlain(Term value);

  template <class Name> PackedNames listed(const std::vector<const Name *> &list, PackedNames all) {
    if (list.front()->isWhole())
      return all;
    return lists.try_emplace(&list, list.begin(), list.end()).first->second;
  }

  const Signature &signature;
  size_t parameterCount;
  bool withState;
  std::vector<const EffectName *> allExceptions;
  std::vector<const EffectName *> allLocations;
  std::map<const void *, std::vector<const EffectName *>> lists;
  llvm::DenseMap<Term, Origin> origins;
  llvm::DenseMap<Term, Term> plainValues;
};

/// The sum that `test` asks the side of, or null.
Term testedSum(Term test);
/// Whether `value` is `true` or `false`, and which.
std::optional<bool> asTruth(Term value);

} // namespace excc
