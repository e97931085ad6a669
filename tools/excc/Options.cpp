// Not llvm::cl: that registers LLVM's own options too, and prints its errors itself, not as JSON.
#include "tools/excc/Options.h"

#include "frontend/exc/Spelling.h"
#include "tools/excc/Command.h"
#include "tools/excc/Failure.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Threading.h"

namespace excc {

llvm::ArrayRef<FlagInfo> allFlags() {
  static const std::vector<FlagInfo> flags = {
      {CoreFlag, "", "--core", "", "use the core language"},
      {SetFlag, "", "--set", "x=VALUE", "start location x at VALUE; may be repeated"},
      {RaiseFlag, "", "--raise", "'E(VALUE)'", "start with an incoming exception, not a value"},
      {TraceFlag, "", "--trace", "",
       "show each throw, catch and update, or each step of the prover"},
      {VerifyFlag, "", "--verify", "", "have the kernel check the result"},
      {FunctionFlag, "", "--function", "NAME", "compare only the functions of this name"},
      {StrictFlag, "", "--strict", "", "assume nothing of getters, conversions or free names"},
      {ReproFlag, "", "--repro", "OUT", "write a script with which node shows each refutation"},
      {HtmlFlag, "", "--html", "OUT", "write the verdicts and counterexamples as a page"},
      {CertFlag, "", "--cert", "OUT", "write a certificate for excc-check"},
      {ExplainFlag, "", "--explain", "", "show each proof, by equations or by cut points"},
      {EmitFlag, "", "--emit", "coq|latex", "print the proofs for Coq or LaTeX"},
      {JobsFlag, "-j", "--jobs", "N", "use N threads (default: one for each core)"},
      {TimeoutFlag, "", "--timeout", "SECONDS", "give up on a check after this long"},
      {BudgetFlag, "", "--budget", "N",
       "bound the work on each check, and on completing the axioms"},
      {OutputFlag, "-o", "--output", "OUT", "write the result to OUT, whole or not at all"},
      {JsonFlag, "", "--json", "", "print the result, or the errors, as one JSON object"},
      {TimePassesFlag, "", "--time-passes", "", "show on standard error where the time went"},
      {HelpFlag, "-h", "--help", "", "show this help"},
      {VersionFlag, "", "--version", "", "show the version"},
  };
  return flags;
}

namespace {

constexpr unsigned mostJobs = 1024;
constexpr double longestTimeout = 1e9;

std::string quoted(llvm::StringRef text) { return "'" + text.str() + "'"; }

bool isFlag(llvm::StringRef argument) {
  return argument.size() > 1 && argument.front() == '-' && !llvm::isDigit(argument[1]);
}

class OptionParser {
public:
  explicit OptionParser(llvm::ArrayRef<const char *> arguments) : rest(arguments) {}
  Options parse();

private:
  [[noreturn]] void fail(const std::string &message) const;
  [[noreturn]] void failUnknownFlag(llvm::StringRef name) const;
  llvm::StringRef next() { return std::exchange(rest, rest.drop_front()).front(); }
  void takeOperand(llvm::StringRef argument);
  void takeFlag(llvm::StringRef argument);
  void takeValue(const FlagInfo &info, llvm::StringRef value);
  void checkFlags() const;
  void chooseFormat();
  void checkOperands() const;
  void checkSeveralFiles() const;

  llvm::ArrayRef<const char *> rest;
  Options options;
  llvm::StringRef emitted;
  bool wantsHelp = false;
};

void OptionParser::fail(const std::string &message) const {
  const std::string command = options.command ? options.command->name.str() + " " : "";
  throw Failure(message, "'excc " + command + "--help' shows the usage");
}

void OptionParser::failUnknownFlag(llvm::StringRef name) const {
  std::vector<llvm::StringRef> names;
  for (const FlagInfo &info : allFlags())
    if (!options.command || options.command->takes(info.flag))
      names.push_back(info.name.drop_front(2));
  const llvm::StringRef word = name.ltrim('-');
  const llvm::StringRef closest = llvm::is_contained(names, word) ? word : closestName(word, names);
  fail("unknown option " + quoted(name) + didYouMean(closest.empty() ? "" : "--" + closest.str()));
}

void OptionParser::takeOperand(llvm::StringRef argument) {
  if (options.command) {
    options.operands.push_back(argument.str());
    return;
  }
  if (argument == "help" && !std::exchange(wantsHelp, true))
    return;
  std::vector<llvm::StringRef> names;
  for (const Command &command : allCommands()) {
    if (command.name == argument)
      options.command = &command;
    names.push_back(command.name);
  }
  if (options.command)
    return;
  const llvm::StringRef closest = closestName(argument, names);
  fail("unknown command " + quoted(argument) +
       (closest.empty() ? "; the commands are " + llvm::join(names, ", ") : didYouMean(closest)));
}

void OptionParser::takeFlag(llvm::StringRef argument) {
  const bool isLong = argument[1] == '-';
  const llvm::StringRef name = isLong ? argument.split('=').first : argument.take_front(2);
  llvm::StringRef attached = argument.drop_front(name.size());
  const auto *info = llvm::find_if(
      allFlags(), [&](const FlagInfo &flag) { return name == flag.name || name == flag.letter; });
  // `-json` is a misspelt `--json`, not `-j son`.
  const bool lacksDash = !isLong && llvm::any_of(allFlags(), [&](const FlagInfo &flag) {
    return flag.name.drop_front() == argument;
  });
  if (info == allFlags().end() || lacksDash)
    failUnknownFlag(isLong ? name : argument);
  const bool repeated = options.has(info->flag);
  options.given |= info->flag;
  if (info->valueName.empty()) {
    if (!attached.empty())
      fail(quoted(name) + " takes no value");
    return;
  }
  if (repeated && info->flag != SetFlag)
    fail(quoted(name) + " is given twice");
  if (!attached.empty())
    attached.consume_front("=");
  else if (!rest.empty() && !isFlag(rest.front()))
    attached = next();
  if (attached.empty())
    fail(quoted(name) + " needs a value: " + name.str() + " " + info->valueName.str());
  takeValue(*info, attached);
}

void OptionParser::takeValue(const FlagInfo &info, llvm::StringRef value) {
  auto require = [&](bool valid, const std::string &expected) {
    if (!valid)
      fail(quoted(info.name) + " takes " + expected + ", not " + quoted(value));
  };
  switch (info.flag) {
  case OutputFlag:
    options.output = value.str();
    break;
  case SetFlag:
    require(value.contains('='), "x=VALUE");
    options.assignments.push_back(value.str());
    break;
  case RaiseFlag:
    options.raised = value.str();
    break;
  case CertFlag:
  case ReproFlag:
  case HtmlFlag:
    options.files[info.flag] = value.str();
    break;
  case FunctionFlag:
    options.function = value.str();
    break;
  case EmitFlag:
    emitted = value;
    break;
  case JobsFlag:
    require(!value.getAsInteger(10, options.jobs) && options.jobs > 0 && options.jobs <= mostJobs,
            "a number from 1 to " + std::to_string(mostJobs));
    break;
  case TimeoutFlag: {
    double seconds = 0;
    require(llvm::to_float(value, seconds) && seconds > 0, "a positive number of seconds");
    options.timeoutSeconds = std::min(seconds, longestTimeout);
    break;
  }
  case BudgetFlag:
    require(!value.getAsInteger(10, options.budget.emplace()), "a whole number");
    break;
  default:
    llvm_unreachable("this flag takes no value");
  }
}

void OptionParser::checkFlags() const {
  for (const FlagInfo &info : allFlags()) {
    if (!options.has(info.flag) || options.command->takes(info.flag))
      continue;
    std::vector<llvm::StringRef> takers;
    for (const Command &command : allCommands())
      if (command.takes(info.flag))
        takers.push_back(command.name);
    fail(quoted(options.command->name) + " does not take " + quoted(info.name) +
         (takers.empty() ? "" : ", which is for " + llvm::join(takers, ", ")));
  }
}

/// The formats depend on the command, which may come after the flag.
void OptionParser::chooseFormat() {
  if (!options.has(EmitFlag))
    return;
  const bool translates = options.command->run == diffCommand;
  if (translates ? emitted != "exc" : emitted != "coq" && emitted != "latex")
    fail(std::string("'--emit' takes ") + (translates ? "'exc'" : "'coq' or 'latex'") + ", not " +
         quoted(emitted));
  options.emit = translates         ? EmitFormat::Exc
                 : emitted == "coq" ? EmitFormat::Coq
                                    : EmitFormat::Latex;
}

void OptionParser::checkSeveralFiles() const {
  for (const FlagInfo &info : allFlags())
    if (options.has(info.flag) && (info.flag & OneFileFlags) != 0)
      fail(quoted(info.name) + " is for one FILE at a time, but " + quoted(options.operands[1]) +
           " is a second");
}

void OptionParser::checkOperands() const {
  llvm::SmallVector<llvm::StringRef, 3> expected;
  options.command->operands.split(expected, ' ', -1, /*KeepEmpty=*/false);
  const size_t count = options.operands.size();
  const bool repeats = !expected.empty() && expected.back().consume_back("...");
  if (llvm::count(options.inputs(), "-") > 1)
    fail("standard input can be read only once");
  if (repeats && count > 1)
    checkSeveralFiles();
  if (!repeats && count > expected.size())
    fail("unexpected argument " + quoted(options.operands[expected.size()]) + ": " +
         quoted(options.command->name) + " takes " +
         (expected.empty() ? "none" : options.command->operands.str()));
  if (count < expected.size() && expected[count].front() != '[')
    fail(quoted(options.command->name) + " needs " +
         (expected[count].front() == 'A' ? "an " : "a ") + expected[count].str());
}

Options OptionParser::parse() {
  for (bool flagsEnded = false; !rest.empty();) {
    const llvm::StringRef argument = next();
    if (flagsEnded || !isFlag(argument))
      takeOperand(argument);
    else if (argument == "--")
      flagsEnded = true;
    else
      takeFlag(argument);
  }
  if (wantsHelp)
    options.given |= HelpFlag;
  if (options.has(HelpFlag) || options.has(VersionFlag))
    return options;
  if (!options.command)
    fail("no command is given");
  chooseFormat();
  checkFlags();
  checkOperands();
  if (!options.has(JobsFlag))
    options.jobs = llvm::hardware_concurrency().compute_thread_count();
  return options;
}

} // namespace

llvm::ArrayRef<std::string> Options::inputs() const {
  const llvm::ArrayRef<std::string> all = operands;
  return command && command->operands.contains("NAME") ? all.take_front() : all;
}

Options parseOptions(llvm::ArrayRef<const char *> arguments) {
  return OptionParser(arguments).parse();
}

bool asksForJson(llvm::ArrayRef<const char *> arguments) {
  auto isEnd = [](llvm::StringRef argument) { return argument == "--"; };
  return llvm::is_contained(arguments.take_until(isEnd), llvm::StringRef("--json"));
}

} // namespace excc
