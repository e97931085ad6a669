// The events of one run, and the part of them that a counterexample shows.
#pragma once

#include "runtime/Evaluator.h"

#include <optional>

namespace excc {

inline bool writesWorld(const Event &event) {
  return event.kind == Event::Kind::Call && event.operation->writesWorld();
}

/// An event to show, or a note that stands for several.
struct TraceLine {
  /// For a note, the first that it stands for.
  size_t event;
  std::string note = {};
};

struct RunTrace {
  /// Of a run that never ends: makes the Repeat the first return to an earlier state that follows
  /// `calls` calls that write the outside world, or the very first if it never makes that many.
  void closeCycle(size_t calls);
  /// The events before `end`. Rounds of a loop that go as an earlier one did are folded, and the
  /// middle of a long rest is left out, but never an event of `kept`.
  std::vector<TraceLine> abridged(size_t end, llvm::ArrayRef<size_t> kept) const;

  /// Without lookups.
  std::vector<Event> events;
};

} // namespace excc
