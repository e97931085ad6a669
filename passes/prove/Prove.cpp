// Shares the axioms among the checks, and the checks among threads.
#include "passes/prove/Prove.h"

#include "passes/prove/CheckProver.h"
#include "support/Parallel.h"

#include <numeric>

namespace excc {
namespace {

struct Workspace {
  Workspace(const Context &parent, const Module &module, std::shared_ptr<const Knowledge> knowledge)
      : knowledge(std::move(knowledge)), context(&parent), logic(context, module.axioms) {}

  /// The proof may have premises in there.
  std::shared_ptr<const Knowledge> knowledge;
  Context context;
  Logic logic;
};

class Session {
public:
  Session(Context &context, const Module &module, const ProveOptions &options,
          llvm::function_ref<void(const Statement &, Verdict)> deliver)
      : context(context), module(module), options(options), deliver(deliver),
        printer(context, module), full{options.budget.value_or(defaultCompletionBudget),
                                       options.timeoutSeconds, options.counterexamples},
        held(module.checks.size()) {}

  void run() {
    std::vector<size_t> open(module.checks.size());
    std::iota(open.begin(), open.end(), 0);
    if (!module.axioms.empty()) {
      // Most checks need little of a completion that is long or endless, so they get a first try.
      const Effort quick{std::min(full.work, quickCompletionBudget), full.seconds};
      knowledge = std::make_shared<Knowledge>(context, module);
      knowledge->complete(Budget(quick.work, quick.seconds));
      if (!knowledge->completion.finished() && full.work > quick.work) {
        if (full.seconds)
          *full.seconds /= 3;
        open = round(open, {quick.work, full.seconds, full.isThorough}, options.jobs,
                     [](const Verdict &verdict) { return verdict.kind == Verdict::Unknown; });
        if (!open.empty())
          knowledge->complete(Budget(full.work, full.seconds));
      }
    }
    // A check that had to share the memory with others gets a turn alone.
    open = round(open, full, options.jobs,
                 [&](const Verdict &verdict) { return verdict.outOfMemory && open.size() > 1; });
    round(open, full, 1, [](const Verdict &) { return false; });
  }

private:
  /// Gives the checks whose verdicts are `provisional`.
  std::vector<size_t> round(llvm::ArrayRef<size_t> checks, const Effort &effort, unsigned jobs,
                            llvm::function_ref<bool(const Verdict &)> provisional) {
    std::vector<size_t> unknown;
    auto job = [&](size_t place) {
      auto workspace = std::make_shared<Workspace>(context, module, knowledge);
      workspace->logic.keepsDerivations = options.keepProofs;
      std::string log;
      workspace->logic.log = options.traces ? &log : nullptr;
      Verdict verdict = proveCheck(workspace->logic, module, printer, knowledge.get(),
                                   module.checks[checks[place]], effort);
      workspace->logic.log = nullptr;
      verdict.log = std::move(log);
      if (verdict.proof && options.keepProofs)
        verdict.owner = {workspace, &workspace->context};
      else
        verdict.proof = nullptr;
      return verdict;
    };
    runInOrder(checks.size(), jobs, job, [&](size_t place, Verdict verdict) {
      if (provisional(verdict))
        unknown.push_back(checks[place]);
      else
        held[checks[place]] = std::make_unique<Verdict>(std::move(verdict));
      for (; delivered < held.size() && held[delivered]; ++delivered) {
        const std::unique_ptr<Verdict> next = std::move(held[delivered]);
        deliver(module.checks[delivered], std::move(*next));
      }
    });
    return unknown;
  }

  Context &context;
  const Module &module;
  const ProveOptions &options;
  llvm::function_ref<void(const Statement &, Verdict)> deliver;
  const Printer printer;
  Effort full;
  std::shared_ptr<Knowledge> knowledge;
  std::vector<std::unique_ptr<Verdict>> held;
  size_t delivered = 0;
};

} // namespace

llvm::StringRef spelling(Verdict::Kind kind) {
  return kind == Verdict::Proved ? "proved" : kind == Verdict::Refuted ? "refuted" : "unknown";
}

void proveChecks(Context &context, const Module &module, const ProveOptions &options,
                 llvm::function_ref<void(const Statement &, Verdict)> deliver) {
  Session(context, module, options, deliver).run();
}

} // namespace excc
