#include "passes/axioms/models/NormalFormModel.h"

#include "runtime/ValueText.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

/// Words are numbered from here, clear of the elements that other interpretations hand out.
constexpr uint64_t firstWordIdentity = uint64_t{1} << 62;

bool isOpen(Type type) { return type->is(TypeKind::Abstract) || type->is(TypeKind::Nat); }

std::string nameOf(Term letter) {
  return letter->is(Kind::Number) ? letter->number().get_str()
         : letter->is(Kind::Some) ? "some"
                                  : letter->operation()->name;
}

} // namespace

bool NormalFormModel::exists(const Completion &completion) {
  const Alphabet &alphabet = completion.alphabet();
  for (Letter letter = 0; letter < alphabet.size(); ++letter) {
    Term term = alphabet.term(letter);
    if (!(term->is(Kind::Operation) || term->is(Kind::Some) || term->is(Kind::Number)) ||
        !term->isPure() || !isOpen(term->target) ||
        !(isOpen(term->source) || term->source->is(TypeKind::Unit)))
      return false;
  }
  return completion.finished();
}

NormalFormModel::NormalFormModel(Context &context, const Completion &completion,
                                 Interpretation &others)
    : Model(context), alphabet(Alphabet::extending(completion.alphabet())), others(others),
      forms(completion, alphabet) {
  elementOf({}, context.unitType());
  for (Letter letter = 0; letter < alphabet.size(); ++letter)
    if (Term term = alphabet.term(letter); term->is(Kind::Number))
      bind(forms.act(unitElement, letter), Value::number(term->number()));
}

void NormalFormModel::bind(Element element, const Value &value) {
  valuesOfElements[element] = value;
  elements[value] = element;
}

NormalFormModel::Element NormalFormModel::elementOf(const Value &value, Type type) {
  if (!elements.contains(value))
    bind(forms.addGenerator(type), value);
  return elements[value];
}

Value NormalFormModel::valueOf(Element element) {
  if (valuesOfElements.count(element) == 0) {
    Type type = forms.type(element);
    while (type->is(TypeKind::Nat) && elements.contains(Value::number(nextNumber)))
      ++nextNumber;
    bind(element, type->is(TypeKind::Nat) ? Value::number(nextNumber)
                                          : Value::element(type, firstWordIdentity + element));
  }
  return valuesOfElements[element];
}

Value NormalFormModel::applyLetter(Term letter, const Value &input) {
  return valueOf(forms.act(elementOf(input, letter->source), alphabet.number(letter)));
}

Value NormalFormModel::apply(const Operation &operation, const Value &input) {
  Term letter = context.operation(&operation);
  return alphabet.contains(letter) ? applyLetter(letter, input) : others.apply(operation, input);
}

Value NormalFormModel::some(Type type) {
  Term letter = context.some(type);
  return alphabet.contains(letter) ? applyLetter(letter, {}) : others.some(type);
}

/// What one generator of each type reaches: all of it, unless that is very much.
std::vector<Value> NormalFormModel::samples(Type type) {
  constexpr size_t mostExplored = 20'000;
  constexpr size_t keptOfMany = 200;
  llvm::SetVector<Element> reached;
  reached.insert(elementOf(defaultValue(type), type));
  reached.insert(unitElement);
  llvm::DenseMap<Type, Word> lettersFrom;
  for (Letter letter = 0; letter < alphabet.size(); ++letter) {
    Type source = alphabet.term(letter)->source;
    reached.insert(elementOf(defaultValue(source), source));
    lettersFrom[source].push_back(letter);
  }
  for (size_t next = 0; next < reached.size() && reached.size() < mostExplored; ++next)
    for (Letter letter : lettersFrom[forms.type(reached[next])])
      reached.insert(forms.act(reached[next], letter));
  std::vector<Value> result;
  for (Element element : reached)
    if (forms.type(element) == type &&
        (reached.size() < mostExplored || result.size() < keptOfMany))
      result.push_back(valueOf(element));
  return result;
}

std::string NormalFormModel::spell(Element element) const {
  std::string text;
  size_t open = 0;
  for (; !forms.isGenerator(element); ++open) {
    const Letter letter = forms.lastLetter(element);
    size_t repeats = 0;
    for (; !forms.isGenerator(element) && forms.lastLetter(element) == letter; ++repeats)
      element = forms.parent(element);
    text += nameOf(alphabet.term(letter)) + (repeats > 1 ? "^" + std::to_string(repeats) : "");
    if (element == unitElement)
      return text + std::string(open, ')');
    text += '(';
  }
  return text + printValue(valuesOfElements.lookup(element), forms.type(element)) +
         std::string(open, ')');
}

std::string NormalFormModel::respell(std::string text) const {
  std::string result;
  for (llvm::StringRef rest = text; !rest.empty();) {
    const llvm::StringRef before = rest.take_until([](char next) { return next == '#'; });
    const llvm::StringRef digits = rest.substr(before.size() + 1).take_while(llvm::isDigit);
    const llvm::StringRef whole = rest.take_front(before.size() + 1 + digits.size());
    uint64_t identity = 0;
    if (!digits.getAsInteger(10, identity) && identity - firstWordIdentity < forms.size()) {
      const Element element = identity - firstWordIdentity;
      llvm::StringRef kept = before;
      kept.consume_back(forms.type(element)->name.ltrim('#'));
      result += kept.str() + spell(element);
    } else {
      result += whole;
    }
    rest = rest.drop_front(whole.size());
  }
  return result;
}

std::vector<std::string> NormalFormModel::describe() {
  return {"the operations make new values, which are equal only where the axioms say so"};
}

} // namespace excc
