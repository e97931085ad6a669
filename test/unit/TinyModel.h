#pragma once

#include "ir/Context.h"
#include "runtime/Evaluator.h"
#include "runtime/Random.h"

#include <map>

namespace excc::test {

/// A random model in which Nat and each abstract type have two members, so that an equation can be
/// tried on every input. Only arithmetic and numerals lead out of it.
class TinyModel {
public:
  TinyModel(const Context &context, uint64_t seed)
      : signature(context.signature()), interpretation(seed, {members, members}),
        evaluator(signature, interpretation) {}

  /// As Theorem.h has it: guards select among the ordinary arguments only.
  bool holds(const Equation &equation, llvm::ArrayRef<Term> guards = {});

private:
  static constexpr unsigned members = 2;

  const std::vector<Value> &valuesOf(Type type);
  bool meets(const Configuration &input, Term guard);

  const Signature &signature;
  RandomInterpretation interpretation;
  Evaluator evaluator;
  std::map<Type, std::vector<Value>> values;
};

} // namespace excc::test
