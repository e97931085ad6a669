// Runs parser/main.js, and reads the tables that it prints.
#include "frontend/js/Bindings.h"
#include "frontend/js/Limits.h"
#include "frontend/js/NodeProcess.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/JSON.h"

namespace excc::js {
namespace {

constexpr const char *parseScript =
#include "parser.js.inc"
    ;

int64_t integerOf(const llvm::json::Value &value) { return *value.getAsInteger(); }
llvm::StringRef stringOf(const llvm::json::Value &value) { return *value.getAsString(); }

Node::Kind nodeKind(llvm::StringRef name) {
#define EXCC_JS_ENTRY(name) {#name, Node::name},
  static const llvm::StringMap<Node::Kind> kinds{EXCC_JS_NODES(EXCC_JS_ENTRY)};
#undef EXCC_JS_ENTRY
  assert(kinds.count(name));
  return kinds.lookup(name);
}

Variable::Kind variableKind(llvm::StringRef name) {
  return llvm::StringSwitch<Variable::Kind>(name)
      .Case("Var", Variable::Var)
      .Case("Let", Variable::Let)
      .Case("Const", Variable::Const)
      .Case("Parameter", Variable::Parameter)
      .Case("FunctionName", Variable::FunctionName)
      .Case("ClassName", Variable::ClassName)
      .Case("Arguments", Variable::Arguments)
      .Case("This", Variable::This)
      .Case("NewTarget", Variable::NewTarget)
      .Case("PrivateName", Variable::PrivateName)
      .Case("Import", Variable::Import);
}

std::shared_ptr<Program> readProgram(const llvm::json::Object &tables, bool isModule,
                                     bool isAfter) {
  auto program = std::make_shared<Program>();
  program->isModule = isModule;
  program->isAfter = isAfter;
  const llvm::json::Array &variables = *tables.getArray("variables");
  program->variables.resize(variables.size());

  for (const llvm::json::Value &value : *tables.getArray("nodes")) {
    const llvm::json::Array &row = *value.getAsArray();
    Node &node = program->nodes.emplace_back();
    node.kind = nodeKind(stringOf(row[0]));
    auto field = [&](size_t index) { return static_cast<uint32_t>(integerOf(row[index])); };
    node.place = {field(1), field(2), field(3), field(4)};
    node.text = stringOf(row[5]).str();
    node.flags = field(6);
    if (const int64_t variable = integerOf(row[7]); variable >= 0)
      node.variable = &program->variables[variable];
    for (size_t index = 8; index < row.size(); ++index) {
      const int64_t child = integerOf(row[index]);
      node.children.push_back(child < 0 ? nullptr : &program->nodes[child]);
      if (child >= 0)
        node.children.back()->parent = &node;
    }
  }

  for (size_t index = 0; index < variables.size(); ++index) {
    const llvm::json::Array &row = *variables[index].getAsArray();
    Variable &variable = program->variables[index];
    variable.index = index;
    variable.kind = variableKind(stringOf(row[0]));
    variable.name = stringOf(row[1]).str();
    variable.scope = &program->nodes[integerOf(row[2])];
    variable.exposed = *row[3].getAsBoolean();
    variable.scope->scope.push_back(&variable);
  }
  for (const llvm::json::Value &name : *tables.getArray("topParameters"))
    program->topParameters.push_back(name.getAsString()->str());
  analyzeBindings(*program);
  if (*tables.getBoolean("wasScript"))
    program->functions.front().unsupported = {"one file is a script and the other a module",
                                              program->nodes.back().place};
  return program;
}

llvm::json::Value requestFor(const SourceFile &file, bool isAfter) {
  if (file.text.size() > limits::fileBytes)
    throw InvalidSource("the file is larger than the limit of " +
                            std::to_string(limits::fileBytes >> 20) + " MiB",
                        isAfter, {});
  if (size_t offset = 0; !llvm::json::isUTF8(file.text, &offset)) {
    const llvm::StringRef good = llvm::StringRef(file.text).take_front(offset);
    const auto line = static_cast<uint32_t>(good.count('\n') + 1);
    const auto column = static_cast<uint32_t>(offset - (good.rfind('\n') + 1) + 1);
    throw InvalidSource("the file is not valid UTF-8", isAfter, {line, column, 0, 0});
  }
  return llvm::json::Object{
      {"name", llvm::json::isUTF8(file.name) ? file.name : llvm::json::fixUTF8(file.name)},
      {"text", file.text}};
}

} // namespace

ParsedFiles parseFiles(const SourceFile &before, const SourceFile &after) {
  std::string request;
  llvm::raw_string_ostream(request) << llvm::json::Value(llvm::json::Object{
      {"files", llvm::json::Array{requestFor(before, false), requestFor(after, true)}},
      {"depthLimit", limits::nesting}});
  // acorn and eslint-scope recurse. This much, in KiB, fits the usual stack of 8 MiB.
  const NodeResult result = runNode(parseScript, request, {}, {"--stack-size=7000"});
  llvm::Expected<llvm::json::Value> parsed = llvm::json::parse(result.output);
  if (!parsed || result.status != 0) {
    llvm::consumeError(parsed.takeError());
    throw MissingTool("node failed while it parsed the files: " +
                      llvm::StringRef(result.errors).trim().take_back(2000).str());
  }

  const llvm::json::Object &answer = *parsed->getAsObject();
  if (const auto missing = answer.getString("missing"))
    throw MissingTool("'diff' needs the node modules acorn and eslint-scope. On Debian, install "
                      "node-acorn and node-eslint-scope; elsewhere, put them on NODE_PATH (" +
                      missing->str() + ")");
  if (const auto message = answer.getString("error")) {
    auto field = [&](llvm::StringRef key) {
      return static_cast<uint32_t>(*answer.getInteger(key));
    };
    throw InvalidSource(displayed(*message), field("file") == 1,
                        {field("line"), field("column"), field("offset"), field("offset")});
  }
  const bool areModules = *answer.getBoolean("areModules");
  const llvm::json::Array &programs = *answer.getArray("programs");
  return {areModules, readProgram(*programs[0].getAsObject(), areModules, false),
          readProgram(*programs[1].getAsObject(), areModules, true)};
}

} // namespace excc::js
