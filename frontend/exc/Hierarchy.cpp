#include "frontend/exc/Hierarchy.h"

namespace excc {

Type Hierarchy::parameterOf(const Declaration &exception) {
  llvm::SmallVector<const Declaration *, 4> chain;
  Type type = nullptr;
  for (const Declaration *next = &exception; next;) {
    if (const auto [entry, isNew] = parameters.try_emplace(next, nullptr); !isNew) {
      type = entry->second;
      if (const auto *start = llvm::find(chain, next); start != chain.end())
        reportCycle({start, chain.end()});
      break;
    }
    chain.push_back(next);
    if (next->body.empty()) {
      type = next->type == noType ? scope.context.unitType() : scope.type(next->type);
      break;
    }
    const Node &parent = next->body.front();
    next = scope.declaration(NameSpace::Exception, parent.data);
    if (parent.data == scope.foreign())
      type = scope.context.foreignType();
    else if (!next)
      scope.reportUnknown(NameSpace::Exception, "exception", parent.data, parent.offset);
  }
  for (const Declaration *link : chain)
    parameters[link] = type;
  return type;
}

void Hierarchy::reportCycle(llvm::ArrayRef<const Declaration *> cycle) {
  constexpr size_t shown = 8;
  std::string path;
  for (const Declaration *link : cycle.take_front(shown))
    path += scope.text(link->name).str() + " -> ";
  scope.reporter.error(cycle.back()->body.front().offset,
                       scope.quoted(cycle.front()->name) + " extends itself (" + path +
                           (cycle.size() > shown ? "... -> " : "") +
                           scope.text(cycle.front()->name) + ")");
}

} // namespace excc
