#include "tools/excc/ProofOutput.h"

#include "kernel/Certificate.h"
#include "passes/export/coq/Coq.h"
#include "passes/export/explain/Explain.h"

namespace excc {

std::string ProofOutput::explanation(llvm::ArrayRef<Claim> claims) const {
  std::string text;
  llvm::raw_string_ostream out(text);
  if (invocation.options.has(ExplainFlag))
    for (const Claim &claim : claims)
      explain(out, context, module, printer, claim);
  return text;
}

void ProofOutput::add(llvm::ArrayRef<Claim> claims, std::shared_ptr<const void> owner) {
  if (!keepsClaims() || claims.empty())
    return;
  llvm::append_range(kept, claims);
  owners.push_back(std::move(owner));
}

void ProofOutput::report(llvm::StringRef text) {
  if (invocation.wantsJson())
    return;
  if (invocation.options.has(EmitFlag)) {
    OutputFile::errors() << text;
    return;
  }
  invocation.out() << text;
  invocation.out().publish();
}

void ProofOutput::writeDocument(llvm::raw_ostream &out) const {
  invocation.times.measure("emit", [&] {
    if (invocation.options.emit == EmitFormat::Coq)
      writeCoq(out, context, module, kept);
    else
      writeLatex(out, context, module, kept);
  });
}

void ProofOutput::finish(llvm::function_ref<void(Json &)> attributes) {
  if (OutputFile *file = invocation.file(CertFlag))
    invocation.times.measure("certificate",
                             [&] { writeCertificate(*file, context, module, kept); });
  const bool emits = invocation.options.has(EmitFlag);
  if (!invocation.wantsJson()) {
    if (emits)
      writeDocument(invocation.out());
    return;
  }
  invocation.writeJson([&](Json &json) {
    attributes(json);
    if (!emits)
      return;
    std::string document;
    llvm::raw_string_ostream out(document);
    writeDocument(out);
    json.attribute(invocation.options.emit == EmitFormat::Coq ? "coq" : "latex", document);
  });
}

} // namespace excc
