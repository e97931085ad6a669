// The translation is correct: the core derives the image of each rule of the programmers' language.
#pragma once

#include "passes/prove/derived/Logic.h"
#include "passes/verify/Generics.h"

namespace excc {

/// Declares and closes a signature as general as the rules: two names and abstract types.
void declareGenericSignature(Context &context);

/// The images, each named after its rule, with the rule's premise as its assumption. The theorem is
/// null where the derivation fails usesOnlyCoreRules or shows something else. They are about the
/// first names and abstract types of the signature; with Foreign alone, `try2` is left out.
std::vector<Claim> deriveRules(Logic &logic, Generics &generics);

/// Whether no step is a rule of the programmers' language, (lower), an axiom or a trusted fact.
bool usesOnlyCoreRules(Theorem theorem);

} // namespace excc
