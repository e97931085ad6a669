#pragma once

#include <cstdint>

namespace excc {

/// Why an equation was neither proved nor refuted.
enum class Obstacle : uint8_t {
  None,
  /// The solver could not tell whether some numbers tell the sides apart.
  NonLinear,
  /// The sides differ, but in no model that was accepted.
  NoModel,
};

} // namespace excc
