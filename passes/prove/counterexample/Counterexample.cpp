// The text of a counterexample. Replay.cpp finds what goes into it.
#include "passes/prove/counterexample/Counterexample.h"

namespace excc {

static std::string list(const Counterexample::Bindings &bindings) {
  std::string text;
  for (const auto &[name, value] : bindings)
    text.append(text.empty() ? "" : ", ").append(name).append(" = ").append(value);
  return text;
}

std::string Counterexample::text() const {
  std::string text;
  llvm::raw_string_ostream out(text);
  if (!arguments.empty())
    out << "  given " << list(arguments) << '\n';
  else if (llvm::StringRef incoming = input; incoming.consume_front("throw "))
    out << "  given the incoming exception " << incoming << '\n';
  else if (input != "()")
    out << "  given " << input << '\n';
  if (!state.empty())
    out << "  starting with " << list(state) << '\n';
  if (!choices.empty())
    out << "  where " << list(choices) << '\n';
  for (const Side &side : sides) {
    out << "  " << side.name << '\n';
    for (const Step &step : side.steps) {
      out << "    ";
      if (step.line != 0)
        out << "line " << step.line << ": ";
      out << step.text << (step.isFirstDifference ? "   <- first difference\n" : "\n");
    }
    out << "    => " << side.outcome << (side.state.empty() ? "" : ", with ") << list(side.state)
        << '\n';
  }
  out << "  " << difference << '\n';
  if (explainsForeign)
    out << "  (Foreign is an exception that the file does not name)\n";
  const bool isAbsurd = equation == "true === false";
  if (isAbsurd && !clash.empty())
    out << "  it holds in no model: " << clash << '\n';
  if (!isAbsurd && !equation.empty() && !isAboutFunctions)
    out << "  the pure equation that fails: " << equation << '\n';
  if (!model.empty())
    out << "  in this model of the axioms:\n";
  for (const std::string &line : model)
    out << "    " << line << '\n';
  return text;
}

void Counterexample::respell(llvm::function_ref<std::string(std::string)> respell) {
  for (std::string *text : {&input, &difference, &sides[0].outcome, &sides[1].outcome})
    *text = respell(*text);
  for (Bindings *bindings : {&arguments, &state, &choices, &sides[0].state, &sides[1].state})
    for (auto &[name, value] : *bindings)
      value = respell(value);
  for (Side &side : sides) {
    for (Step &step : side.steps)
      step.text = respell(step.text);
    // Where values are named by the calls that made them, "f(x) is f(x)" says nothing.
    llvm::erase_if(side.steps, [](const Step &step) {
      const auto [call, result] = llvm::StringRef(step.text).split(" is ");
      return call == result;
    });
  }
}

} // namespace excc
