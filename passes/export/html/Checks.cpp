// The verdict on a check of an .exc file, as a row of a page.
#include "passes/export/html/Layout.h"

#include "llvm/ADT/StringExtras.h"

namespace excc::html {
namespace {

std::string listOf(const Counterexample::Bindings &bindings) {
  std::string text;
  for (const auto &[name, value] : bindings)
    text.append(text.empty() ? "" : ", ").append(name).append(" = ").append(value);
  return text;
}

std::vector<std::string> givensOf(const Counterexample &found) {
  std::vector<std::string> givens;
  if (!found.arguments.empty() || found.input != "()")
    givens.push_back("given " + (found.arguments.empty() ? found.input : listOf(found.arguments)));
  if (!found.state.empty())
    givens.push_back("starting with " + listOf(found.state));
  if (!found.choices.empty())
    givens.push_back("where " + listOf(found.choices));
  if (!found.model.empty())
    givens.push_back("in this model of the axioms: " + llvm::join(found.model, "; "));
  return givens;
}

/// The end of the declaration that starts at `start`: its `;`, or the `}` of its body.
size_t endOfDeclaration(llvm::StringRef text, size_t start) {
  unsigned depth = 0;
  for (size_t at = start; at < text.size(); ++at) {
    if (text.substr(at, 2) == "//")
      at = std::min(text.find('\n', at), text.size());
    else if (text[at] == '{')
      ++depth;
    else if ((text[at] == '}' && --depth == 0) || (text[at] == ';' && depth == 0))
      return at + 1;
  }
  return text.size();
}

Run runOf(const SourceText &source, llvm::ArrayRef<Line> lines, uint32_t firstLine,
          const Counterexample::Side &side) {
  auto startOf = [&](uint32_t line) {
    return lines[std::clamp<size_t>(line, 1, lines.size()) - 1].start;
  };
  Run run;
  run.name = side.name;
  run.start = startOf(firstLine);
  run.end = endOfDeclaration(source.text, run.start);
  for (const Counterexample::Step &step : side.steps) {
    run.steps.push_back({step.text, std::nullopt, step.isFirstDifference});
    if (step.line != 0)
      run.steps.back().offset = startOf(step.line);
  }
  const std::string state = side.state.empty() ? "" : ", with " + listOf(side.state);
  run.steps.push_back({"=> " + side.outcome + state, std::nullopt, false});
  return run;
}

/// Runs that make the same calls part at their ends.
void markFirstDifference(std::array<Run, 2> &runs) {
  auto isMarked = [](const Run &run) {
    return llvm::any_of(run.steps, [](const Step &step) { return step.isFirstDifference; });
  };
  if (llvm::none_of(runs, isMarked))
    for (Run &run : runs)
      run.steps.back().isFirstDifference = true;
}

} // namespace

Row rowOfCheck(const Page &page, size_t source, const Module &module, const Statement &check,
               const Verdict &verdict) {
  const SourceText &file = page.sources[source];
  Row row{check.name(), file.name + ":" + std::to_string(check.line), verdict.kind, verdict.reason,
          std::nullopt};
  if (!verdict.trusts.empty())
    row.detail = "trusts " + llvm::join(verdict.trusts, "; ");
  if (!verdict.counterexample)
    return row;

  const Counterexample &found = *verdict.counterexample;
  const std::vector<Line> lines = layOut(file);
  Refutation &refutation = row.refutation.emplace();
  refutation.givens = givensOf(found);
  refutation.difference = found.difference;
  for (size_t index = 0; index < found.sides.size(); ++index) {
    const Counterexample::Side &side = found.sides[index];
    const auto named = llvm::find_if(
        module.definitions, [&](const Definition *each) { return each->name == side.name; });
    const uint32_t line = named == module.definitions.end() ? check.line : (*named)->line;
    refutation.runs[index] = runOf(file, lines, line, side);
    refutation.runs[index].source = source;
  }
  markFirstDifference(refutation.runs);
  return row;
}

} // namespace excc::html
