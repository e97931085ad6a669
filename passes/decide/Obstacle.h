#pragma once

#include <cstdint>

namespace excc {

/// Why a path was neither proved nor refuted.
enum class Obstacle : uint8_t {
  None,
  /// The solver could not tell whether numbers can take it.
  NonLinear,
  /// The sides differ on it, but in no model that was accepted.
  NoModel,
};

} // namespace excc
