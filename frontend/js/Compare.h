// Two JavaScript files to pairs of functions, each with a check and what became of it.
#pragma once

#include "ir/Context.h"
#include "ir/Module.h"

#include "llvm/ADT/STLExtras.h"

#include <memory>
#include <optional>
#include <stdexcept>

namespace excc::js {

struct SourceFile {
  std::string name;
  /// UTF-8.
  std::string text;
};

/// A range of one of the two files.
struct Place {
  /// Of its start. Both count from 1, the column in UTF-16 code units, as JavaScript's tools do.
  uint32_t line = 0;
  uint32_t column = 0;
  /// acorn's `start` and `end`: offsets in UTF-16 code units, a byte order mark included.
  uint32_t start = 0;
  uint32_t end = 0;
};

/// A file is not valid JavaScript, or is past a limit.
struct InvalidSource : std::runtime_error {
  InvalidSource(const std::string &message, bool inAfter, Place place)
      : std::runtime_error(message), inAfter(inAfter), place(place) {}

  bool inAfter;
  /// Its line is 0 where there is no place to name.
  Place place;
};

/// The syntax trees and bindings of both files.
struct ParsedFiles {
  /// Both are read as modules, or both as scripts.
  bool areModules = false;
  std::shared_ptr<struct Program> before;
  std::shared_ptr<struct Program> after;
};

/// Runs node once, and none of the user's code. Throws InvalidSource and MissingTool.
ParsedFiles parseFiles(const SourceFile &before, const SourceFile &after);

/// One function of one file.
struct FunctionSite {
  enum Kind : uint8_t {
    /// `place` is the whole file.
    TopLevel,
    /// A declaration, a function expression or an arrow.
    Function,
    /// A method, getter, setter or constructor: `place` is its FunctionExpression, from the `(`.
    Method,
    /// `place` is the value of a class's field, or a static block.
    Initializer,
  } kind = Function;
  Place place;
};

/// Two functions that are used in the same way, or one that the outside can name and that has no
/// partner. A function that is inlined, or that nothing uses, is in no pair.
struct Pair {
  /// For people, from the first file: `f`, `Shape.area`, `exports.parse`, `<anonymous>` or
  /// `<top level>`. Several pairs may have one name.
  std::string name;
  std::optional<FunctionSite> before;
  std::optional<FunctionSite> after;
  /// How the outside names it: a global of a script or an export of a module, then properties, as
  /// in {"Shape", "prototype", "area"}. Empty if it cannot.
  std::vector<std::string> path;
  /// The pair whose first function holds this one's. The top level has none.
  std::optional<size_t> parent;

  /// The kernel proved its check, and the check of every pair that it rests on.
  bool proved = false;
  /// Its own check was proved. If it is not `proved` even so, the fault is in `restsOn`.
  bool checkProved = false;
  /// Of those proofs: `stable-names`, `pure-conversions`, `pure-getters`.
  std::vector<std::string> assumes;
  std::vector<std::string> trusts;
  /// The pairs whose equality its check takes for granted.
  std::vector<size_t> restsOn;
  /// Its place in Comparison::module's checks, if both functions could be translated.
  std::optional<size_t> check;

  /// Why it is not proved. It names no place and no function, so that equal reasons can be grouped.
  std::string reason;
  /// What the reason is about.
  Place reasonPlace;
  bool reasonInAfter = false;
};

struct Comparison {
  /// The translation. It points into the Context that was given to compare().
  Module module;
  /// In the order of the first file; then what only the second has.
  std::vector<Pair> pairs;
  /// What each numeral of the module stands for, in printable ASCII.
  std::vector<std::string> numerals;
};

/// What the prover made of one check.
struct CheckResult {
  bool proved = false;
  /// It ran out of budget or was past a limit, and this says so. Empty if the two sides differ.
  std::string gaveUp;
  std::vector<std::string> trusts;
};

struct CompareOptions {
  /// Assume nothing.
  bool strict = false;
  /// Give only the pairs of this name, and those that they rest on.
  std::optional<std::string> function;
  /// Decides the checks of a module, and delivers the results in order. It is called several
  /// times, because a pair may be tried under several sets of assumptions.
  llvm::function_ref<void(Context &, const Module &, llvm::function_ref<void(CheckResult)>)> prove;
  /// If given, is told how many checks are done of those known so far. Both only grow.
  llvm::function_ref<void(size_t done, size_t total)> progress;
};

/// `context` must be fresh.
Comparison compare(Context &context, const ParsedFiles &files, const CompareOptions &options);

} // namespace excc::js
