#pragma once

#include "ir/Term.h"

namespace excc {

/// The tests and calls of a program in the order in which it meets them. Deciding tests in this
/// order makes what is learned about the rest of a program independent of the path that led there.
class Schedule {
public:
  struct Entry {
    enum Action : uint8_t { Call, Test, Jump } action;
    /// Where a false Test and a Jump go on.
    uint32_t target;
    Term value;
  };

  llvm::ArrayRef<Entry> entries() const { return list; }
  void call(Term value) { list.push_back({Entry::Call, 0, value}); }

  /// Runs `arm(true)`, then `arm(false)`, and files what each adds under its outcome of `test`.
  template <class Arm> auto fork(Term test, const Arm &arm) {
    const size_t testAt = list.size();
    list.push_back({Entry::Test, 0, test});
    auto whenTrue = arm(true);
    const size_t jumpAt = list.size();
    list.push_back({Entry::Jump, 0, nullptr});
    list[testAt].target = list.size();
    auto whenFalse = arm(false);
    list[jumpAt].target = list.size();
    return std::array{whenTrue, whenFalse};
  }

  /// The schedule so far, which starts anew. Leaving many nested branches takes one jump in it.
  Schedule take() {
    for (Entry &entry : llvm::reverse(list))
      if (entry.action != Entry::Call && entry.target < list.size() &&
          list[entry.target].action == Entry::Jump)
        entry.target = list[entry.target].target;
    return std::exchange(*this, {});
  }

private:
  std::vector<Entry> list;
};

} // namespace excc
