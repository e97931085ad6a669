#include "test/unit/RandomFunctions.h"

#include <array>
#include <vector>

namespace excc::test {
namespace {

constexpr const char *functionDeclarations = R"(
exception A : Nat; exception B;
location v : Nat; location flag : Bool;
op g : Nat -> Nat; op p : Nat -> Bool; op h : Nat * Bool -> Nat;
op risky : Nat -> Nat throws; op onlyA : Nat -> Nat throws A; op peek : Nat -> Nat reads v;
op poke : Nat -> Nat writes v; op work : Nat -> Nat writes throws; op log : Nat -> Unit writes;
)";

/// Writes one function. Each part has a seed of its own, so the edit changes one part only.
class Writer {
public:
  explicit Writer(uint64_t editedPart) : editedPart(editedPart) {}

  std::string function(const std::string &name, uint64_t seed) {
    return "fn " + name + "(x: Nat, y: Nat) -> Nat " + block(seed, 3) + "\n";
  }
  uint64_t parts = 0;

private:
  using Texts = std::vector<std::string>;

  /// Whether the part that starts now is the edited one.
  bool edited() { return ++parts == editedPart; }

  std::string number(uint64_t seed, int depth) {
    Random random(edited() ? ~seed : seed);
    if (depth <= 0 || random.oneIn(4))
      return random.pick(Texts{"x", "y", "v", "0", "1", "2"});
    const uint64_t form = random.below(10);
    const std::string first = number(random.next(), depth - 1);
    if (form < 5)
      return random.pick(Texts{"g", "g", "risky", "onlyA", "peek", "poke", "work"}) + "(" + first +
             ")";
    if (form == 5)
      return "h(" + first + ", " + test(random.next(), depth - 1) + ")";
    if (form == 6)
      return "(" + first + random.pick(Texts{" * 2", " % 2", " / 3"}) + ")";
    const std::string second = number(random.next(), depth - 1);
    const std::string sign = random.pick(Texts{" + ", " - "});
    return edited() ? "(" + second + sign + first + ")" : "(" + first + sign + second + ")";
  }

  std::string test(uint64_t seed, int depth) {
    Random random(edited() ? ~seed : seed);
    const uint64_t form = random.below(depth <= 0 ? 4 : 6);
    if (form == 0)
      return "flag";
    if (form > 3) {
      const std::string first = test(random.next(), depth - 1);
      const std::string second = test(random.next(), depth - 1);
      const std::string sign = form == 4 ? " && " : " || ";
      return edited() ? "(" + second + sign + first + ")" : "(" + first + sign + second + ")";
    }
    const std::string first = number(random.next(), depth - 1);
    if (form == 1)
      return "p(" + first + ")";
    const std::string second = number(random.next(), depth - 1);
    if (form == 2)
      return edited() ? "!(" + second + " != " + first + ")" : "(" + first + " == " + second + ")";
    return edited() ? "!(" + first + " >= " + second + ")" : "(" + first + " < " + second + ")";
  }

  std::string statement(uint64_t seed, int depth) {
    Random random(edited() ? ~seed : seed);
    const uint64_t form = random.below(depth <= 0 ? 6 : 10);
    if (form == 0)
      return "flag = " + test(random.next(), 1) + ";";
    if (form < 6) {
      const std::string value = number(random.next(), 2);
      const std::string guard = form == 5 ? "if " + test(random.next(), 1) + " { " : "";
      if (form == 5)
        return guard + random.pick(Texts{"return " + value, "throw A(" + value + ")", "throw B"}) +
               "; }";
      return random.pick(Texts{"let x = " + value, "let y = " + value, "v = " + value,
                               "log(" + value + ")", value}) +
             ";";
    }
    const std::string first = block(random.next(), depth - 1);
    const std::string second = block(random.next(), depth - 1);
    if (form < 8) {
      const std::string condition = test(random.next(), 2);
      return edited() ? "let x = if !" + condition + " " + second + " else " + first + ";"
                      : "let x = if " + condition + " " + first + " else " + second + ";";
    }
    const std::string clause = random.pick(Texts{"catch A(y)", "catch B", "catch _", "finally"});
    const std::string extra =
        edited() && clause != "catch _" && clause != "finally" ? " catch _ { rethrow }" : "";
    return "let y = try " + first + " " + clause + " " + second + extra + ";";
  }

  std::string block(uint64_t seed, int depth) {
    Random random(seed);
    Texts statements;
    for (uint64_t count = random.below(depth + 2); count > 0; --count)
      statements.push_back(statement(random.next(), depth - 1));
    if (statements.size() > 1 && edited())
      std::swap(statements[0], statements[1]);
    std::string text = "{ ";
    for (const std::string &one : statements)
      text += one + " ";
    return text + number(random.next(), 2) + " }";
  }

  uint64_t editedPart;
};

} // namespace

std::string randomFunctionPair(uint64_t seed) {
  Writer original(0);
  std::string text = functionDeclarations + original.function("before", seed);
  text += Writer(1 + Random(~seed).below(original.parts)).function("after", seed);
  return text + "check strong: before === after;\ncheck weak: before ~ after;\n";
}

} // namespace excc::test
