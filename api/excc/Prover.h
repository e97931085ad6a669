// The public interface of libexcc. Any thread may call it, and bad input is never an exception.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#pragma GCC visibility push(default)
namespace excc::api {

struct Options {
  /// For each check.
  std::optional<double> timeoutSeconds;
  /// Bounds the work on each check, and on completing the axioms, as `--budget` does.
  std::optional<std::uint64_t> budget;
  /// Zero means one for each core.
  unsigned threads = 1;
};

enum class Verdict : std::uint8_t { Proved, Refuted, Unknown, Invalid };

struct Answer {
  Verdict verdict = Verdict::Invalid;
  /// The check's label, or `line N`. Empty from compare(), and for an invalid module.
  std::string name;
  /// The counterexample, the reason that it is unknown, or the errors. Empty if it is proved.
  std::string detail;
  /// The non-linear facts about numbers that the proof takes from Z3, unchecked.
  std::vector<std::string> trusts;
};

/// An answer for each check of the .exc text `module`, in order. A module that cannot be used gets
/// a single answer, which is Invalid. `fileName` is for its errors.
std::vector<Answer> prove(std::string_view module, const Options &options = {},
                          std::string_view fileName = "<module>");

/// A term in .exc syntax, such as `succ`, `throw[E]` or the name of a function. It has no comment.
using Term = std::string;

/// First `inner`, then `outer`.
Term compose(const Term &outer, const Term &inner);
Term pair(const Term &first, const Term &second);
Term copair(const Term &onLeft, const Term &onRight);
/// `body` is X -> Y + X. It runs again on each `inr`, and ends with an `inl` or an exception.
Term loop(const Term &body);
/// Each clause is the name of an exception, and its handler.
Term tryCatch(const Term &body, const std::vector<std::pair<std::string, Term>> &clauses);

/// `===` and `~`.
enum class Equality : std::uint8_t { Strong, Weak };

/// Decides one equation over the .exc text `declarations`, whose own checks are left alone.
Answer compare(std::string_view declarations, const Term &lhs, const Term &rhs,
               Equality equality = Equality::Strong, const Options &options = {});

} // namespace excc::api
#pragma GCC visibility pop
