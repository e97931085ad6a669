#pragma once

#include "frontend/structured/Builder.h"
#include "ir/ThrowSets.h"

#include <functional>

namespace excc::structured {

struct ElaborationOptions {
  /// The number that Kind::At holds for a span. If this is empty, it is the span's line.
  std::function<uint32_t(Span)> mark = {};
  /// Told of each clause that takes nothing that the body of its `try` can throw.
  std::function<void(Span)> onIdleClause = {};
  /// Whether a pure operation or definition goes where nothing needs its value. Else a run, and
  /// its trace, still reach it.
  bool dropsPureCalls = false;
  /// If set, it keeps what is found out about definitions from one function to the next.
  ThrowSets *throwSets = nullptr;
};

struct Elaboration {
  /// As Definition::body and Definition::located.
  Term body = nullptr;
  /// Kind::At is around each application, `throw` and `loop` that has a span, around the handler of
  /// each such clause, and around each `try` that holds an exception back for such a `finally`.
  Term located = nullptr;
};

/// `function`, which `builder` made, as a term of the programmers' language. No part of it is
/// written out twice. Throws IllFormed if a variable, a label or `rethrow` stands outside its scope
/// or a part is used twice, and LimitExceeded.
Elaboration elaborate(Builder &builder, Function function, const ElaborationOptions &options = {});

} // namespace excc::structured
