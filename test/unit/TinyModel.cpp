#include "test/unit/TinyModel.h"

namespace excc::test {

const std::vector<Value> &TinyModel::valuesOf(Type type) {
  const auto [entry, isNew] = values.try_emplace(type);
  std::vector<Value> &all = entry->second;
  if (!isNew || !type->inhabited)
    return all;
  if (type->is(TypeKind::Unit)) {
    all.emplace_back();
  } else if (type->is(TypeKind::Product)) {
    for (const Value &first : valuesOf(type->left))
      for (const Value &second : valuesOf(type->right))
        all.push_back(Value::pair(first, second));
  } else if (type->is(TypeKind::Sum)) {
    llvm::transform(valuesOf(type->left), std::back_inserter(all), Value::left);
    llvm::transform(valuesOf(type->right), std::back_inserter(all), Value::right);
  } else {
    for (unsigned member = 0; member < members; ++member)
      all.push_back(type->is(TypeKind::Nat) ? Value::number(member) : Value::element(type, member));
  }
  return all;
}

bool TinyModel::meets(const Configuration &input, Term guard) {
  return evaluator.evaluate(guard->left(), input) == evaluator.evaluate(guard->right(), input);
}

bool TinyModel::holds(const Equation &equation, llvm::ArrayRef<Term> guards) {
  auto agreeOn = [&](const Configuration &input) {
    const Configuration left = evaluator.evaluate(equation.lhs, input);
    return agree(equation.relation, input, left, evaluator.evaluate(equation.rhs, input));
  };
  for (const Value &state : valuesOf(signature.wholeState->type)) {
    for (const Value &argument : valuesOf(equation.lhs->source)) {
      const Configuration input{{argument}, state};
      if (llvm::all_of(guards, [&](Term guard) { return meets(input, guard); }) && !agreeOn(input))
        return false;
    }
    if (!coversIncoming(equation.relation))
      continue;
    for (const Exception *name : signature.exceptions)
      for (const Value &parameter : valuesOf(name->type))
        if (!agreeOn({{parameter, name}, state}))
          return false;
  }
  return true;
}

} // namespace excc::test
