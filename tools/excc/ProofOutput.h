// What `--cert`, `--explain` and `--emit` do with the claims of `prove`, `reduce` and `verify`.
#pragma once

#include "ir/Printer.h"
#include "kernel/Theorem.h"
#include "tools/excc/Invocation.h"

#include <memory>

namespace excc {

class ProofOutput {
public:
  /// Claims may come from any child of `context`, and have the axioms of `module`.
  ProofOutput(Invocation &invocation, const Context &context, const Module &module)
      : invocation(invocation), context(context), module(module), printer(context, module) {}

  /// Whether any of the three flags is given.
  bool isWanted() const { return keepsClaims() || invocation.options.has(ExplainFlag); }
  /// Indented lines to put under a verdict; nothing without `--explain`. Any thread may call it.
  std::string explanation(llvm::ArrayRef<Claim> claims) const;
  /// Keeps the claims for `--cert` and `--emit`, and with them `owner`, which holds their kernel
  /// and their context. Without those flags it keeps neither.
  void add(llvm::ArrayRef<Claim> claims, std::shared_ptr<const void> owner = nullptr);

  /// Shows verdicts at once: on standard error under `--emit`, and not at all under `--json`.
  void report(llvm::StringRef text);
  /// Writes the certificate and the document. Under `--json` it writes the object, in which the
  /// document follows `attributes` as "coq" or "latex".
  void finish(llvm::function_ref<void(Json &)> attributes);

private:
  bool keepsClaims() const {
    return invocation.options.has(CertFlag) || invocation.options.has(EmitFlag);
  }
  void writeDocument(llvm::raw_ostream &out) const;

  Invocation &invocation;
  const Context &context;
  const Module &module;
  const Printer printer;
  std::vector<Claim> kept;
  std::vector<std::shared_ptr<const void>> owners;
};

} // namespace excc
