#include "tools/excc/diff/Replay.h"

#include "frontend/js/NodeProcess.h"

#include "llvm/Support/JSON.h"

namespace excc {
namespace {

namespace json = llvm::json;

constexpr std::string_view replayScript =
#include "replay.js.inc"
    ;

constexpr unsigned replayHeapMegabytes = 768;
/// The search counts its own steps. These two only stop code that is slow within the engine.
constexpr double secondsForEachEntry = 20;
constexpr double secondsForEachSearch = 600;
/// Each start after the first skips one more function that ended node.
constexpr unsigned mostStarts = 4;

/// As `FunctionFacts.site` in runtime/js/instrument.js.
std::string siteOf(const js::Pair &pair) {
  if (!pair.before || !pair.after)
    return "";
  const auto [kind, place] = *pair.before;
  if (kind == js::FunctionSite::TopLevel)
    return "top 0";
  return (kind == js::FunctionSite::Initializer ? "initializer " : "function ") +
         std::to_string(place.start);
}

/// As `Request` in runtime/js/main.js.
std::string encode(const ReplayRequest &request, const std::vector<std::string> &skipped) {
  json::Array files;
  for (const js::SourceFile *file : request.files)
    files.push_back(json::Object{{"name", file->name}, {"text", file->text}});
  json::Array pairs;
  for (const js::Pair &pair : request.pairs)
    pairs.push_back(json::Object{{"name", json::fixUTF8(pair.name)},
                                 {"site", siteOf(pair)},
                                 {"proved", pair.proved},
                                 {"checkProved", pair.checkProved}});
  std::string text;
  llvm::raw_string_ostream(text) << json::Value(
      json::Object{{"files", std::move(files)},
                   {"areModules", request.areModules},
                   {"pairs", std::move(pairs)},
                   {"isWhole", request.isWhole},
                   {"isStrict", request.strict},
                   {"wantsScript", request.wantsScript},
                   {"seconds", request.timeoutSeconds.value_or(secondsForEachEntry)},
                   {"skipped", skipped}});
  return text;
}

/// Gives null for a line that node did not finish.
json::Value lastLineOf(llvm::StringRef output) {
  output = output.rtrim('\n');
  llvm::Expected<json::Value> value = json::parse(output.substr(output.rfind('\n') + 1));
  if (value)
    return std::move(*value);
  llvm::consumeError(value.takeError());
  return nullptr;
}

std::string firstErrorOf(const js::NodeResult &result) {
  if (result.timedOut)
    return "node ran out of time";
  const llvm::StringRef errors = result.errors;
  if (result.status < 0)
    return errors.contains("memory") ? "node ran out of memory" : "node was ended by a signal";
  const size_t at = errors.find("Error: ");
  return "node failed: " + errors.substr(errors.rfind('\n', at) + 1).split('\n').first.str();
}

} // namespace

// llvm::json finds these by the namespace of the type.
static bool fromJSON(const json::Value &value, ScriptCounterexample::Step &step, json::Path path) {
  json::ObjectMapper object(value, path);
  int line = 0;
  int column = 0;
  const bool isRead = object && object.map("text", step.text) && object.map("line", line) &&
                      object.map("column", column) &&
                      object.map("isFirstDifference", step.isFirstDifference);
  step.line = line;
  step.column = column;
  return isRead;
}

static bool fromJSON(const json::Value &value, ScriptCounterexample &found, json::Path path) {
  json::ObjectMapper object(value, path);
  std::vector<int> pairs;
  const bool isRead = object && object.map("pairs", pairs) &&
                      object.map("before", found.sides[0]) && object.map("after", found.sides[1]);
  found.pairs.assign(pairs.begin(), pairs.end());
  return isRead;
}

std::string ScriptCounterexample::difference() const {
  auto first = [](const std::vector<Step> &steps) {
    const auto found =
        llvm::find_if(steps, [](const Step &step) { return step.isFirstDifference; });
    return found == steps.end() ? "nothing" : found->text;
  };
  return "the steps differ: " + first(sides[0]) + " against " + first(sides[1]);
}

ReplayAnswer replayInNode(const ReplayRequest &request) {
  ReplayAnswer answer;
  std::vector<std::string> skipped;
  for (unsigned start = 0; start < mostStarts; ++start) {
    // With this flag, even an object of node's own realm would give the user's code no way out.
    const js::NodeResult result = js::runNode(
        replayScript, encode(request, skipped), {secondsForEachSearch, replayHeapMegabytes},
        {std::string("--disallow-code-generation-from-strings")});
    const json::Value last = lastLineOf(result.output);
    json::Path::Root root;
    json::ObjectMapper object(last, root);
    if (result.status == 0 && object && object.map("findings", answer.counterexamples) &&
        object.map("script", answer.script)) {
      answer.problem.clear();
      break;
    }
    answer = {{}, "", firstErrorOf(result)};
    if (result.timedOut || !object || !object.map("entry", skipped.emplace_back()))
      break;
  }
  return answer;
}

} // namespace excc
