#include "passes/verify/Rules.h"

#include "kernel/Basis.h"
#include "kernel/RuleName.h"
#include "passes/lower/Lower.h"
#include "passes/reduce/normal-forms/ExceptionForms.h"
#include "passes/reduce/normal-forms/Paths.h"
#include "passes/reduce/normal-forms/PurePath.h"
#include "passes/verify/TryLaws.h"

namespace excc {
namespace {

/// Each statement is an instance of the kernel's own rule, lowered. So none is written twice.
class RuleImages {
public:
  RuleImages(Logic &logic, Generics &generics);

  std::vector<Claim> derive();

private:
  Claim initial1();
  Claim propagate();
  Claim recover();
  Claim tryBody();
  Claim try0();
  Claim tryOnThrow(const Exception *thrown, Term parameter);

  Claim image(Theorem rule, Theorem derived);
  Equation lowered(Theorem theorem) {
    return {lowering.lower(theorem->lhs), lowering.lower(theorem->rhs), theorem->relation};
  }
  Term handled(Term body) { return context.tryCatch(body, Clause{name, b}); }
  Term catcher() { return context.catchCore(Clause{name, b}); }
  Type abstractType(size_t index) const {
    const auto &types = context.signature().abstractTypes;
    return index < types.size() ? types[index] : context.foreignType();
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  Generics &generics;
  Lowering lowering;
  const Exception *name;
  Type x;
  Type y;
  Term a;
  Term b;
  Term u;
};

RuleImages::RuleImages(Logic &logic, Generics &generics)
    : logic(logic), context(logic.context), kernel(logic.kernel), generics(generics),
      lowering(context), name(context.signature().exceptions.front()), x(abstractType(0)),
      y(abstractType(1)), a(generics.propagator("a", x, y)),
      b(generics.propagator("b", name->type, y)), u(generics.pure("u", x, name->type)) {}

std::vector<Claim> RuleImages::derive() {
  std::vector<Claim> images{initial1(), propagate(), recover(),
                            tryBody(),  try0(),      tryOnThrow(name, u)};
  if (const auto &names = context.signature().exceptions; names.size() > 1)
    images.push_back(tryOnThrow(names[1], generics.pure("t", x, names[1]->type)));
  return images;
}

Claim RuleImages::image(Theorem rule, Theorem derived) {
  auto isPremise = [&](Theorem assumption) {
    return llvm::any_of(rule->premises(), [&](Theorem premise) {
      return assumption->equation() == lowered(premise);
    });
  };
  const bool isImage = derived->equation() == lowered(rule) && derived->guards().empty() &&
                       llvm::all_of(basisOf(derived).assumptions, isPremise);
  return {nameOf(rule->rule).str(), isImage && usesOnlyCoreRules(derived) ? derived : nullptr};
}

Claim RuleImages::initial1() {
  Term c = generics.propagator("c", context.emptyType(), y);
  return image(kernel.initial1(c), kernel.exceptionEq1(kernel.emptyWeak(c, context.initial(y))));
}

Claim RuleImages::propagate() {
  Theorem rule = kernel.propagate(a, name);
  return image(rule, logic.atHead(logic.passesOn(a), context.tag(name)));
}

Claim RuleImages::recover() {
  Term raise = context.throwing(name, y);
  Term other = generics.pure("u'", x, name->type);
  Theorem premise = kernel.assume({context.compose(raise, u), context.compose(raise, other)});
  const Consequences found = exceptionConsequences(logic, kernel.assume(lowered(premise)));
  // Nothing needs to be recovered if the parameter is Unit.
  Theorem derived = found.pure.empty() ? samePath(logic, u, other) : found.pure.front();
  return image(kernel.recover(premise), derived);
}

Claim RuleImages::tryBody() {
  Term other = generics.propagator("a'", x, y);
  Theorem premise = kernel.assume({a, other});
  Theorem weak =
      logic.chain({kernel.tryCore(context.tryCore(a, catcher())), logic.inside(catcher(), premise),
                   logic.flip(kernel.tryCore(context.tryCore(other, catcher())))});
  return image(kernel.tryBody(handled(a), premise), kernel.exceptionEq1(weak));
}

Claim RuleImages::try0() {
  Term w = generics.pure("w", x, y);
  Theorem rule = kernel.try0(handled(w));
  return image(rule, deriveTry0(logic, catcher(), w));
}

Claim RuleImages::tryOnThrow(const Exception *thrown, Term parameter) {
  Term whole = handled(context.compose(context.throwing(thrown, y), parameter));
  Theorem rule = thrown == name ? kernel.try1(whole) : kernel.try2(whole);
  Theorem onRaiser = ExceptionForms(logic).catchLaw(catcher(), thrown);
  return image(rule, deriveTryOnRaiser(logic, onRaiser, parameter));
}

} // namespace

void declareGenericSignature(Context &context) {
  context.declareType("X");
  context.declareType("Y");
  context.declareException("E", context.declareType("P"));
  context.declareException("F", context.declareType("Q"));
  context.closeSignature();
}

std::vector<Claim> deriveRules(Logic &logic, Generics &generics) {
  return RuleImages(logic, generics).derive();
}

bool usesOnlyCoreRules(Theorem theorem) {
  static constexpr std::array barred = {
      Rule::Axiom,   Rule::Trust, Rule::Initial1, Rule::Propagate, Rule::Recover,
      Rule::TryBody, Rule::Try0,  Rule::Try1,     Rule::Try2,      Rule::Lower};
  bool onlyCore = true;
  forEachStep(theorem, [&](Theorem step) { onlyCore &= !llvm::is_contained(barred, step->rule); });
  return onlyCore;
}

} // namespace excc
