#include "frontend/js/Linkage.h"

#include "frontend/js/Bindings.h"
#include "frontend/js/Limits.h"
#include "support/Stack.h"

namespace excc::js {

Linkage::Linkage(const Program &before, const Program &after, const Pairing &pairing,
                 const FunctionSet &dissolved)
    : partners(pairing.functions) {
  for (const Function &function : after.functions)
    ofAfter.insert(&function);
  for (const Function *function : dissolved) {
    partners.erase(pairing.functions.lookup(function));
    partners.erase(function);
  }
  for (size_t count = SIZE_MAX; std::exchange(count, partners.size()) != partners.size();) {
    inlined.clear();
    chooseInlined(before);
    chooseInlined(after);
    for (const Function *function : dissolved) {
      const Function *partner = pairing.functions.lookup(function);
      if (!isInlined(*function) || !isInlined(*partner)) {
        partners[function] = partner;
        partners[partner] = function;
      }
    }
  }
  makeCells(before, pairing);
  makeCells(after, pairing);
}

void Linkage::chooseInlined(const Program &program) {
  for (const Function &function : program.functions)
    if (function.isInlinable && !partnerOf(function))
      inlined.insert(&function);
  for (size_t count = SIZE_MAX; std::exchange(count, inlined.size()) != inlined.size();) {
    copies.clear();
    FunctionSet active;
    for (const Function &function : program.functions)
      countCopies(function, active);
    if (count == inlined.size())
      keepOwnersOfCells(program);
  }
}

/// Stops inlining a function that is recursive, or whose copies would be too large.
uint64_t Linkage::countCopies(const Function &function, FunctionSet &active) {
  if (!isInlined(function))
    return 1;
  if (const uint64_t known = copies.lookup(&function))
    return known;
  uint64_t count = 0;
  const bool isRecursive = !active.insert(&function).second;
  if (!isRecursive) {
    for (const Node *call : function.calls)
      count += withStack([&] { return countCopies(*call->function, active); });
    active.erase(&function);
  }
  if (isRecursive || (count > 1 && count * function.size > limits::inlinedNodes)) {
    inlined.erase(&function);
    return 1;
  }
  return copies[&function] = count;
}

/// One cell cannot stand for a variable of each of several copies of a function.
void Linkage::keepOwnersOfCells(const Program &program) {
  for (const Variable &variable : program.variables)
    if (variable.scope && copies.lookup(variable.owner()) > 1 &&
        (variable.kind == Variable::PrivateName || isShared(variable)))
      inlined.erase(variable.owner());
}

bool Linkage::isStatic(const Function &function) const {
  const Function *partner = partnerOf(function);
  return partner && function.isOnlyCalled && partner->isOnlyCalled;
}

bool Linkage::isExpanded(const Function &function) const {
  const Function *partner = partnerOf(function);
  return partner && function.isTrivial && partner->isTrivial;
}

bool Linkage::isEvident(const Variable &variable) const {
  const Function *function = variable.definition;
  return variable.constant || (function && (isInlined(*function) || isStatic(*function)));
}

Linkage::FunctionSet Linkage::hostsOf(const Function &function, const Function *limit) const {
  FunctionSet hosts;
  FunctionSet seen{&function};
  llvm::SmallVector<const Function *> pending{&function};
  while (!pending.empty()) {
    const Function *next = pending.pop_back_val();
    if (next == limit)
      continue;
    if (!isInlined(*next)) {
      hosts.insert(next);
      continue;
    }
    for (const Node *call : next->calls)
      if (seen.insert(call->function).second)
        pending.push_back(call->function);
  }
  return hosts;
}

bool Linkage::isCaptured(const Node &reference) const {
  const Function *owner = reference.variable->owner();
  return reference.function != owner &&
         (!isInlined(*reference.function) || !hostsOf(*reference.function, owner).empty());
}

bool Linkage::isShared(const Variable &variable) const {
  if (!variable.exportedAs.empty())
    return true;
  const bool evident = isEvident(variable);
  return llvm::any_of(variable.references, [&](const Node *reference) {
    const bool needsValue = variable.isRead && !evident && !isSelfReference(*reference);
    return (needsValue || reference->has(Node::Early)) && isCaptured(*reference);
  });
}

std::string Linkage::labelOf(const Function &function) const {
  const Function *partner = partnerOf(function);
  const bool isAfter = ofAfter.contains(&function);
  const Function &numbered = partner && isAfter ? *partner : function;
  const Place &place = numbered.node->place;
  return "function " + std::to_string(numbered.index) + " at " + std::to_string(place.line) + ":" +
         std::to_string(place.column) +
         (partner   ? ""
          : isAfter ? " after"
                    : " before");
}

const Cell &Linkage::cellOf(const Variable &variable) const {
  return variable.isGlobal ? globals.find(variable.name)->second : cells.find(&variable)->second;
}

void Linkage::describe(Cell &cell, const Variable &variable) const {
  cell.isVolatile |= variable.changesUnseen;
  cell.isFixed &= variable.isAssignedOnce;
  if (cell.order == 0 && variable.kind >= Variable::Arguments && !variable.isGlobal)
    cell.order = variable.scope->place.start + variable.kind - Variable::Arguments + 1;
  for (const Node *reference : variable.references) {
    if (!reference->has(Node::Writes))
      continue;
    if (cell.order == 0)
      cell.order = reference->place.end;
    if (variable.isGlobal ? reference->function->parent != nullptr : isCaptured(*reference)) {
      cell.isVolatile = true;
    } else if (!reference->parent->is(Node::FunctionDeclaration)) {
      cell.ownerAssigns = true;
      for (const Function *host : hostsOf(*reference->function))
        cell.ownerInterleaves |= host->suspends || host->node->has(Node::Generator);
    }
  }
}

void Linkage::makeCells(const Program &program, const Pairing &pairing) {
  auto hostOf = [&](const Variable &variable) {
    const FunctionSet hosts = hostsOf(*variable.owner());
    return hosts.size() == 1 ? *hosts.begin() : nullptr;
  };
  auto hasNeighbour = [](const Variable &variable, const std::string &name) {
    return llvm::any_of(variable.scope->scope,
                        [&](const Variable *other) { return other->name == name; });
  };
  auto areOneCell = [&](const Variable &one, const Variable &other) {
    if (one.kind != Variable::PrivateName && !(isShared(one) && isShared(other)))
      return false;
    const Function *host = hostOf(one);
    return host && partnerOf(*host) && partnerOf(*host) == hostOf(other);
  };
  for (const Variable &variable : program.variables) {
    if (variable.isGlobal) {
      Cell &cell = globals[variable.name];
      cell.name = "global " + variable.name;
      describe(cell, variable);
      continue;
    }
    if (variable.references.empty() && !variable.owner()->isLive)
      continue;
    const Variable *partner = pairing.variables.lookup(&variable);
    Cell cell;
    cell.name = "variable " + std::to_string(variable.index) + " " + variable.name;
    if (partner && areOneCell(variable, *partner)) {
      if (program.isAfter) {
        cell = cells.lookup(partner);
      } else {
        cell.isStored = true;
        cell.host = hostOf(variable);
        cell.isDoubtful = variable.name != partner->name && hasNeighbour(variable, partner->name) &&
                          hasNeighbour(*partner, variable.name);
        describe(cell, variable);
        describe(cell, *partner);
      }
    } else {
      cell.name += program.isAfter ? " after" : " before";
      describe(cell, variable);
      // Its owner keeps it to itself, unless `arguments` shows it.
      cell.isStored = variable.aliasedArgument.has_value();
      cell.isArgument = cell.isStored && !isShared(variable);
      if (cell.isArgument)
        cell.name = "argument " + std::to_string(*variable.aliasedArgument);
    }
    cells[&variable] = std::move(cell);
  }
}

} // namespace excc::js
