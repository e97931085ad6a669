// Closure conversion for two files at once: which functions are inlined, and how the others reach
// the variables that they do not own.
//
// A variable that a closure captures is a cell of the outside world, which its owner stores to and
// the closure loads from. Partners have one cell. What has no partner gets a name that the other
// file cannot produce, so no proof can depend on it.
#pragma once

#include "frontend/js/Pairing.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringMap.h"

namespace excc::js {

/// A captured or global variable. What is said of it holds in both files.
struct Cell {
  std::string name;
  /// Where the first file first assigns it. Initializations in a row are put in this order.
  uint32_t order = 0;
  /// Of partners: the function of the first file whose translation holds the variable.
  const Function *host = nullptr;
  /// The partners have two names, and both files declare both there. It may be the wrong variable.
  bool isDoubtful = false;
  /// Its owner must keep the world's copy up to date.
  bool isStored = false;
  /// It is an element of `arguments`, and no closure sees it.
  bool isArgument = false;
  /// A call may change it.
  bool isVolatile = false;
  /// Its owner suspends, so it may assign the variable while any other function is under way.
  bool ownerInterleaves = false;
  /// It never changes once its declaration has run.
  bool isFixed = true;
  /// Its owner, which for a global is the top level, assigns it, other than by declaring a
  /// function.
  bool ownerAssigns = false;
};

class Linkage {
public:
  using FunctionSet = llvm::DenseSet<const Function *>;

  /// The functions of the first file that are in `dissolved` are inlined with their partners,
  /// where both can be.
  Linkage(const Program &before, const Program &after, const Pairing &pairing,
          const FunctionSet &dissolved);

  const Function *partnerOf(const Function &function) const { return partners.lookup(&function); }
  bool isInlined(const Function &function) const { return inlined.contains(&function); }
  /// Nothing sees its identity in either file, so it does not matter where it is made.
  bool isStatic(const Function &function) const;
  /// It keeps its partner, but minifiers may put its body in the place of some of its calls.
  bool isExpanded(const Function &function) const;
  /// Whether each use of `variable` that is not early can do without reading it.
  bool isEvident(const Variable &variable) const;
  /// The functions that are not inlined, and whose translations hold the body of `function`, other
  /// than through `limit`.
  FunctionSet hostsOf(const Function &function, const Function *limit = nullptr) const;
  /// Whether `reference` can run in another activation than that of its variable's owner.
  bool isCaptured(const Node &reference) const;

  std::string labelOf(const Function &function) const;
  const Cell &cellOf(const Variable &variable) const;

private:
  void chooseInlined(const Program &program);
  uint64_t countCopies(const Function &function, FunctionSet &active);
  bool isShared(const Variable &variable) const;
  void keepOwnersOfCells(const Program &program);
  void describe(Cell &cell, const Variable &variable) const;
  void makeCells(const Program &program, const Pairing &pairing);

  llvm::DenseMap<const Function *, const Function *> partners;
  FunctionSet ofAfter;
  FunctionSet inlined;
  /// How many times the body of an inlined function is translated.
  llvm::DenseMap<const Function *, uint64_t> copies;
  llvm::DenseMap<const Variable *, Cell> cells;
  llvm::StringMap<Cell> globals;
};

} // namespace excc::js
