// Verdicts and counterexamples as one page that needs no other file.
#pragma once

#include "passes/prove/Prove.h"

#include "llvm/Support/raw_ostream.h"

#include <array>
#include <optional>

namespace excc::html {

struct SourceText {
  std::string name;
  /// UTF-8.
  std::string text;
  /// Its steps have columns, and its long lines are laid out anew.
  bool isJavaScript = false;
};

struct Step {
  std::string text;
  /// In the bytes of the source.
  std::optional<size_t> offset;
  bool isFirstDifference = false;
};

struct Run {
  std::string name;
  /// An index of Page::sources.
  size_t source = 0;
  /// The bytes of the function. What surrounds a step elsewhere is shown too.
  size_t start = 0;
  size_t end = 0;
  std::vector<Step> steps;
};

struct Refutation {
  /// What both runs start from.
  std::vector<std::string> givens;
  std::array<Run, 2> runs;
  std::string difference;
};

struct Row {
  std::string name;
  std::string place;
  Verdict::Kind verdict = Verdict::Unknown;
  std::string detail;
  std::optional<Refutation> refutation;
};

struct Page {
  std::string title;
  std::string summary;
  std::vector<SourceText> sources;
  std::vector<Row> rows;
};

void writePage(llvm::raw_ostream &out, const Page &page);

/// The row of a check of `module`, which was read from `page.sources[source]`.
Row rowOfCheck(const Page &page, size_t source, const Module &module, const Statement &check,
               const Verdict &verdict);

} // namespace excc::html
