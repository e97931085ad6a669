#include "ir/Context.h"
#include "runtime/Random.h"

#include <gtest/gtest.h>

namespace excc {
namespace {

/// Makes terms from Nat to Nat, and remembers what each request gave.
class Requests {
public:
  Requests(Context &root, uint64_t seed)
      : random(seed), names{root.declareException("E", root.natType()),
                            root.declareException("F", root.natType())},
        pool{root.succ(), root.pred()} {
    root.closeSignature();
  }

  void make(Context &context, unsigned count) {
    while (count-- > 0) {
      Term one = operand();
      Term other = operand();
      const uint64_t form = random.below(5);
      llvm::SmallVector<Clause, 2> clauses{{names[form % 2], other}};
      if (form >= 3)
        clauses.push_back({names[1 - form % 2], one});
      Term term = form == 0 ? context.compose(one, other) : context.tryCatch(one, clauses);
      ASSERT_EQ(term->operands()[0], one);
      ASSERT_EQ(term->operands()[1], other);
      ASSERT_TRUE(form == 0 || term->clauses() == llvm::ArrayRef<Clause>(clauses));
      const auto [entry, isNew] = given.try_emplace({form, one, other}, term);
      ASSERT_EQ(entry->second, term);
      if (isNew)
        pool.push_back(term);
      repeats += isNew ? 0 : 1;
    }
  }

  unsigned repeats = 0;

private:
  /// Mostly an early term, so that some have many users, and else a late one.
  Term operand() {
    const size_t place = random.below(1 + random.below(std::min<size_t>(pool.size(), 40)));
    return pool[random.oneIn(4) ? pool.size() - 1 - place : place];
  }

  Random random;
  std::array<const Exception *, 2> names;
  std::vector<Term> pool;
  std::map<std::tuple<uint64_t, Term, Term>, Term> given;
};

TEST(Context, GivesOneTermForOneRequestInAllItsDescendants) {
  for (uint64_t seed = 0; seed < 10; ++seed) {
    Context root;
    Requests requests(root, seed);
    requests.make(root, 2000);
    Context child(&root);
    requests.make(child, 2000);
    Context grandchild(&child);
    requests.make(grandchild, 2000);
    EXPECT_GT(requests.repeats, 1000U);
  }
}

} // namespace
} // namespace excc
