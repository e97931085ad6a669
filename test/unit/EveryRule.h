#pragma once

#include "kernel/Kernel.h"

#include <optional>

namespace excc::test {

/// Claims that between them use every rule, every form of term and every form of expansion.
class EveryRule {
public:
  EveryRule();

  Context context;
  Module module;
  std::vector<Claim> claims;

private:
  void declare();
  void leaves();
  void equationalLogic();
  void programmersLanguage();
  void coreLanguage();
  void state();
  void products();
  void sums();
  void caseAnalysis();
  void numbers();
  void expansions();
  void instances();
  void iteration();

  /// Claims `theorem` under the name of its last rule.
  void add(Theorem theorem);
  Term declareOperation(Operation operation);
  Term constant(bool value, Type source);
  /// `theorem` with assumptions in place of its guards.
  Theorem discharged(Theorem theorem);

  std::optional<Kernel> kernel;
  Type nat = nullptr;
  Type file = nullptr;
  const Exception *io = nullptr;
  const Exception *stop = nullptr;
  const Exception *bad = nullptr;
  const Location *count = nullptr;
  const Location *flag = nullptr;
  /// Nat -> Nat, but for `even`, which gives a Bool. `work` may do anything.
  Term twice = nullptr, even = nullptr, peek = nullptr, bump = nullptr, work = nullptr;
};

} // namespace excc::test
