#include "passes/export/coq/Declarations.h"

#include "ir/Packing.h"
#include "support/Stack.h"

#include "llvm/Support/raw_ostream.h"

namespace excc::coq {
namespace {

/// The way to item `index` of `count` in their packing, applied to `whole`.
std::string packedName(std::string whole, size_t index, size_t count, const char *left,
                       const char *right) {
  for (const bool toLeft : packedPath(index, count))
    whole = call(toLeft ? left : right, whole);
  return whole;
}

} // namespace

Declarations::Declarations(Context &context, llvm::ArrayRef<const Operation *> operations,
                           llvm::ArrayRef<const Definition *> definitions, Names &names)
    : context(context), names(names) {
  const Signature &signature = context.signature();
  // The names that statements show most often choose first.
  for (const Operation *operation : operations)
    declared[operation] = names.claim(operation->name);
  for (const Definition *definition : definitions)
    declared[definition] = names.claim(definition->name);
  types = {{context.emptyType(), "Empty"},
           {context.unitType(), "Unit"},
           {context.boolType(), "Bool"},
           {context.natType(), "Nat"}};
  std::vector<Type> abstractTypes = signature.abstractTypes;
  abstractTypes.insert(abstractTypes.end(), {context.foreignType(), context.worldType()});
  for (Type abstract : abstractTypes) {
    types[abstract] = names.claim(abstract->name.ltrim('#'));
    typeText += "Variable " + types[abstract] + " : Set.\n";
  }
  declareEffects();
  for (const Operation *operation : operations)
    declare(operation);
}

void Declarations::declareEffects() {
  const Signature &signature = context.signature();
  const std::string exceptions = readableType(signature.anyException->type);
  const std::string state = readableType(signature.wholeState->type);
  variableText += "\nLocal Instance M'0 : Effects := {| Exceptions := " + exceptions +
                  "; State := " + state + " |}.\n";
  variableText += "Definition n'0 (n : Nat) : term Unit Nat := some n.\n"
                  "Local Coercion n'0 : Nat >-> term.\n\n";
  auto declareAll = [&](const auto &list, const EffectName *whole, const std::string &sort,
                        const char *wholeName, const char *left, const char *right) {
    declared[whole] = wholeName;
    for (const EffectName *name : list) {
      const std::string identifier = names.claim(llvm::StringRef(name->name).ltrim('#'));
      declared[name] = identifier;
      const std::string type = readableType(name->type);
      llvm::raw_string_ostream(variableText)
          << "Definition " << identifier << " : " << sort << ' ' << type
          << " := " << packedName(wholeName, name->index, list.size(), left, right) << ".\n";
    }
  };
  declareAll(signature.exceptions, signature.anyException, "exception", "any_exception", "left_of",
             "right_of");
  declareAll(signature.locations, signature.wholeState, "location", "whole_state", "fst_of",
             "snd_of");
}

void Declarations::declare(const Operation *operation) {
  const std::string variable = names.claim(name(operation) + "_model");
  models[operation] = variable;
  variableText += "\nVariable " + variable + " : " +
                  readableType(modelSource(context, *operation)) + " -> " +
                  readableType(modelTarget(context, *operation)) + ".\n";
  variableText += "Definition " + name(operation) + " : term " + readableType(operation->source) +
                  " " + readableType(operation->target) + " := " + fromModel(operation) + " " +
                  variable + ".\n";
}

std::string Declarations::kind(const Operation *operation) {
  if (operation->isPure())
    return "pure";
  std::string words = operation->reads.empty() ? "" : "_reads";
  words += operation->writes.empty() ? "" : "_writes";
  words += operation->throws.empty() ? "" : "_throws";
  return words.substr(1);
}

std::string Declarations::effects(const Operation *operation) const {
  std::string text = kind(operation);
  auto add = [&](const auto &list, const char *one, const char *two) {
    if (list.empty())
      return;
    text += " " + foldPacked(
                      llvm::ArrayRef<std::decay_t<decltype(list.front())>>(list),
                      [&](const EffectName *item) { return call(one, name(item)); },
                      [&](const auto &left, const auto &right) { return call(two, left, right); });
  };
  add(operation->reads, "one_location", "both_of");
  add(operation->writes, "one_location", "both_of");
  add(operation->throws, "one_exception", "either_of");
  return text;
}

std::string Declarations::fromModel(const Operation *operation) const {
  return operation->isPure() ? "lifted" : "op_" + effects(operation);
}

std::string Declarations::decoration(const Operation *operation) const {
  return call("has_" + fromModel(operation), model(operation));
}

std::string Declarations::readableType(Type whole) {
  constexpr uint32_t mostLeaves = 24;
  if (!whole->left || whole->isBool() || whole->size > mostLeaves)
    return type(whole);
  const std::string left = readableType(whole->left);
  return "(" + left + (whole->is(TypeKind::Sum) ? " + " : " * ") + readableType(whole->right) + ")";
}

std::string Declarations::type(Type whole) {
  if (auto known = types.find(whole); known != types.end())
    return known->second;
  const std::string left = withStack([&] { return type(whole->left); });
  const std::string right = withStack([&] { return type(whole->right); });
  const std::string name = numbered('T', whole->id);
  typeText += "Definition " + name + " : Set := " + left +
              (whole->is(TypeKind::Sum) ? " + " : " * ") + right + ".\n";
  return types[whole] = name;
}

std::string Declarations::instance(llvm::StringRef head, std::initializer_list<Type> over) {
  std::string text = "@" + head.str() + " M'0";
  for (Type argument : over)
    text += " " + type(argument);
  return text;
}

std::string Declarations::emptiness(Type whole) {
  if (whole->is(TypeKind::Empty))
    return "empty_is_empty";
  std::string name = numbered('e', whole->id);
  if (!provedEmpty.insert(whole).second)
    return name;
  auto part = [&](Type half) {
    return half->inhabited ? type(half) : withStack([&] { return emptiness(half); });
  };
  const std::string left = part(whole->left);
  std::string proof;
  if (whole->is(TypeKind::Sum))
    proof = call("empty_sum", left, part(whole->right));
  else if (whole->left->inhabited)
    proof = call("empty_snd", left, part(whole->right));
  else
    proof = call("empty_fst", type(whole->right), left);
  derivedText += "Definition " + name + " : is_empty " + type(whole) + " := " + proof + ".\n";
  return name;
}

std::string Declarations::equality(Type whole) {
  if (whole->is(TypeKind::Nat))
    return "equal_numbers";
  if (whole->is(TypeKind::Unit))
    return "equal_units";
  if (whole->is(TypeKind::Empty))
    return "equal_empties";
  if (auto known = equalities.find(whole); known != equalities.end())
    return known->second;
  const std::string sort = " : equality_on " + type(whole);
  if (!whole->left) {
    const std::string name = names.claim(type(whole) + "_equality");
    variableText += "Variable " + name + sort + ".\n";
    return equalities[whole] = name;
  }
  const std::string left = withStack([&] { return equality(whole->left); });
  const std::string right = withStack([&] { return equality(whole->right); });
  const std::string name = numbered('q', whole->id);
  derivedText += "Definition " + name + sort + " := " +
                 call(whole->is(TypeKind::Sum) ? "@equal_sums" : "@equal_pairs", type(whole->left),
                      type(whole->right), left, right) +
                 ".\n";
  return equalities[whole] = name;
}

std::string Declarations::someValue(Type of) {
  std::string &name = someValues[of];
  if (name.empty()) {
    name = names.claim("a_" + (of->left && !of->isBool() ? "value" : type(of)));
    variableText += "Variable " + name + " : " + readableType(of) + ".\n";
  }
  return name;
}

} // namespace excc::coq
