// The verdicts of `diff`, as text, as JSON and as a page.
#pragma once

#include "passes/export/html/Page.h"
#include "passes/prove/Prove.h"
#include "tools/excc/diff/Replay.h"
#include "tools/excc/diff/ScriptFile.h"
#include "tools/io/Json.h"

namespace excc {

class DiffReport {
public:
  /// Keeps references to all three.
  DiffReport(const std::array<ScriptFile, 2> &files, llvm::ArrayRef<js::Pair> pairs,
             llvm::ArrayRef<ScriptCounterexample> counterexamples);

  size_t count(Verdict::Kind kind) const;
  /// Refutations first, then the unknown functions by reason, then counts.
  void print(llvm::raw_ostream &out) const;
  /// The attribute "functions".
  void writeFunctions(Json &json) const;
  html::Page page() const;

private:
  struct Function {
    const js::Pair *pair;
    Verdict::Kind verdict;
    const ScriptCounterexample *counterexample = nullptr;

    /// Which file names it, and where.
    size_t side() const { return pair->before ? 0 : 1; }
    const js::Place &place() const { return (pair->before ? pair->before : pair->after)->place; }
  };

  std::string placeOf(const Function &function) const;
  std::string placeOfReason(const Function &function) const;
  std::string text(const ScriptCounterexample &counterexample) const;
  std::string counts() const;
  void printRefuted(llvm::raw_ostream &out) const;
  void printUnknown(llvm::raw_ostream &out) const;
  void printProved(llvm::raw_ostream &out) const;
  void writeFunction(Json &json, const Function &function) const;
  void writeCounterexample(Json &json, const ScriptCounterexample &counterexample) const;
  html::Refutation refutation(const Function &function) const;

  const std::array<ScriptFile, 2> &files;
  std::vector<Function> functions;
};

} // namespace excc
