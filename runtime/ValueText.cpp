#include "runtime/ValueText.h"

#include "ir/Printer.h"
#include "support/Stack.h"

namespace excc {
namespace {

void appendValue(std::string &text, const Value &value, Type type);

/// `(a, b, c)` for a right-nested product, `()` for Unit, else `(a)`.
void appendArguments(std::string &text, const Value &value, Type type) {
  text += '(';
  if (!type->is(TypeKind::Unit)) {
    const Value *rest = &value;
    for (; type->is(TypeKind::Product); type = type->right, rest = &rest->second()) {
      appendValue(text, rest->first(), type->left);
      text += ", ";
    }
    appendValue(text, *rest, type);
  }
  text += ')';
}

void appendValue(std::string &text, const Value &value, Type type) {
  requireOutputFits(text.size());
  if (type->is(TypeKind::Nat)) {
    text += value.asNumber().get_str();
  } else if (type->is(TypeKind::Abstract)) {
    text += type->name.ltrim('#').str() + "#" + std::to_string(value.identity());
  } else if (type->isBool()) {
    text += value.isLeft() ? "true" : "false";
  } else if (type->is(TypeKind::Sum)) {
    text += value.isLeft() ? "inl(" : "inr(";
    withStack(
        [&] { appendValue(text, value.payload(), value.isLeft() ? type->left : type->right); });
    text += ')';
  } else {
    withStack([&] { appendArguments(text, value, type); });
  }
}

} // namespace

std::string printValue(const Value &value, Type type) {
  std::string text;
  appendValue(text, value, type);
  return text;
}

std::string printCall(llvm::StringRef name, const Value &argument, Type type) {
  std::string text = name.str();
  appendArguments(text, argument, type);
  return text;
}

std::string printException(const Outcome &thrown) {
  const Exception &name = *thrown.exception;
  return name.type->is(TypeKind::Unit) ? name.name : printCall(name.name, thrown.value, name.type);
}

std::string printOutcome(const Outcome &outcome, Type type) {
  if (outcome.neverEnds)
    return "never ends";
  return outcome.exception ? "throw " + printException(outcome) : printValue(outcome.value, type);
}

} // namespace excc
