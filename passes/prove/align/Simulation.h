// Random simulation, as in the equivalence checking of circuits: two places can be a cut point only
// if the sides get there alike on every sample.
#pragma once

#include "ir/Context.h"
#include "passes/prove/align/Strides.h"

namespace excc {

class Simulation {
public:
  /// Runs the factors of each side. A sample on which one takes long is left out.
  Simulation(Context &context, Type source, const std::array<llvm::ArrayRef<Term>, 2> &factors);

  bool agreesAfter(const Stride &stride) const {
    return signatures[0][stride[0]] == signatures[1][stride[1]];
  }

private:
  /// A hash of the outcomes and states after so many factors.
  std::array<std::vector<uint64_t>, 2> signatures;
};

} // namespace excc
