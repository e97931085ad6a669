// Errors, warnings and verdicts as LSP's diagnostics.
#pragma once

#include "passes/prove/Prove.h"
#include "tools/lsp/Document.h"

namespace excc::lsp {

/// What the front end found.
json::Array frontEndDiagnostics(const Document &document);
/// The keyword and the label of each check of a document without errors, in order.
std::vector<Span> checkSpans(Document &document);
/// A refutation has the steps of both runs as its related locations.
json::Object verdictDiagnostic(const Document &document, Span check, const Verdict &verdict);
/// At a line that counts from 1, or at the start of the file for line 0.
json::Object errorDiagnostic(const Document &document, uint32_t line, const std::string &message);

} // namespace excc::lsp
