#include "frontend/js/Model.h"

namespace excc::js {

const OpInfo &infoOf(Op op) {
  static const OpInfo table[] = {
#define OPERATION(name, effect, result) {#name, OpInfo::effect, OpInfo::result},
#include "frontend/js/Operations.def"
#undef OPERATION
  };
  return table[static_cast<size_t>(op)];
}

Model::Model(Context &context)
    : context(context), thrown(context.declareException("Thrown", context.natType())) {
  context.closeSignature();
  for (const char *falsy : {"undefined", "null", "false", "\"\"", "0n", "NaN", "0", "-0"})
    numeral(falsy);
  assert(meanings.size() == firstTruthy);
  numeral("true");
}

Term Model::operation(Op op, size_t operands) {
  Term &term = declared[{static_cast<unsigned>(op), static_cast<unsigned>(operands)}];
  if (term)
    return term;
  const OpInfo &info = infoOf(op);
  const bool isVariadic = op == Op::call || op == Op::construct || op == Op::operate ||
                          op == Op::computed || op == Op::evaluated;
  Operation operation;
  operation.name = info.name.str();
  if (isVariadic)
    operation.name += std::to_string(operands - (op == Op::call ? 2 : 1));
  const Type nat = context.natType();
  operation.source = operands == 0 ? context.unitType() : nat;
  for (size_t count = 1; count < operands; ++count)
    operation.source = context.product(nat, operation.source);
  operation.target = info.result == OpInfo::None   ? context.unitType()
                     : info.result == OpInfo::Test ? context.boolType()
                                                   : nat;
  if (info.effect >= OpInfo::Reads)
    operation.reads = {context.signature().wholeState};
  if (info.effect >= OpInfo::Writes)
    operation.writes = operation.reads;
  if (info.effect == OpInfo::Runs)
    operation.throws = {thrown};
  operations.push_back(context.declareOperation(std::move(operation)));
  return term = context.operation(operations.back());
}

uint32_t Model::numeral(llvm::StringRef meaning) {
  const auto [entry, isNew] = numerals.try_emplace(meaning, meanings.size());
  if (isNew)
    meanings.push_back(meaning.str());
  return entry->second;
}

} // namespace excc::js
