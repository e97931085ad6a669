#include "ir/PrintLayout.h"

#include <algorithm>

namespace excc {

constexpr size_t lineWidth = 100;
constexpr size_t deepestIndent = 40;
constexpr size_t lastResortColumn = 80;

std::string Layout::wrapped() && {
  if (text.size() <= lineWidth)
    return std::move(text);
  std::string result;
  result.reserve(text.size() + text.size() / 4);
  size_t copied = 0;
  size_t column = 0;
  size_t lineIndent = 0;
  for (const Break &place : breaks) {
    result.append(text, copied, place.start - copied);
    column += place.start - copied;
    copied = place.start;
    const size_t indent = std::min(deepestIndent, 2 + 2 * size_t{place.level});
    const bool fits = column + (place.end - place.start) < lineWidth;
    const bool atSpace = text[place.start] == ' ';
    // What follows an operand of several lines would be lost at the end of its last one.
    const bool wanted = atSpace ? !fits || indent < lineIndent : !fits && column > lastResortColumn;
    if (!wanted || column <= indent)
      continue;
    result += '\n';
    result.append(indent, ' ');
    column = lineIndent = indent;
    copied += atSpace ? 1 : 0;
  }
  result.append(text, copied);
  return result;
}

} // namespace excc
