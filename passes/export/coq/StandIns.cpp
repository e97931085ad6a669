#include "passes/export/coq/StandIns.h"

#include "ir/Packing.h"
#include "passes/export/coq/Level.h"
#include "support/Stack.h"

#include "llvm/Support/raw_ostream.h"

#include <algorithm>

namespace excc::coq {

StandIns::StandIns(Certificate &certificate) : certificate(certificate) {
  for (Theorem step : certificate.steps)
    for (size_t at = 0; step->rule == Rule::Instance && at < step->arguments().size(); at += 2)
      replaced.insert(step->arguments()[at]->operation());
  for (Theorem step : certificate.steps)
    if (Set set = find(step); !set.empty())
      inProofs[step] = std::move(set);
  for (const Claim &claim : certificate.claims)
    unite(left, of(claim.theorem));
  for (const Definition *definition : certificate.module.definitions)
    unite(left, of(definition->body));
  for (const Statement &axiom : certificate.module.axioms)
    for (Term side : {axiom.equation.lhs, axiom.equation.rhs})
      unite(left, of(side));
}

StandIns::Set StandIns::find(Theorem step) {
  Set set;
  for (Theorem premise : step->premises())
    unite(set, of(premise));
  llvm::ArrayRef<Term> arguments = step->arguments();
  const bool replaces = step->rule == Rule::Instance;
  for (size_t at = 0; replaces && at < arguments.size(); at += 2)
    std::erase(set, arguments[at]->operation()->id);
  for (size_t at = replaces ? 1 : 0; at < arguments.size(); at += replaces ? 2 : 1)
    unite(set, of(arguments[at]));
  return set;
}

bool StandIns::isLeft(const Operation *operation) const {
  return !replaced.contains(operation) ||
         std::binary_search(left.begin(), left.end(), operation->id);
}

std::vector<const Operation *> StandIns::operationsLeft() const {
  std::vector<const Operation *> operations;
  llvm::copy_if(certificate.module.operations, std::back_inserter(operations),
                [&](const Operation *operation) { return isLeft(operation); });
  return operations;
}

std::string StandIns::declare(Declarations &declarations) {
  Context &context = certificate.context;
  std::string text;
  llvm::raw_string_ostream out(text);
  for (const Operation *operation : certificate.module.operations) {
    if (!replaced.contains(operation))
      continue;
    Type x = operation->source;
    Type y = operation->target;
    const Level level = levelOf(context.operation(operation));
    const std::string sort = numbered('V', operation->id);
    std::string family = " " + spell(level.exceptions) + " " + spell(level.state);
    for (Type end : {modelSource(context, *operation), modelTarget(context, *operation)})
      family += " " + declarations.type(end);
    family += " " + call(declarations.fromModel(operation));
    out << "\nDefinition " << sort << " := " << declarations.instance("stand_in", {x, y}) << family
        << ".\nDefinition " << maker(operation) << " t'0 d'0 s'0 : " << sort
        << " := " << declarations.instance("standing_in", {x, y}) << family << " t'0 d'0 (model_of_"
        << Declarations::kind(operation) << " t'0 d'0 s'0).\n";
    if (isLeft(operation))
      out << "Definition " << name(operation) << " : " << sort
          << " := " << declarations.instance("Build_stand_in", {x, y}) << family << ' '
          << declarations.name(operation) << ' ' << declarations.model(operation) << ' '
          << declarations.decoration(operation) << " (rule_refl Uncounted "
          << declarations.name(operation) << ").\n";
  }
  return text;
}

StandIns::Set StandIns::of(Term term) {
  if (replaced.empty() || !term->has(HasUnknown))
    return {};
  if (auto known = held.find(term); known != held.end())
    return known->second;
  Set set;
  if ((term->is(Kind::Operation) || term->is(Kind::Model)) && replaced.contains(term->operation()))
    set = {term->operation()->id};
  if (term->is(Kind::Reference))
    set = withStack([&] { return of(term->definition()->body); });
  for (Term operand : term->operands())
    unite(set, withStack([&] { return of(operand); }));
  return held[term] = set;
}

std::string StandIns::binders(const Set &set) {
  std::string text;
  for (const uint32_t id : set)
    text += " (" + numbered('o', id) + " : " + numbered('V', id) + ")";
  return text;
}

std::string StandIns::applied(const std::string &function, const Set &set) {
  if (set.empty())
    return function;
  std::string text = "(" + function;
  for (const uint32_t id : set)
    text += " " + numbered('o', id);
  return text + ")";
}

void unite(std::vector<uint32_t> &numbers, llvm::ArrayRef<uint32_t> more) {
  if (more.empty())
    return;
  std::vector<uint32_t> all;
  std::set_union(numbers.begin(), numbers.end(), more.begin(), more.end(), std::back_inserter(all));
  numbers = std::move(all);
}

} // namespace excc::coq
