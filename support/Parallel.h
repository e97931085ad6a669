// Independent jobs on several threads, with their results in order.
//
// A job makes its terms in a child Context of its own, so nothing that it finds depends on the
// number of threads. The parent must not grow while jobs run, not even in `deliver`.
#pragma once

#include "llvm/ADT/STLExtras.h"

#include <optional>
#include <type_traits>
#include <vector>

namespace excc {
namespace detail {

/// How far the jobs may run ahead of delivery. It bounds the results that are held.
constexpr size_t jobWindow = 1024;

void runInOrder(size_t count, unsigned threads, llvm::function_ref<void(size_t)> job,
                llvm::function_ref<void(size_t)> deliver);

} // namespace detail

/// Calls `deliver(index, job(index))` for each index below `count`, on up to `threads` threads, or
/// on all cores for 0. Deliveries come one at a time, from any thread, in index order, each as soon
/// as it can. An exception takes the place of its delivery and of all later ones, and is rethrown.
template <class Job, class Deliver>
void runInOrder(size_t count, unsigned threads, Job &&job, Deliver &&deliver) {
  using Result = std::invoke_result_t<Job, size_t>;
  std::vector<std::optional<Result>> results(std::min(count, detail::jobWindow));
  detail::runInOrder(
      count, threads, [&](size_t index) { results[index % detail::jobWindow].emplace(job(index)); },
      [&](size_t index) {
        std::optional<Result> &result = results[index % detail::jobWindow];
        deliver(index, std::move(*result));
        result.reset();
      });
}

} // namespace excc
