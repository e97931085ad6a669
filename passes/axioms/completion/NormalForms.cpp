#include "passes/axioms/completion/NormalForms.h"

#include "support/Stack.h"

namespace excc {

NormalForms::Form NormalForms::addGenerator(Type type) {
  const Form form = nodes.size();
  nodes.push_back({form, 0, RuleIndex::start, type});
  return form;
}

NormalForms::Form NormalForms::act(Form form, Letter letter) {
  if (auto known = actions.find({form, letter}); known != actions.end())
    return known->second;
  const RuleIndex::State state = completion.index().step(nodes[form].state, letter);
  Form result = nodes.size();
  if (const RuleId id = completion.index().match(state); id == noRule) {
    nodes.push_back({form, letter, state, alphabet.term(letter)->target});
  } else {
    const WordRule &rule = completion.rule(id);
    result = form;
    for (size_t count = 1; count < rule.lhs.size(); ++count)
      result = parent(result);
    for (Letter next : rule.rhs)
      result = withStack([&] { return act(result, next); });
  }
  actions[{form, letter}] = result;
  return result;
}

Word NormalForms::word(Form form) const {
  Word result;
  for (; !isGenerator(form); form = parent(form))
    result.push_back(lastLetter(form));
  std::reverse(result.begin(), result.end());
  return result;
}

} // namespace excc
