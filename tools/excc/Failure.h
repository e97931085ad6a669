#pragma once

#include "frontend/exc/Diagnostic.h"
#include "tools/io/Json.h"

namespace excc {

/// Ends a command with status 2. `main` prints the diagnostics, and their JSON if that is wanted.
struct Failure {
  /// An error that has no place in a file.
  explicit Failure(std::string message, std::string note = "");
  explicit Failure(std::vector<Diagnostic> diagnostics) : diagnostics(std::move(diagnostics)) {}

  std::vector<Diagnostic> diagnostics;
};

/// An error about the whole of the input at `path`, or about none if that is empty.
Failure failureOfInput(const std::string &path, std::string message);
/// The exception that is being handled, which came up in the work on that input.
Failure currentFailureOf(const std::string &path);

/// "; did you mean 'x'?", or nothing for an empty suggestion.
std::string didYouMean(llvm::StringRef suggestion);

/// To standard error.
void printDiagnostics(llvm::ArrayRef<Diagnostic> diagnostics);
/// The attributes "errors" and "warnings", each if there are any.
void writeDiagnostics(Json &json, llvm::ArrayRef<Diagnostic> diagnostics);

} // namespace excc
