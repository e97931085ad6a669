// An optimiser asks whether it may move a call out of a `try`. Each argument is one more module,
// as text, whose checks are decided too.
#include <excc/Prover.h>

#include <iostream>

using namespace excc::api;

static void show(const std::string &name, const Answer &answer) {
  const char *const words[] = {"proved", "refuted", "unknown", "invalid"};
  std::cout << name << ": " << words[static_cast<int>(answer.verdict)] << '\n' << answer.detail;
}

int main(int argc, char **argv) {
  const char *declarations = "exception Bad : Nat;"
                             "op work : Nat -> Nat writes throws;"
                             "op scale : Nat -> Nat;"
                             "op parse : Nat -> Nat throws Bad;";
  for (const Term call : {"scale", "parse"}) {
    const Term inside = tryCatch(compose("work", call), {{"Bad", "id"}});
    const Term hoisted = compose(tryCatch("work", {{"Bad", "id"}}), call);
    show("hoist " + call, compare(declarations, inside, hoisted));
  }
  for (int index = 1; index < argc; ++index)
    for (const Answer &answer : prove(argv[index]))
      show(answer.name.empty() ? "module" : answer.name, answer);
}
