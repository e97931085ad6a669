#include "passes/export/coq/StandIns.h"

#include "ir/Packing.h"
#include "passes/export/coq/Level.h"
#include "support/Stack.h"

#include <algorithm>

namespace excc::coq {

static std::string declareStandIn(Context &context, Declarations &declarations, Term variable) {
  const Operation *operation = variable->operation();
  Type x = variable->source;
  Type y = variable->target;
  const Level level = levelOf(variable);
  const std::string sort = numbered('V', operation->id);
  const std::string family =
      " " + spell(level.exceptions) + " " + spell(level.state) + " " +
      declarations.type(operation->isPure() ? x : modelSource(context, *operation)) + " " +
      declarations.type(operation->isPure() ? y : modelTarget(context, *operation)) + " " +
      call(declarations.fromModel(operation));
  const std::string &itself = declarations.name(operation);
  std::string text;
  llvm::raw_string_ostream(text) << "\nDefinition " << sort
                                 << " := " << declarations.instance("stand_in", {x, y}) << family
                                 << ".\nDefinition " << StandIns::name(operation) << " : " << sort
                                 << " := " << declarations.instance("Build_stand_in", {x, y})
                                 << family << ' ' << itself << ' ' << declarations.model(operation)
                                 << ' ' << declarations.decoration(operation)
                                 << " (rule_refl Uncounted " << itself << ").\nDefinition "
                                 << StandIns::maker(operation) << " t'0 d'0 s'0 : " << sort
                                 << " := " << declarations.instance("standing_in", {x, y}) << family
                                 << " t'0 d'0 (model_of_" << Declarations::kind(operation)
                                 << " t'0 d'0 s'0).\n";
  return text;
}

StandIns::StandIns(Context &context, llvm::ArrayRef<Theorem> steps, Declarations &declarations,
                   std::string &out) {
  for (Theorem step : steps)
    for (size_t at = 0; step->rule == Rule::Instance && at < step->arguments().size(); at += 2)
      if (Term variable = step->arguments()[at]; replaced.insert(variable->operation()).second)
        out += declareStandIn(context, declarations, variable);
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
