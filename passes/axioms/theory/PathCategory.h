// Breadth-first enumeration of normal forms, in shortlex order.
#pragma once

#include "passes/axioms/completion/NormalForms.h"

#include "llvm/ADT/MapVector.h"

namespace excc {

class Context;

/// The irreducible paths over some letters, listed from the shortest on. The identities come first.
/// Under confluent rules they are the arrows of the category that the equations present.
class PathCategory {
public:
  using Arrow = uint32_t;
  using ArrowPair = std::pair<Arrow, Arrow>;

  /// `letters` includes those of the completion.
  PathCategory(const Completion &completion, llvm::ArrayRef<Term> letters);
  PathCategory(const PathCategory &) = delete;

  /// Lists the arrows that are one letter longer than the next one in line. False if there is none.
  bool grow(Budget &budget);
  /// Lists all arrows, unless they are more than `limit`.
  bool growAll(size_t limit, Budget &budget);
  /// Grows until two arrows have one type.
  bool hasParallelArrows(Budget &budget);

  size_t size() const { return arrows.size(); }
  size_t identityCount() const { return lettersFrom.size(); }
  /// How many types have an arrow.
  size_t typeCount() const { return byType.size(); }
  /// All listed arrows of the type of `arrow`, rising.
  const std::vector<Arrow> &parallelTo(Arrow arrow) const {
    return byType.find({arrows[arrow].source, forms.type(arrows[arrow].form)})->second;
  }
  Term path(Context &context, Arrow arrow) const;

  // These need growAll().
  /// `letter . arrow` for each letter that fits, in one order for all arrows of a type.
  llvm::ArrayRef<Arrow> followed(Arrow arrow) const { return arrows[arrow].followed; }
  /// `arrow . letter` in the same way.
  llvm::ArrayRef<Arrow> preceded(Arrow arrow) const { return arrows[arrow].preceded; }
  /// Whether it is made of letters that have an inverse.
  bool isInvertible(Arrow arrow) const { return arrows[arrow].invertible; }

private:
  struct Entry {
    NormalForms::Form form;
    Type source;
    /// Of all but an identity: this is the one that is `followed(parent)[turn]`.
    Arrow parent;
    uint32_t turn;
    uint32_t length;
    bool invertible = false;
    llvm::SmallVector<Arrow, 4> followed = {};
    llvm::SmallVector<Arrow, 4> preceded = {};
  };

  Arrow list(Entry entry);
  void multiplyOnTheRight(Budget &budget);
  void findInvertible();

  Alphabet alphabet;
  NormalForms forms;
  /// No path is longer if the category is finite.
  size_t longestIfFinite;
  llvm::MapVector<Type, Word> lettersFrom;
  llvm::DenseMap<Type, Arrow> identities;
  std::vector<Entry> arrows;
  llvm::DenseMap<NormalForms::Form, Arrow> byForm;
  llvm::DenseMap<std::pair<Type, Type>, std::vector<Arrow>> byType;
  Arrow nextToGrow = 0;
};

} // namespace excc
