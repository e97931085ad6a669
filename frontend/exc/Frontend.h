// Bytes to a typed module. Nothing here throws for bad input or for input past a limit.
#pragma once

#include "frontend/exc/Diagnostic.h"
#include "frontend/exc/InferredTypes.h"
#include "ir/Context.h"
#include "ir/Module.h"

#include <optional>

namespace excc {

/// How much a `fn` keeps of its source. Each level costs one more term for it.
enum class SourceDetail : uint8_t {
  None,
  /// Definition::located, for traces.
  Lines,
  /// Also Definition::marked, for explanations.
  Marks,
};

struct ParseResult {
  /// Absent exactly when a diagnostic is an error.
  std::optional<Module> module;
  /// Errors and warnings, in source order.
  std::vector<Diagnostic> diagnostics;
};

/// `context` must be fresh; this declares the file's signature in it and closes that. The result
/// does not point into `bytes`, and is the same for any number of `threads`; 0 means all cores.
ParseResult parseModule(Context &context, llvm::StringRef fileName, llvm::StringRef bytes,
                        unsigned threads = 1, SourceDetail detail = SourceDetail::Lines,
                        InferredTypes *types = nullptr);

struct ParsedValue {
  /// A closed pure term from Unit, or null, and then `error` says why.
  Term value = nullptr;
  /// Of parseRaised only. `value` is its parameter.
  const Exception *exception = nullptr;
  std::string error;
};

/// Reads `3`, `true`, `()`, `(1, 2, 3)` or `inl(3)`.
ParsedValue parseValue(Context &context, llvm::StringRef text, Type expected);
/// Reads `E(3)`, `Range(1, 2)` or `Stop`.
ParsedValue parseRaised(Context &context, llvm::StringRef text);

/// `name` in NFC, as declarations hold it. Names from a command line go through this.
std::string normaliseName(llvm::StringRef name);

} // namespace excc
