// Runs coqc on exports that no command produces.
#include "kernel/Bisimulation.h"
#include "passes/canon/Canon.h"
#include "passes/export/coq/Coq.h"
#include "passes/export/coq/Prelude.h"
#include "passes/prove/solver/Decide.h"
#include "support/Error.h"
#include "test/unit/EveryRule.h"
#include "test/unit/RuleTrials.h"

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

/// Each guard becomes a premise.
Theorem withoutGuards(Kernel &kernel, Theorem theorem) {
  for (Term guard : theorem->guards())
    theorem = kernel.cut(kernel.assume({guard->left(), guard->right()}), theorem);
  return theorem;
}

/// `f ~e f` by (bisim), through the exact step `f ~e g` or `unrolled(f) ~e g`.
Theorem throughBisimulation(Context &context, Kernel &kernel, Term f, Theorem step) {
  Term g = step->rhs;
  Term always = context.compose(context.truth(true), context.terminal(f->source));
  Term stillTrue = context.compose(always, context.id(f->source));
  Theorem onward =
      kernel.transitive(kernel.weaken(step, Relation::OnValues),
                        kernel.weaken(kernel.symmetric(kernel.idBefore(g)), Relation::OnValues));
  Theorem kept = kernel.transitive(kernel.idBefore(stillTrue), kernel.idBefore(always));
  return kernel.cut(kernel.reflexive(always),
                    kernel.bisimulation({onward, onward, kept, kernel.reflexive(g)},
                                        {f, f, always, g, g, stillTrue}));
}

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
    const llvm::StringRef rest = llvm::StringRef(text).split("End Excc.").second;
    if (!llvm::sys::fs::exists(folder + "/Shared.vo") && !runCoqc("Shared", coq::prelude().str()))
      return false;
    return runCoqc("Export", ("Require Import PeanoNat BinNat Shared." + rest).str());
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
    if (std::string_view(line).starts_with("Lemma rule_")) {
      EXPECT_TRUE(contains(steps, line.split(' ').second.split(' ').first.str() + " "))
          << line.str();
    }
  }
}

/// A step by `rule`, with a loop if the trials give one. Null if each rests on an axiom or on
/// trust.
Theorem randomStep(RuleTrials &trials, Rule rule) {
  Theorem found = nullptr;
  for (unsigned attempt = 0; attempt < 200 && !(found && found->lhs->loops); ++attempt) {
    try {
      const Trial trial = trials.aimedAt(rule);
      Theorem step = replay(trials.kernel, rule, trial.premises, trial.arguments, trial.index);
      if (!step->axiomatic && !step->trusting)
        found = withoutGuards(trials.kernel, step);
    } catch (const Refusal &) {
      continue;
    } catch (const IllFormed &) {
      continue;
    }
  }
  return found;
}

TEST_F(Coq, AcceptsRandomStepsWithTheCountOfRoundsAndWithout) {
  // Statements cost more the more operations a section has, and the trials declare many.
  constexpr unsigned rulesInASection = 3;
  std::string text = "End Excc.\n";
  unsigned counted = 0;
  for (unsigned first = 0; first < ruleCount; first += rulesInASection) {
    RuleTrials trials(first);
    Context &context = trials.terms.context;
    std::vector<Claim> claims;
    for (unsigned rule = first; rule < std::min(ruleCount, first + rulesInASection); ++rule) {
      Theorem step = randomStep(trials, static_cast<Rule>(rule));
      if (!step)
        continue;
      claims.push_back({"random", step});
      // The step that (id-before) would make reads as closing its cut point.
      if (step->lhs->loops && step->exact && coversFinalState(step->relation) &&
          step->rule != Rule::IdBefore) {
        claims.push_back({"counted", throughBisimulation(context, trials.kernel, step->lhs, step)});
        ++counted;
      }
    }
    const std::string whole = exported(context, trials.terms.module, claims);
    llvm::raw_string_ostream(text)
        << "Module From" << first << '.'
        << llvm::StringRef(whole).split("End Excc.").second.split("End Program.").first
        << "End Program.\nEnd From" << first << ".\n";
  }
  EXPECT_GE(counted, 15U);
  EXPECT_TRUE(compiles(text));
  EXPECT_EQ(output, "");
}

TEST_F(Coq, InstantiatesALemmaOnEveryUnrollingWithEveryKindOfOperation) {
  Context context;
  const Exception *stop = context.declareException("Stop", context.natType());
  const Location *count = context.declareLocation("count", context.natType());
  context.closeSignature();
  const Signature &signature = context.signature();
  Kernel kernel(context, {});
  Type nat = context.natType();
  Term succ = context.succ();
  Term spin = context.loop(context.inr(context.sum(nat, nat)));
  Term read = context.compose(context.lookup(count), context.terminal(nat));
  std::vector<Claim> claims;
  const std::array uses{succ, read, context.compose(context.lookup(count), context.update(count))};
  for (Term use : uses) {
    for (Term term : {use, context.compose(context.throwing(stop, nat), use)}) {
      Operation declared{"any", nat, nat, {}, {}, {}};
      if (term->usesExceptions())
        declared.throws = {signature.anyException};
      if (term->usesState())
        (term->isModifier() ? declared.writes : declared.reads) = {signature.wholeState};
      Term any = context.operation(context.declareOperation(declared));
      Term pair = context.pair(use, context.pair(context.tryCore(spin, any), any));
      Term f = context.compose(context.compose(any, context.tryCore(use, spin)), succ);
      for (Term side : {f, context.compose(context.terminal(pair->target), pair)}) {
        Theorem lemma =
            throughBisimulation(context, kernel, side, kernel.reflexive(unrolled(context, side)));
        claims.push_back({"unrolled", kernel.instance(lemma, {any, term})});
      }
      // The proof goes through a definition and the model, which the statement does not show.
      Definition definition;
      definition.name = "named";
      definition.body = context.tryCatch(any, {{stop, any}});
      Theorem lemma = kernel.unfold(context.reference(context.define(definition)));
      lemma = kernel.transitive(kernel.symmetric(lemma), lemma);
      if (!any->isPure()) {
        Theorem there = kernel.expand(any);
        lemma = kernel.pairBoth(lemma, kernel.transitive(there, kernel.symmetric(there)));
      }
      Theorem twice = kernel.instance(lemma, {any, context.compose(any, any)});
      claims.insert(claims.end(),
                    {{"lemma", lemma}, {"nested", kernel.instance(twice, {any, term})}});
    }
  }
  EXPECT_TRUE(compiles(exported(context, {}, claims)));
  EXPECT_EQ(output, closed);
}

TEST_F(Coq, AddsUpSharedSumsAndResolvesLongChains) {
  Context context;
  context.closeSignature();
  Logic logic(context, {});
  Kernel &kernel = logic.kernel;
  Type nat = context.natType();
  Term x = context.id(nat);
  auto applied = [&](Operator op, Term left, Term right) {
    return context.compose(context.arithmetic(op), context.pair(left, right));
  };
  auto numeral = [&](const Natural &value) {
    return context.compose(context.number(value), context.terminal(nat));
  };
  auto settled = [&](Term test, bool value) {
    return kernel.guard(test, logic.constant(value, nat));
  };
  Term once = context.number(1);
  std::vector<Claim> claims;
  Term doubled = x;
  for (unsigned count = 0; count < 60; ++count)
    doubled = applied(Operator::Add, doubled, doubled);
  Term scaled = applied(Operator::Multiply, x, numeral(Natural(1) << 60));
  for (Operator op : {Operator::Less, Operator::Greater, Operator::NotEqual})
    claims.push_back(
        {"doubled",
         withoutGuards(kernel, kernel.linear(settled(applied(op, doubled, scaled), true), once))});

  // x > 200 implies x > 199, and so on.
  auto above = [&](unsigned bound) { return applied(Operator::Greater, x, numeral(bound)); };
  std::vector<Theorem> clauses;
  std::vector<Term> pivots;
  for (unsigned bound = 200; bound-- > 0;) {
    Theorem known = settled(above(bound + 1), true);
    if (!clauses.empty())
      pivots.push_back(known->guards().front());
    clauses.push_back(kernel.linear({known, settled(above(bound), false)}, {once, once}));
  }
  Theorem chain = kernel.resolve(clauses, pivots);
  EXPECT_EQ(chain->guards().size(), 2U);
  claims.push_back({"chain", withoutGuards(kernel, chain)});
  EXPECT_TRUE(compiles(exported(context, {}, claims)));
  EXPECT_EQ(output, closed);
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
    if (const MaybeProof proof = tryToProve(logic, {term, canonicaliser.canonical(term)}))
      claims.push_back({"random", *proof});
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
  Term a = context.id(nat);
  Term square = context.compose(context.arithmetic(Operator::Multiply), context.pair(a, a));
  auto theorem = [&](Term bound) {
    Term test = context.compose(context.arithmetic(Operator::LessOrEqual), context.pair(a, bound));
    Term yes = logic.constant(true, nat);
    Theorem never = logic.kernel.trust(context.pair(test, logic.constant(false, nat)));
    return logic.kernel.cases(test, logic.kernel.guard(test, yes),
                              logic.strengthen(logic.kernel.absurd(never, test, yes)));
  };
  const std::string text = exported(context, {}, {{"easy", theorem(a)}, {"hard", theorem(square)}});
  EXPECT_TRUE(compiles(text + "Check easy. Check hard.\n")) << output;
  const auto [beforeHard, ofHard] = llvm::StringRef(output).split("\nhard");
  EXPECT_TRUE(contains(beforeHard, "Left as a hypothesis")) << output;
  EXPECT_FALSE(contains(beforeHard.split("\neasy").second, "False")) << output;
  EXPECT_TRUE(contains(ofHard, "a > a * a -> False")) << output;
}

} // namespace
} // namespace excc::test
