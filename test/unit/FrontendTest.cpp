#include "frontend/exc/Frontend.h"

#include <gtest/gtest.h>

#include <set>

namespace excc {
namespace {

/// The line and kind of each located term, in the order in which they are written.
void collectLocated(Term term, std::vector<std::pair<uint32_t, Kind>> &found) {
  if (term->is(Kind::At))
    found.emplace_back(term->line(), term->body()->kind);
  for (Term operand : term->operands())
    collectLocated(operand, found);
}

TEST(Frontend, LocatesWhatTheUserWroteAndNothingElse) {
  Context context;
  const ParseResult result = parseModule(context, "test.exc", R"(exception E; location v : Nat;
    op work : Nat -> Nat throws E;
    fn f(a: Nat, b: Nat) -> Nat {
      try { work(succ(a)) }
      catch E { rethrow }
      finally { v = b; }
    })");
  ASSERT_TRUE(result.module);
  const Definition &function = *result.module->definitions.at(0);
  EXPECT_EQ(function.line, 3U);
  EXPECT_EQ(function.parameters, (std::vector<std::string>{"a", "b"}));

  std::vector<std::pair<uint32_t, Kind>> found;
  collectLocated(function.body, found);
  EXPECT_TRUE(found.empty());
  collectLocated(function.located, found);
  // The `finally`, the call, the clause, its `rethrow` and the update.
  const decltype(found) expected{
      {6, Kind::Try}, {4, Kind::Operation}, {5, Kind::At}, {5, Kind::Throw}, {6, Kind::Update}};
  EXPECT_EQ(found, expected);
}

TEST(Frontend, MarksTestsAndTheValuesOfVariables) {
  Context context;
  const ParseResult result = parseModule(context, "test.exc", R"(exception E : Nat;
    op work : Nat -> Nat * Nat throws E;
    fn f(n: Nat) -> Nat {
      var x = n;
      while x < 9 {
        try { let (a, _) = work(x); x = a; }
        catch E(e) { return e; }
      }
      x
    })",
                                         1, SourceDetail::Marks);
  ASSERT_TRUE(result.module);
  const Definition &function = *result.module->definitions.at(0);
  std::vector<std::pair<uint32_t, Kind>> found;
  collectLocated(function.marked, found);
  std::set<std::pair<uint32_t, std::string>> identities;
  for (const auto &[index, kind] : found)
    if (kind == Kind::Id)
      identities.emplace(function.marks.at(index).line, function.marks.at(index).variable);
  const decltype(identities) expected{{4, "x"}, {5, ""}, {6, "a"}, {6, "x"}, {7, "e"}};
  EXPECT_EQ(identities, expected);
}

TEST(Frontend, EqualStepsAreOneTerm) {
  Context context;
  const ParseResult result = parseModule(context, "test.exc", R"(exception E : Nat;
    op work : Nat -> Nat throws E;
    fn f(a: Nat) -> Nat {
      let b = try { work(a) } catch E(e) { e };
      let c = try { work(b) } catch E(d) { d };
      c
    }
    def step = try (work) catch (id);)");
  ASSERT_TRUE(result.module);
  Term step = result.module->definitions.at(1)->body;
  EXPECT_EQ(result.module->definitions.at(0)->body, context.compose(step, step));
}

TEST(Frontend, PowersShareTheirFactors) {
  Context context;
  const ParseResult result = parseModule(context, "test.exc", "def f = succ^1024;");
  ASSERT_TRUE(result.module);
  Term power = result.module->definitions.at(0)->body;
  EXPECT_EQ(power->size, 1024U);
  EXPECT_EQ(power->outer(), power->inner());
}

} // namespace
} // namespace excc
