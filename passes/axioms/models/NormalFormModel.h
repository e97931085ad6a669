// The term model of a convergent rewriting system.
#pragma once

#include "passes/axioms/completion/NormalForms.h"
#include "passes/axioms/models/Model.h"

#include <unordered_map>

namespace excc {

/// The free model of confluent rules: an element is a generator with a normal word applied to it.
/// Two paths agree on a generator only if the rules make them equal.
///
/// Each type has endless generators, so its elements can be numbered as they are met: a value that
/// an operation has not seen before is a new generator. That serves for Nat as well.
class NormalFormModel final : public Model {
public:
  /// Whether `completion` has finished, and each letter is a numeral, `some` or a pure operation,
  /// from an abstract type, Nat or Unit to an abstract type or Nat. The caller sees to it that the
  /// completion was given all that the axioms say.
  static bool exists(const Completion &completion);

  /// `others` interprets all that is not a letter.
  NormalFormModel(Context &context, const Completion &completion, Interpretation &others);

  Value apply(const Operation &operation, const Value &input) override;
  Value some(Type type) override;
  std::vector<std::string> describe() override;
  /// Writes an element of an abstract type as a word: `a(b(G#0))`.
  std::string respell(std::string text) const override;

private:
  using Element = NormalForms::Form;
  static constexpr Element unitElement = 0;

  std::vector<Value> samples(Type type) override;
  Element elementOf(const Value &value, Type type);
  Value valueOf(Element element);
  void bind(Element element, const Value &value);
  Value applyLetter(Term letter, const Value &input);
  std::string spell(Element element) const;

  Alphabet alphabet;
  Interpretation &others;
  NormalForms forms;
  llvm::DenseMap<Element, Value> valuesOfElements;
  std::unordered_map<Value, Element, ValueHash> elements;
  /// The next number to try for a new element.
  uint64_t nextNumber = 100;
};

} // namespace excc
