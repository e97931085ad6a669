// The Cayley graph of a rewriting system, built on demand.
#pragma once

#include "passes/axioms/completion/Completion.h"

namespace excc {

/// Irreducible words applied to generators, numbered as they are met. The completion must not run
/// further while this is in use.
class NormalForms {
public:
  using Form = uint32_t;

  /// `alphabet` is the completion's, or extends it.
  NormalForms(const Completion &completion, const Alphabet &alphabet)
      : completion(completion), alphabet(alphabet) {}

  Form addGenerator(Type type);
  /// The normal form of `letter` applied to `form`.
  Form act(Form form, Letter letter);

  size_t size() const { return nodes.size(); }
  Type type(Form form) const { return nodes[form].type; }
  bool isGenerator(Form form) const { return nodes[form].parent == form; }
  /// Of any other form: the letter that runs last, and the form without it.
  Letter lastLetter(Form form) const { return nodes[form].letter; }
  Form parent(Form form) const { return nodes[form].parent; }
  Word word(Form form) const;

private:
  struct Node {
    Form parent;
    Letter letter;
    RuleIndex::State state;
    Type type;
  };

  const Completion &completion;
  const Alphabet &alphabet;
  std::vector<Node> nodes;
  llvm::DenseMap<std::pair<Form, Letter>, Form> actions;
};

} // namespace excc
