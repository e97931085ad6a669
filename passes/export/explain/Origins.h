// What a symbolic value is to the programmer: a location, the result or the exception of a call…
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
    /// Of the call `subject`: its outcome with what it wrote; its result or exception; its result.
    Answer,
    Outcome,
    Result,
    /// The part for `names` of `subject`, which is a call, a value, or null for the state at hand.
    Exceptions,
    State,
  };

  What what = Other;
  Term subject = nullptr;
  PackedNames names = {};
};

class Origins {
public:
  explicit Origins(const Signature &signature);

  /// Takes `value` for the contents of the locations `names`, as they are now.
  void setState(Term value, PackedNames names) { origins[value] = {Origin::State, nullptr, names}; }
  Origin of(Term value);
  /// The value that `value` only takes apart and puts together again, or else `value`.
  Term plain(Term value);

  /// Exceptions, State or Other: what any value of this type is taken for.
  Origin::What byType(Type type) const;
  PackedNames exceptions() const { return allExceptions; }
  PackedNames locations() const { return allLocations; }

private:
  Origin find(Term value);
  Origin outcomeOf(Term call);
  Origin componentOf(const Origin &product, bool onLeft);
  Origin payloadOf(const Origin &sum, bool onLeft);
  Term findPlain(Term value);

  template <class Name> PackedNames listed(const std::vector<const Name *> &list, PackedNames all) {
    if (list.front()->isWhole())
      return all;
    return lists.try_emplace(&list, list.begin(), list.end()).first->second;
  }

  const Signature &signature;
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
