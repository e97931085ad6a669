#include "ir/Printer.h"
#include "tools/excc/Invocation.h"

namespace excc {

static void writeDefinitions(Json &json, const Printer &printer, const Module &module) {
  uint64_t bytes = 0;
  for (const Definition *definition : module.definitions) {
    Term body = definition->body;
    const std::string type = printArrow(body);
    const std::string term = printer.term(body);
    bytes += type.size() + term.size();
    requireOutputFits(bytes);
    json.object([&] {
      json.attribute("name", llvm::StringRef(definition->name));
      json.attribute("line", definition->line);
      json.attribute("type", llvm::StringRef(type));
      json.attribute("exceptions", spelling(body->exceptions));
      json.attribute("state", spelling(body->state));
      json.attribute("loops", static_cast<bool>(body->loops));
      json.attribute("term", llvm::StringRef(term));
    });
  }
}

void printModule(Invocation &invocation, const Module &module, bool withDecorations) {
  invocation.times.measure("print", [&] {
    const Printer printer(invocation.context, module);
    if (!invocation.wantsJson())
      return printer.file(invocation.out(), withDecorations, invocation.options.jobs);
    requireWritable(module);
    invocation.writeJson([&](Json &json) {
      json.attributeArray("defs", [&] { writeDefinitions(json, printer, module); });
    });
  });
}

} // namespace excc
