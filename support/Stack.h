#pragma once

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Compiler.h"

#include <cstdint>
#include <optional>
#include <type_traits>

namespace excc {
namespace detail {

/// Below this address the current thread must not recurse. Highest until the first use.
inline thread_local uintptr_t stackFloor = UINTPTR_MAX;

void runOnSpareStack(llvm::function_ref<void()> work);

} // namespace detail

/// Runs `work`, on a further stack if this one is nearly full. Every recursion whose depth the
/// input decides goes through here, so depth is bounded by memory alone.
template <class Work> std::invoke_result_t<Work> withStack(Work &&work) {
  using Result = std::invoke_result_t<Work>;
  if (LLVM_LIKELY(reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) > detail::stackFloor))
    return work();
  if constexpr (std::is_void_v<Result>) {
    detail::runOnSpareStack(work);
  } else {
    std::optional<Result> result;
    detail::runOnSpareStack([&] { result.emplace(work()); });
    return std::move(*result);
  }
}

} // namespace excc
