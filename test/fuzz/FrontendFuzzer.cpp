// Any bytes give a module or an error, never a crash; and a module's printed text reads back.
#include "frontend/exc/Frontend.h"
#include "ir/Printer.h"
#include "support/Error.h"

#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/ErrorHandling.h"

namespace {

using namespace excc;

/// Past this, printing only slows the search down.
constexpr uint32_t maxPrintedSize = 2000;

void require(bool condition, const char *problem) {
  if (!condition)
    llvm::report_fatal_error(problem);
}

bool isUtf8(llvm::StringRef text) {
  const llvm::UTF8 *start = text.bytes_begin();
  return llvm::isLegalUTF8String(&start, text.bytes_end()) != 0;
}

bool isSmall(const Module &module) {
  auto fits = [](Term term) {
    return term->size + term->source->size + term->target->size <= maxPrintedSize;
  };
  auto sidesFit = [&](const Statement &statement) {
    return fits(statement.equation.lhs) && fits(statement.equation.rhs);
  };
  return llvm::all_of(module.definitions, [&](const Definition *one) { return fits(one->body); }) &&
         llvm::all_of(module.axioms, sidesFit) && llvm::all_of(module.checks, sidesFit);
}

std::string print(const Context &context, const Module &module) {
  std::string text;
  llvm::raw_string_ostream out(text);
  Printer(context, module).file(out, true);
  return text;
}

void checkDiagnostics(const ParseResult &result) {
  bool hasError = false;
  for (const Diagnostic &diagnostic : result.diagnostics) {
    hasError = hasError || diagnostic.severity == Severity::Error;
    require(isUtf8(diagnostic.message) && isUtf8(diagnostic.sourceLine),
            "a diagnostic is not UTF-8");
    render(llvm::nulls(), diagnostic);
  }
  require(hasError != result.module.has_value(), "there must be a module or else an error");
}

void checkValues(Context &context, const Module &module, llvm::StringRef text) {
  const ParsedValue raised = parseRaised(context, text);
  require(!raised.value != raised.error.empty(), "there must be an exception or else an error");
  if (module.definitions.empty())
    return;
  Type type = module.definitions.front()->body->source;
  const ParsedValue parsed = parseValue(context, text, type);
  require(parsed.value ? parsed.value->target == type : !parsed.error.empty(),
          "there must be a value of the type or else an error");
}

void checkReadsBack(const std::string &printed) {
  Context context;
  const ParseResult again = parseModule(context, "printed.exc", printed);
  if (!again.module || print(context, *again.module) != printed) {
    llvm::errs() << printed;
    llvm::report_fatal_error("this printed text does not read back");
  }
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const llvm::StringRef bytes(reinterpret_cast<const char *>(data), size);
  Context context;
  const ParseResult result = parseModule(context, "input.exc", bytes);
  checkDiagnostics(result);
  if (!result.module)
    return 0;
  // The input's last comment serves as a command-line value.
  checkValues(context, *result.module, bytes.rsplit("//").second);
  try {
    if (isSmall(*result.module))
      checkReadsBack(print(context, *result.module));
  } catch (const LimitExceeded &) {
    // The printer may refuse a huge annotation.
  }
  return 0;
}
