// The rules (resolve) and (define). Farkas.cpp has (linear).
#include "passes/export/coq/Steps.h"

#include "llvm/ADT/SetVector.h"

namespace excc::coq {

/// A longer chain of (resolve) is defined in parts, since Coq pays for the depth of a term.
constexpr size_t mostLinks = 64;

std::string Steps::resolve(Theorem step) {
  Theorem first = step->premises().front();
  std::string chain = spell(AtInput{first});
  llvm::SetVector<Term> open(first->guards().begin(), first->guards().end());
  size_t links = 0;
  for (const auto &[clause, pivot] : llvm::zip(step->premises().drop_front(), step->arguments())) {
    if (++links % mostLinks == 0) {
      std::string binders = inputBinder(step->lhs->source);
      std::string arguments = input;
      for (Term guard : open) {
        binders += " " + guardBinder(guard);
        arguments += " " + numbered('g', guard->id);
      }
      chain = call(definePart(step, call("fun", binders, "=>", chain)), arguments);
    }
    const std::string next = spell(AtInput{clause});
    const bool holds = pivot->right()->outer()->is(Kind::Inl);
    chain = cases(step, pivot->left(), holds ? next : chain, holds ? chain : next);
    open.remove(outcomeGuard(pivot->left(), !holds));
    for (Term guard : clause->guards())
      if (guard != pivot)
        open.insert(guard);
  }
  return chain;
}

std::string Steps::defineOperator(Term applied) {
  Type x = applied->source;
  if (applied->outer()->is(Kind::Pred))
    return instance("rule_define_pred", {x}, applied->inner(), Within{pure, applied->inner()});
  Term u = applied->inner()->left();
  Term v = applied->inner()->right();
  if (applied->outer()->is(Kind::Arithmetic)) {
    static const std::map<Operator, const char *> lemmas{
        {Operator::Subtract, "rule_define_minus"},
        {Operator::Divide, "rule_define_quotient"},
        {Operator::Remainder, "rule_define_remainder"},
        {Operator::Equal, "rule_define_equal"},
        {Operator::NotEqual, "rule_define_unequal"}};
    return instance(lemmas.at(applied->outer()->arithmetic()), {x}, u, v, Within{pure, u},
                    Within{pure, v});
  }
  Type compared = u->target;
  if (u == v)
    return instance("rule_define_same", {x, compared}, declarations.equality(compared), u,
                    Within{pure, u});
  std::string tests = declarations.equality(compared->left);
  tests += " " + declarations.equality(compared->right);
  if (u->is(Kind::Pair))
    return instance("rule_define_pairs", {x, compared->left, compared->right}, tests, u->left(),
                    v->left(), u->right(), v->right(), Within{pure, u->left()},
                    Within{pure, v->left()}, Within{pure, u->right()}, Within{pure, v->right()});
  auto side = [](Term term) { return term->outer()->is(Kind::Inl) ? "_inl" : "_inr"; };
  const std::string lemma = std::string("rule_define") + side(u) + side(v);
  return instance(lemma.c_str(), {x, compared->left, compared->right}, tests, u->inner(),
                  v->inner(), Within{pure, u->inner()}, Within{pure, v->inner()});
}

} // namespace excc::coq
