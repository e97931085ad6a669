// Runs coqc on exports that no command produces.
#include "passes/canon/Canon.h"
#include "passes/export/coq/Coq.h"
#include "passes/export/coq/Names.h"
#include "passes/prove/solver/Decide.h"
#include "test/unit/EveryRule.h"
#include "test/unit/RandomTerms.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"

#include <fstream>
#include <gtest/gtest.h>
#include <regex>
#include <set>

namespace excc::test {
namespace {

std::string exported(const Context &context, const Module &module, llvm::ArrayRef<Claim> claims) {
  std::string text;
  llvm::raw_string_ostream out(text);
  writeCoq(out, context, module, claims);
  return text;
}

bool contains(llvm::StringRef text, llvm::StringRef part) { return text.contains(part); }

class Coq : public testing::Test {
protected:
  void SetUp() override {
    if (!llvm::sys::findProgramByName("coqc"))
      GTEST_SKIP() << "coqc is not installed";
  }

  static void SetUpTestSuite() {
    EXPECT_FALSE(llvm::sys::fs::createUniqueDirectory("excc-coq", folder));
  }
  static void TearDownTestSuite() { EXPECT_FALSE(llvm::sys::fs::remove_directories(folder)); }

  /// Whether coqc accepts `text`. Sets `output`. The prelude takes coqc longer than most exports,
  /// so it is compiled once and then loaded.
  bool compiles(const std::string &text) {
    const auto [head, rest] = llvm::StringRef(text).split(coq::prelude());
    if (!llvm::sys::fs::exists(folder + "/Shared.vo") && !runCoqc("Shared", coq::prelude().str()))
      return false;
    return runCoqc("Export", (head + "Require Import BinNat Shared.\n" + rest).str());
  }

  bool runCoqc(llvm::StringRef name, const std::string &text) {
    const std::string source = (folder + "/" + name + ".v").str();
    const std::string log = (folder + "/log").str();
    std::ofstream(source) << text;
    EXPECT_FALSE(llvm::sys::fs::remove(log));
    const int status = llvm::sys::ExecuteAndWait(
        *llvm::sys::findProgramByName("coqc"), {"coqc", "-noglob", "-Q", folder, "", source}, {},
        {llvm::StringRef(""), llvm::StringRef(log), llvm::StringRef(log)});
    output = (*llvm::MemoryBuffer::getFile(log))->getBuffer();
    return status == 0;
  }

  static constexpr const char *closed = "Closed under the global context\n";
  static inline llvm::SmallString<128> folder;
  std::string output;
};

TEST_F(Coq, ProvesEveryRule) {
  const EveryRule every;
  const std::string text = exported(every.context, every.module, every.claims);
  EXPECT_TRUE(compiles(text));
  EXPECT_EQ(output, closed);
  // So no lemma of the prelude goes untested.
  const llvm::StringRef steps = llvm::StringRef(text).split("End Excc.").second;
  for (llvm::StringRef line : llvm::split(coq::prelude(), '\n')) {
    if (line.startswith("Lemma rule_")) {
      EXPECT_TRUE(contains(steps, line.split(' ').second.split(' ').first.str() + " "))
          << line.str();
    }
  }
}

TEST_F(Coq, StatesAnyTermAndItsDecoration) {
  RandomTerms random(1, {.unknowns = false, .proofForms = true});
  Logic logic(random.context, {});
  std::vector<Claim> claims;
  while (claims.size() < 60) {
    Term term = random.term(1 + claims.size() % 25);
    Theorem weak = logic.kernel.weaken(logic.kernel.idAfter(term), Relation::Weak);
    claims.push_back({"random", logic.strengthen(weak)});
  }
  EXPECT_TRUE(compiles(exported(random.context, random.module, claims)));
  EXPECT_EQ(output, closed);
}

TEST_F(Coq, AcceptsRandomProvedChecks) {
  RandomTerms random(2, {.definitions = 0});
  Logic logic(random.context, {});
  Canonicaliser canonicaliser(random.context, {.core = true});
  std::vector<Claim> claims;
  while (logic.kernel.steps() < 10'000) {
    Term term = random.term(6);
    if (Theorem proof = tryToProve(logic, {term, canonicaliser.canonical(term)}))
      claims.push_back({"random", proof});
  }
  EXPECT_GE(claims.size(), 10U);
  EXPECT_TRUE(compiles(exported(random.context, random.module, claims)));
  EXPECT_TRUE(contains(output, closed)) << output;
}

TEST_F(Coq, TakesAnyWordOfTheExportAsAName) {
  EveryRule every;
  const std::string text = exported(every.context, every.module, every.claims);
  const std::regex word("[A-Za-z_][A-Za-z_']*[0-9]?");
  std::set<std::string> words{"Type", "forall", "mod",  "O",    "x'0",   "é",   "λ",
                              "ß",    "имя",    "名前", "이름", "שם",    "اسم", "नाम",
                              "𝑓",    "℘",      "a·b",  "3 a",  "(* \"", "'"};
  for (std::sregex_iterator match(text.begin(), text.end(), word), end; match != end; ++match)
    words.insert(match->str());
  llvm::SmallVector<Claim, 0> claims;
  for (const std::string &name : words)
    claims.push_back({name, every.claims.front().theorem});
  // They are declared before the steps if they are definitions, and so could hide a name.
  Kernel kernel(every.context, {});
  std::vector<Term> factors;
  for (const std::string &name : words) {
    Definition definition;
    definition.name = name;
    definition.body = every.context.succ();
    factors.push_back(every.context.reference(every.context.define(definition)));
  }
  every.claims.push_back({"all", kernel.reflexive(every.context.path(nullptr, factors))});
  EXPECT_TRUE(compiles(exported(every.context, every.module, every.claims))) << output;
  EXPECT_TRUE(compiles(exported(every.context, every.module, claims))) << output;
}

TEST_F(Coq, KeepsAFactThatLiaCannotProveAsAPremise) {
  Context context;
  context.closeSignature();
  Logic logic(context, {});
  Type nat = context.natType();
  auto theorem = [&](Operator op) {
    Term test =
        context.compose(context.arithmetic(op), context.pair(context.id(nat), context.id(nat)));
    Term yes = logic.constant(true, nat);
    Theorem never = logic.kernel.trust(context.pair(test, logic.constant(false, nat)));
    return logic.kernel.cases(test, logic.kernel.guard(test, yes),
                              logic.strengthen(logic.kernel.absurd(never, test, yes)));
  };
  const std::string text =
      exported(context, {},
               {{"sound", theorem(Operator::LessOrEqual)}, {"unsound", theorem(Operator::Less)}});
  EXPECT_TRUE(compiles(text + "Check sound. Check unsound.\n")) << output;
  const auto [beforeUnsound, ofUnsound] = llvm::StringRef(output).split("\nunsound");
  EXPECT_TRUE(contains(beforeUnsound, "Left as a hypothesis")) << output;
  EXPECT_FALSE(contains(beforeUnsound.split("\nsound").second, "False")) << output;
  EXPECT_TRUE(contains(ofUnsound, "a >= a -> False")) << output;
}

} // namespace
} // namespace excc::test
