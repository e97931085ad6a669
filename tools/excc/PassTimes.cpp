#include "tools/excc/PassTimes.h"

#include "llvm/Support/Format.h"

namespace excc {

void PassTimes::add(llvm::StringRef pass, Clock::duration time) {
  const std::lock_guard lock(mutex);
  auto known = llvm::find_if(passes, [&](const auto &entry) { return entry.first == pass; });
  if (known == passes.end())
    passes.emplace_back(pass.str(), time);
  else
    known->second += time;
}

void PassTimes::print(llvm::raw_ostream &out) const {
  using Milliseconds = std::chrono::duration<double, std::milli>;
  const Milliseconds total = Clock::now() - start;
  auto row = [&](llvm::StringRef name, Milliseconds time) {
    out << llvm::format("%10.2f ms %5.1f%%  ", time.count(), 100 * (time / total)) << name << '\n';
  };
  for (const auto &[name, time] : passes)
    row(name, time);
  row("total", total);
  out.flush();
}

} // namespace excc
