// Runs the translation of a JavaScript file in excc's runtime, and asks another process what each
// operation does. Inputs/differential.js is that process.
//
// usage: run-translation FILE ASSUMPTIONS keep|inline
//
// It first prints the numerals and the functions as JSON. From then on each line is one message:
//   in:   run FUNCTION          out:  OPERATION NUMBER...
//   both: value NUMBER          both: throw NUMBER
// A `run` may come while an operation is under way.
#include "frontend/js/Translate.h"
#include "runtime/Evaluator.h"

#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"

#include <iostream>

namespace {

using namespace excc;

class RemoteInterpretation final : public Interpretation {
public:
  RemoteInterpretation(const Signature &signature, const std::vector<Term> &bodies)
      : signature(signature), bodies(bodies) {}

  /// Does each `run` that comes first, and gives whether the answer is a value, and its number.
  std::pair<bool, unsigned long> serve() {
    std::string word;
    unsigned long number = 0;
    while (std::cin >> word >> number && word == "run") {
      const Outcome outcome =
          Evaluator(signature, *this).evaluate(bodies.at(number), {{}, newWorld()}).outcome;
      std::cout << (outcome.exception ? "throw " : "value ") << outcome.value.asNumber()
                << std::endl;
    }
    if (!std::cin)
      std::exit(0);
    return {word == "value", number};
  }

  Value apply(const Operation &operation, const Value &input) override {
    std::cout << operation.name;
    Value rest = operation.reads.empty() ? input : input.first();
    for (; rest.kind() == ValueKind::Pair; rest = rest.second())
      std::cout << ' ' << rest.first().asNumber();
    if (rest.kind() == ValueKind::Number)
      std::cout << ' ' << rest.asNumber();
    std::cout << std::endl;

    const auto [returns, number] = serve();
    Value result = Value::number(number);
    if (returns && !operation.target->is(TypeKind::Nat))
      result =
          operation.target->isBool() ? Value::truth(number >= js::Model::firstTruthy) : Value();
    if (!operation.throws.empty())
      result = returns ? Value::left(result) : Value::right(result);
    else if (!returns)
      throw std::logic_error("'" + operation.name + "' threw, which it is declared not to do");
    return operation.writes.empty() ? result : Value::pair(result, newWorld());
  }

  Value some(Type type) override { return defaultValue(type); }

private:
  Value newWorld() { return Value::element(signature.world()->type, worlds++); }

  const Signature &signature;
  const std::vector<Term> &bodies;
  uint64_t worlds = 0;
};

llvm::json::Object describe(const js::Function &function, const js::Program &program,
                            const js::Linkage &linkage) {
  llvm::json::Array cells;
  for (const js::Variable &variable : program.variables)
    if (!variable.isGlobal && !variable.references.empty() &&
        linkage.hostsOf(*variable.owner()).contains(&function))
      cells.push_back(linkage.cellOf(variable).name);
  return llvm::json::Object{{"label", linkage.labelOf(function)},
                            {"name", function.node->text},
                            {"cells", std::move(cells)}};
}

void serveFile(llvm::StringRef path, unsigned assumptions, bool inlines) {
  const js::SourceFile file{path.str(), (*llvm::MemoryBuffer::getFile(path))->getBuffer().str()};
  const js::ParsedFiles files = js::parseFiles(file, file);
  const js::Program &program = *files.before;
  js::Pairing pairing;
  js::Linkage::FunctionSet dissolved;
  for (const auto &[one, other] : llvm::zip(program.functions, files.after->functions)) {
    pairing.functions[&one] = &other;
    pairing.functions[&other] = &one;
    if (inlines && one.isInlinable)
      dissolved.insert(&one);
  }
  for (const auto &[one, other] : llvm::zip(program.variables, files.after->variables)) {
    pairing.variables[&one] = &other;
    pairing.variables[&other] = &one;
  }
  const js::Linkage linkage(program, *files.after, pairing, dissolved);

  Context context;
  js::Model model(context);
  std::vector<Term> bodies;
  llvm::json::Array functions;
  for (const js::Function &function : program.functions) {
    if (!function.parent || !function.isLive || linkage.isInlined(function))
      continue;
    bodies.push_back(js::translate(model, linkage, program, function, assumptions).body);
    llvm::json::Object description = describe(function, program, linkage);
    description["isTranslated"] = bodies.back() != nullptr;
    description["isTop"] = !function.parent->parent;
    functions.push_back(std::move(description));
  }
  llvm::outs() << llvm::json::Value(llvm::json::Object{{"numerals", model.meanings},
                                                       {"functions", std::move(functions)}})
               << '\n';
  llvm::outs().flush();
  RemoteInterpretation(context.signature(), bodies).serve();
}

} // namespace

int main(int count, char **arguments) {
  try {
    if (count != 4)
      throw std::invalid_argument("usage: run-translation FILE ASSUMPTIONS keep|inline");
    serveFile(arguments[1], std::stoul(arguments[2]), llvm::StringRef(arguments[3]) == "inline");
    return 0;
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
