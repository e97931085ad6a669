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
  /// Its proof does not carry over to other paths, so the search should start again.
  Tangled,
};

} // namespace excc
