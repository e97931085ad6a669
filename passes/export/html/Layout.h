// Cuts a source into the lines that a page shows.
#pragma once

#include "passes/export/html/Page.h"

namespace excc::html {

struct Line {
  /// In the bytes of the source.
  size_t start;
  size_t end;
  /// In the source, from 1.
  uint32_t number;
  /// It is a later part of a line that was broken up, and is indented so many levels.
  bool isContinued;
  uint32_t depth;
};

/// A line of JavaScript that holds several statements, as a minifier's does, is broken at each.
std::vector<Line> layOut(const SourceText &source);

} // namespace excc::html
