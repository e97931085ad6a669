#include "excc/Prover.h"

#include "frontend/exc/Frontend.h"
#include "passes/axioms/theory/Axioms.h"
#include "passes/prove/Prove.h"
#include "support/Error.h"

namespace excc::api {
namespace {

constexpr llvm::StringLiteral comparisonLabel = "compared'";

Answer invalid(std::string errors) { return {Verdict::Invalid, "", std::move(errors), {}}; }

Answer invalid(llvm::ArrayRef<Diagnostic> diagnostics) {
  std::string errors;
  llvm::raw_string_ostream out(errors);
  for (const Diagnostic &diagnostic : diagnostics)
    if (diagnostic.severity == Severity::Error)
      render(out, diagnostic);
  return invalid(std::move(errors));
}

Answer answerOf(const Statement &check, excc::Verdict verdict) {
  if (verdict.kind == excc::Verdict::Proved)
    return {Verdict::Proved, check.name(), "", std::move(verdict.trusts)};
  if (verdict.counterexample)
    return {Verdict::Refuted, check.name(), verdict.counterexample->text(), {}};
  return {Verdict::Unknown, check.name(), std::move(verdict.reason), {}};
}

/// `select` may drop checks of the module.
std::vector<Answer> decide(std::string_view text, const std::string &fileName,
                           const Options &options, llvm::function_ref<void(Module &)> select) {
  try {
    Context context;
    ParseResult parsed =
        parseModule(context, fileName, {text.data(), text.size()}, options.threads);
    if (!parsed.module)
      return {invalid(parsed.diagnostics)};
    select(*parsed.module);
    std::vector<Answer> answers;
    proveChecks(context, *parsed.module,
                {.budget = options.budget,
                 .timeoutSeconds = options.timeoutSeconds,
                 .jobs = options.threads},
                [&](const Statement &check, excc::Verdict verdict) {
                  answers.push_back(answerOf(check, std::move(verdict)));
                });
    return answers;
  } catch (const NoModel &error) {
    const std::string place = fileName + ":" + std::to_string(error.line);
    return {invalid(place + ": error: " + error.what() + "\n")};
  } catch (const std::bad_alloc &) {
    return {invalid(fileName + ": error: out of memory\n")};
  } catch (const std::exception &error) {
    return {invalid(fileName + ": error: " + error.what() + "\n")};
  }
}

/// Otherwise a side could end the check, and declare an axiom or hide the other side.
bool staysInsideCheck(llvm::StringRef term) {
  return !term.contains(';') && !term.contains("//") && !term.contains("/*");
}

} // namespace

std::vector<Answer> prove(std::string_view module, const Options &options,
                          std::string_view fileName) {
  return decide(module, std::string(fileName), options, [](Module &) {});
}

Term compose(const Term &outer, const Term &inner) { return outer + " . " + inner; }

Term pair(const Term &first, const Term &second) { return "< " + first + ", " + second + " >"; }

Term copair(const Term &onLeft, const Term &onRight) {
  return "[ " + onLeft + " | " + onRight + " ]";
}

Term loop(const Term &body) { return "loop(" + body + ")"; }

Term tryCatch(const Term &body, const std::vector<std::pair<std::string, Term>> &clauses) {
  Term term = "try (" + body + ")";
  for (const auto &[exception, handler] : clauses)
    term.append(" catch[").append(exception).append("] (").append(handler).append(")");
  return term;
}

Answer compare(std::string_view declarations, const Term &lhs, const Term &rhs, Equality equality,
               const Options &options) {
  if (!staysInsideCheck(lhs) || !staysInsideCheck(rhs))
    return invalid("error: a term may not contain ';' or a comment\n");
  const std::string text = std::string(declarations) + "\ncheck " + comparisonLabel.str() + ": " +
                           lhs + (equality == Equality::Strong ? " === " : " ~ ") + rhs + ";\n";
  auto keepLastCheck = [](Module &module) {
    if (module.checks.empty() || module.checks.back().label != comparisonLabel)
      throw IllFormed("the declarations must be UTF-8");
    module.checks.erase(module.checks.begin(), module.checks.end() - 1);
  };
  Answer answer = std::move(decide(text, "<module>", options, keepLastCheck).front());
  answer.name.clear();
  return answer;
}

} // namespace excc::api
