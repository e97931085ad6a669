#pragma once

#include "runtime/Value.h"

#include <stdexcept>

namespace excc {

/// A meaning for all that the declarations leave open. Both methods must be functions: the same
/// question always gets the same answer.
class Interpretation {
public:
  virtual ~Interpretation() = default;

  /// From modelSource(operation) to modelTarget(operation), as ir/Packing.h has them. So an
  /// operation stays within its effects, whatever this does.
  virtual Value apply(const Operation &operation, const Value &input) = 0;
  virtual Value some(Type type) = 0;
};

struct UnknownOperation : std::runtime_error {
  explicit UnknownOperation(const Operation &operation)
      : std::runtime_error("reached the operation '" + operation.name +
                           "', which has no body to run"),
        operation(&operation) {}

  const Operation *operation;
};

/// What `excc run` uses: an operation throws UnknownOperation, and `some` is the default value.
class ClosedInterpretation final : public Interpretation {
public:
  Value apply(const Operation &operation, const Value &) override {
    throw UnknownOperation(operation);
  }
  Value some(Type type) override { return defaultValue(type); }
};

} // namespace excc
