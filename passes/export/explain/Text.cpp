// Proofs as plain text.
#include "passes/export/explain/Explain.h"
#include "passes/export/explain/Narration.h"

#include "llvm/Support/Format.h"
#include "llvm/Support/Unicode.h"

namespace excc {
namespace {

/// A longer step pushes its own reason to the right, and no other's.
constexpr size_t widestAligned = 70;

size_t widthOf(llvm::StringRef text) {
  const int width = llvm::sys::unicode::columnWidthUTF8(text);
  return width < 0 ? text.size() : static_cast<size_t>(width);
}

std::string withoutQuotes(std::string prose) {
  std::erase(prose, '`');
  return prose;
}

void writeChain(llvm::raw_ostream &out, llvm::ArrayRef<ProofLine> steps) {
  size_t column = 0;
  for (const ProofLine &step : steps)
    if (const size_t width = widthOf(step.text); width <= widestAligned)
      column = std::max(column, width);
  for (const ProofLine &step : steps) {
    out.indent(2 * step.depth + 2) << llvm::left_justify(step.label, 4) << step.text;
    if (!step.reason.empty())
      out.indent(column - std::min(column, widthOf(step.text)) + 3) << '(' << step.reason << ')';
    out << '\n';
  }
}

} // namespace

void explain(llvm::raw_ostream &out, const Context &context, const Module &module,
             const Printer &printer, const Claim &claim) {
  const std::vector<ProofLine> proof = narrate(context, module, printer, claim);
  llvm::ArrayRef<ProofLine> lines = proof;
  while (!lines.empty()) {
    const ProofLine &line = lines.front();
    if (line.kind == ProofLine::Kind::Step) {
      const auto steps = lines.take_while(
          [](const ProofLine &next) { return next.kind == ProofLine::Kind::Step; });
      writeChain(out, steps);
      lines = lines.drop_front(steps.size());
      continue;
    }
    out.indent(2 * line.depth + 2);
    if (line.kind != ProofLine::Kind::Prose)
      out << (line.kind == ProofLine::Kind::Lemma ? "Lemma " : "Theorem ") << line.label << ": ";
    out << withoutQuotes(line.text) << '\n';
    lines = lines.drop_front();
  }
}

} // namespace excc
