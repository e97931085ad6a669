#include "tools/excc/diff/Report.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"

#include <map>

namespace excc {
namespace {

constexpr std::array<llvm::StringLiteral, 2> sideNames{"before", "after"};
/// Longer lists are cut short in the text.
constexpr size_t fewFunctions = 20;
constexpr size_t examplesOfEachReason = 3;

std::string countOfFunctions(size_t count) {
  return std::to_string(count) + (count == 1 ? " function" : " functions");
}

std::string assuming(const js::Pair &pair) {
  return pair.assumes.empty() ? "" : "assuming " + llvm::join(pair.assumes, ", ");
}

llvm::json::Value numberOrNull(uint32_t number) {
  return number == 0 ? llvm::json::Value(nullptr) : llvm::json::Value(number);
}

} // namespace

DiffReport::DiffReport(const std::array<ScriptFile, 2> &files, llvm::ArrayRef<js::Pair> pairs,
                       llvm::ArrayRef<ScriptCounterexample> counterexamples)
    : files(files) {
  for (const js::Pair &pair : pairs)
    functions.push_back({&pair, pair.proved ? Verdict::Proved : Verdict::Unknown});
  for (const ScriptCounterexample &counterexample : counterexamples)
    for (const size_t index : counterexample.pairs) {
      assert(!pairs[index].proved && "only a pair that is not proved is searched");
      functions.at(index) = {&pairs[index], Verdict::Refuted, &counterexample};
    }
}

size_t DiffReport::count(Verdict::Kind kind) const {
  return llvm::count_if(functions, [&](const Function &each) { return each.verdict == kind; });
}

std::string DiffReport::placeOf(const Function &function) const {
  return files[function.side()].describe(function.place().line, function.place().column);
}

std::string DiffReport::placeOfReason(const Function &function) const {
  const js::Place &place = function.pair->reasonPlace;
  return place.line == 0 ? placeOf(function)
                         : files[function.pair->reasonInAfter].describe(place.line, place.column);
}

std::string DiffReport::text(const ScriptCounterexample &counterexample) const {
  std::string text;
  for (size_t side = 0; side < files.size(); ++side) {
    text += "  " + sideNames[side].str() + "\n";
    for (const ScriptCounterexample::Step &step : counterexample.sides[side]) {
      text += "    " + (step.line == 0 ? "" : files[side].describe(step.line, step.column) + ": ");
      text += printable(step.text) + (step.isFirstDifference ? "   <- first difference\n" : "\n");
    }
  }
  return text;
}

std::string DiffReport::counts() const {
  return countOfFunctions(functions.size()) + ": " + std::to_string(count(Verdict::Proved)) +
         " proved, " + std::to_string(count(Verdict::Refuted)) + " refuted, " +
         std::to_string(count(Verdict::Unknown)) + " unknown";
}

void DiffReport::printRefuted(llvm::raw_ostream &out) const {
  llvm::MapVector<const ScriptCounterexample *, std::vector<const Function *>> groups;
  for (const Function &function : functions)
    if (function.counterexample)
      groups[function.counterexample].push_back(&function);
  for (const auto &[counterexample, members] : groups) {
    for (const Function *function : members)
      out << placeOf(*function) << ": " << printable(function->pair->name) << ": refuted\n";
    out << text(*counterexample);
  }
}

void DiffReport::printUnknown(llvm::raw_ostream &out) const {
  llvm::MapVector<llvm::StringRef, std::vector<const Function *>> byReason;
  for (const Function &function : functions)
    if (function.verdict == Verdict::Unknown)
      byReason[function.pair->reason].push_back(&function);
  auto groups = byReason.takeVector();
  llvm::stable_sort(groups, [](const auto &one, const auto &other) {
    return one.second.size() > other.second.size();
  });
  const size_t most = count(Verdict::Unknown) <= fewFunctions ? fewFunctions : examplesOfEachReason;
  for (const auto &[reason, members] : groups) {
    out << "unknown: " << printable(reason);
    out << (members.size() > 1 ? " (" + countOfFunctions(members.size()) + ")\n" : "\n");
    for (const Function *function : llvm::ArrayRef<const Function *>(members).take_front(most))
      out << "  " << placeOfReason(*function) << ": " << printable(function->pair->name) << '\n';
    if (members.size() > most)
      out << "  and " << members.size() - most << " more, which --json and --html list\n";
  }
}

void DiffReport::printProved(llvm::raw_ostream &out) const {
  const bool listsEach = functions.size() <= fewFunctions;
  std::map<std::string, size_t> uses;
  for (const Function &function : functions) {
    if (function.verdict != Verdict::Proved)
      continue;
    const js::Pair &pair = *function.pair;
    for (const std::string &name : pair.assumes)
      ++uses[name];
    if (!listsEach && pair.trusts.empty())
      continue;
    out << placeOf(function) << ": " << printable(pair.name) << ": proved"
        << (pair.assumes.empty() ? "" : ", ") << assuming(pair) << '\n';
    for (const std::string &fact : pair.trusts)
      out << "  trusts: " << fact << '\n';
  }
  if (!listsEach)
    for (const auto &[name, count] : uses)
      out << "proved assuming " << name << ": " << countOfFunctions(count) << '\n';
}

void DiffReport::print(llvm::raw_ostream &out) const {
  printRefuted(out);
  printUnknown(out);
  printProved(out);
  out << counts() << '\n';
}

void DiffReport::writeCounterexample(Json &json, const ScriptCounterexample &counterexample) const {
  for (size_t side = 0; side < files.size(); ++side)
    json.attributeObject(sideNames[side], [&] {
      json.attribute("file", files[side].source.name);
      json.attributeArray("steps", [&] {
        for (const ScriptCounterexample::Step &step : counterexample.sides[side])
          json.object([&] {
            json.attribute("line", numberOrNull(step.line));
            json.attribute("column", numberOrNull(step.column));
            json.attribute("text", step.text);
            json.attribute("first_difference", step.isFirstDifference);
          });
      });
    });
  json.attribute("difference", counterexample.difference());
  json.attribute("text", text(counterexample));
}

void DiffReport::writeFunction(Json &json, const Function &function) const {
  const js::Pair &pair = *function.pair;
  json.attribute("name", jsonText(pair.name));
  json.attribute("file", files[function.side()].source.name);
  json.attribute("line", function.place().line);
  json.attribute("column", function.place().column);
  json.attribute("verdict", spelling(function.verdict));
  json.attribute("assumes", pair.proved ? llvm::json::Array(pair.assumes) : llvm::json::Array());
  json.attribute("trusts", pair.proved ? llvm::json::Array(pair.trusts) : llvm::json::Array());
  if (function.counterexample)
    json.attributeObject("counterexample",
                         [&] { writeCounterexample(json, *function.counterexample); });
  else
    json.attribute("counterexample", nullptr);
  const bool isUnknown = function.verdict == Verdict::Unknown;
  auto ifUnknown = [&](std::string text) {
    return isUnknown ? llvm::json::Value(std::move(text)) : llvm::json::Value(nullptr);
  };
  json.attribute("reason", ifUnknown(jsonText(pair.reason)));
  json.attribute("reason_place", ifUnknown(placeOfReason(function)));
}

void DiffReport::writeFunctions(Json &json) const {
  json.attributeArray("functions", [&] {
    for (const Function &function : functions)
      json.object([&] { writeFunction(json, function); });
  });
}

html::Refutation DiffReport::refutation(const Function &function) const {
  html::Refutation refutation;
  refutation.difference = function.counterexample->difference();
  for (size_t side = 0; side < files.size(); ++side) {
    const ScriptFile &file = files[side];
    const js::Place &place = (side == 0 ? function.pair->before : function.pair->after)->place;
    html::Run &run = refutation.runs[side];
    run.name = sideNames[side].str();
    run.source = side;
    run.start = file.offsetOf(place.line, place.column);
    run.end = file.endOf(place);
    for (const ScriptCounterexample::Step &step : function.counterexample->sides[side]) {
      run.steps.push_back({step.text, std::nullopt, step.isFirstDifference});
      if (step.line != 0)
        run.steps.back().offset = file.offsetOf(step.line, step.column);
    }
  }
  return refutation;
}

html::Page DiffReport::page() const {
  html::Page page;
  page.title = files[0].source.name + " against " + files[1].source.name;
  page.summary = counts();
  for (const ScriptFile &file : files)
    page.sources.push_back({file.source.name, file.source.text, true});
  for (const Function &function : functions) {
    html::Row &row = page.rows.emplace_back();
    row.name = function.pair->name;
    row.place = placeOf(function);
    row.verdict = function.verdict;
    if (function.counterexample)
      row.refutation = refutation(function);
    else if (function.verdict == Verdict::Unknown)
      row.detail = function.pair->reason + " (" + placeOfReason(function) + ")";
    else
      row.detail = assuming(*function.pair);
    if (function.verdict == Verdict::Proved)
      for (const std::string &fact : function.pair->trusts)
        row.detail += (row.detail.empty() ? "trusts " : "; trusts ") + fact;
  }
  return page;
}

} // namespace excc
