// Taking a line of a certificate apart. A malformed one throws IllFormed.
#pragma once

#include "kernel/CertificateFormat.h"
#include "support/Error.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <charconv>

namespace excc::certificate {

[[noreturn]] inline void fail(const llvm::Twine &problem) { throw IllFormed(problem.str()); }

/// `word` in quotes, made safe to show.
inline std::string quoted(llvm::StringRef word) {
  constexpr size_t longest = 60;
  std::string text = "'";
  llvm::raw_string_ostream out(text);
  if (word.size() <= longest && isPlainText(word))
    out << withInvisibleEscaped(word.str());
  else
    llvm::printEscapedString(word.take_front(longest), out);
  return text + "'";
}

/// The words of one line, each but the first after one space.
class Words {
public:
  Words() = default;
  explicit Words(llvm::StringRef line) : next(line.begin()), end(line.end()) {}

  bool done() const { return next == end; }
  llvm::StringRef first() {
    const char *start = next;
    while (next != end && *next != ' ')
      ++next;
    return {start, static_cast<size_t>(next - start)};
  }
  llvm::StringRef word() {
    skipSpace();
    return first();
  }
  llvm::StringRef peek() const { return done() ? "" : Words(*this).word(); }
  bool take(llvm::StringRef expected) { return peek() == expected && word() == expected; }
  llvm::StringRef rest() {
    skipSpace();
    const char *start = std::exchange(next, end);
    return {start, static_cast<size_t>(end - start)};
  }
  uint32_t number() {
    const llvm::StringRef digits = word();
    uint32_t value = 0;
    const auto [stop, error] = std::from_chars(digits.begin(), digits.end(), value);
    if (error != std::errc() || stop != digits.end())
      fail("expected a number, found " + quoted(digits));
    return value;
  }

private:
  void skipSpace() {
    if (done())
      fail("the line ends too early");
    ++next;
  }

  const char *next = nullptr;
  const char *end = nullptr;
};

} // namespace excc::certificate
