#include "ir/Prefetch.h"

#include <array>

namespace excc {

void prefetchAhead(llvm::ArrayRef<const Definition *> definitions, size_t index) {
  constexpr size_t together = 16;
  constexpr size_t mostNodes = 2048;
  if (index % together != 0)
    return;
  std::array<Term, mostNodes + 2> queue;
  size_t end = 0;
  auto add = [&](Term term) { __builtin_prefetch(queue[end++] = term); };
  for (const Definition *definition : definitions.drop_front(index).take_front(together))
    add(definition->body);
  for (size_t next = 0; next < end && end < mostNodes; ++next) {
    Term term = queue[next];
    if (term->is(Kind::Compose)) {
      add(term->inner());
      add(term->outer());
    } else if (term->is(Kind::Try) || term->is(Kind::TryCore)) {
      add(term->body());
      add(term->catcher());
    } else if (term->is(Kind::CatchCore)) {
      add(term->clauses().front().handler);
    }
  }
}

} // namespace excc
