#include "frontend/exc/Builtins.h"

namespace excc {

OpenArrow builtinType(Context &context, Unifier &unifier, Symbol name) {
  if (name == symbols::Succ || name == symbols::Pred)
    return {context.natType(), context.natType()};
  const OpenType a = unifier.fresh();
  if (name == symbols::Id || name == symbols::Some)
    return {name == symbols::Id ? a : context.unitType(), a};
  const OpenType b = unifier.fresh();
  if (name == symbols::Fst || name == symbols::Snd)
    return {unifier.product(a, b), name == symbols::Fst ? a : b};
  if (name == symbols::Inl || name == symbols::Inr)
    return {name == symbols::Inl ? a : b, unifier.sum(a, b)};
  const OpenType c = unifier.fresh();
  return {unifier.product(a, unifier.sum(b, c)),
          unifier.sum(unifier.product(a, b), unifier.product(a, c))};
}

Term builtinTerm(Context &context, Symbol name, Type source, Type target) {
  switch (name) {
  case symbols::Id:
    return context.id(source);
  case symbols::Some:
    return context.some(target);
  case symbols::Succ:
    return context.succ();
  case symbols::Pred:
    return context.pred();
  case symbols::Fst:
    return context.first(source);
  case symbols::Snd:
    return context.second(source);
  case symbols::Inl:
    return context.inl(target);
  case symbols::Inr:
    return context.inr(target);
  default:
    return context.dist(source);
  }
}

} // namespace excc
