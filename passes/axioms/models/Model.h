#pragma once

#include "ir/Context.h"
#include "ir/Module.h"
#include "runtime/Interpretation.h"

namespace excc {

class Random;

/// An interpretation that also tells what its abstract types hold. It is for one thread, and must
/// not outlive its context.
class Model : public Interpretation {
public:
  explicit Model(Context &context) : context(context) {}

  /// Every value of `type` if there are at most `limit`; else `limit` of them, the same each time.
  /// An infinite type is stood for by its samples().
  std::vector<Value> values(Type type, size_t limit);

  /// Runs both sides of an axiom, as it is written, on all arguments, exceptions and states that
  /// they can tell apart, or on a sample where those are too many. Throws what Evaluator throws.
  bool satisfies(const Equation &axiom);

  /// A few lines that say what the types and operations in the axioms stand for.
  virtual std::vector<std::string> describe() = 0;
  /// `text`, made by runtime/ValueText.h, with each element under the model's own name for it.
  virtual std::string respell(std::string text) const { return text; }

protected:
  /// Of Nat or an abstract type: all members, or if they are infinitely many, telling ones.
  virtual std::vector<Value> samples(Type type) = 0;

  Context &context;

private:
  const std::vector<Value> &pool(Type type);
  uint64_t count(Type type);
  Value nth(Type type, uint64_t index);
  Value draw(Type type, Random &random);

  llvm::DenseMap<Type, std::vector<Value>> pools;
  llvm::DenseMap<Type, uint64_t> counts;
};

} // namespace excc
