#include "passes/axioms/theory/CanonRules.h"
#include "passes/canon/Canon.h"
#include "passes/lower/Lower.h"
#include "tools/excc/VerifyCommand.h"

namespace excc {

ExitStatus canonCommand(Invocation &invocation) {
  const Module source = invocation.load();
  CanonOptions options;
  options.core = invocation.options.has(CoreFlag);
  if (source.axioms.empty() && !invocation.options.has(VerifyFlag)) {
    const PrintableModule canonical = invocation.times.measure("canon", [&] {
      return canonicaliseForPrinting(invocation.context, source, options.core,
                                     invocation.options.jobs);
    });
    printModule(invocation, canonical.module, /*withDecorations=*/false);
    return ExitStatus::Done;
  }
  std::optional<CanonRules> rules;
  if (!source.axioms.empty()) {
    invocation.times.measure("completion", [&] {
      rules.emplace(invocation.context, source, invocation.options.budget);
    });
    options.normalisePure = [&](llvm::SmallVectorImpl<Term> &factors) {
      rules->normalise(factors);
    };
  }
  const Module canonical = invocation.times.measure(
      "canon", [&] { return canonicalise(invocation.context, source, options); });
  ExitStatus status = ExitStatus::Done;
  if (invocation.options.has(VerifyFlag)) {
    const Module lowered =
        invocation.times.measure("lower", [&] { return lower(invocation.context, source); });
    Translation translation{source, lowered, &canonical};
    if (rules) {
      rules->proveRules();
      translation.proveByAxioms = [&](Logic &logic, const Equation &goal) {
        return rules->prove(logic, goal);
      };
    }
    status = verifyOnTheWay(invocation, translation);
  }
  printModule(invocation, canonical, /*withDecorations=*/false);
  return status;
}

} // namespace excc
