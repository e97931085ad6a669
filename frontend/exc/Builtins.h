// The built-in terms that are written as a plain name, for both notations.
#pragma once

#include "frontend/exc/Unifier.h"
#include "frontend/exc/syntax/Symbols.h"

namespace excc {

struct OpenArrow {
  OpenType source;
  OpenType target;
};

/// `name` is one of symbols::Id to symbols::Dist.
OpenArrow builtinType(Context &context, Unifier &unifier, Symbol name);
Term builtinTerm(Context &context, Symbol name, Type source, Type target);

} // namespace excc
