#include "tools/lsp/Resolve.h"

namespace excc::lsp {
namespace {

using enum TokenKind;

/// The scopes of a function. Nodes are in postfix order, and are named by their indices.
class LocalScopes {
public:
  explicit LocalScopes(llvm::ArrayRef<Node> nodes) : nodes(nodes) {
    for (size_t node = 0; node < nodes.size(); ++node) {
      size_t start = node;
      for (uint32_t i = 0; i < nodes[node].operands; ++i)
        start = starts[start - 1];
      starts.push_back(start);
    }
  }

  /// The Bind that the name at `use` refers to, or null.
  const Node *binderOf(size_t use) const {
    for (size_t outer = use + 1; outer < nodes.size(); ++outer)
      if (starts[outer] <= use)
        for (const size_t pattern : patternsBefore(outer, use))
          if (const Node *bind = find(nodes.slice(starts[pattern]).take_front(size(pattern)), use))
            return bind;
    // The parameters stand before the block.
    return find(nodes.take_front(starts.back()), use);
  }

  /// The loop or block that the `break` or `continue` at `jump` names, or null.
  const Node *targetOf(size_t jump) const {
    for (size_t outer = jump + 1; outer < nodes.size(); ++outer) {
      const auto [form, operands, offset, label] = nodes[outer];
      if (starts[outer] <= jump && label == nodes[jump].data &&
          (form == Form::Loop || form == Form::While || form == Form::Labelled))
        return &nodes[outer];
    }
    return nullptr;
  }

private:
  size_t size(size_t node) const { return node + 1 - starts[node]; }

  /// From the last to the first.
  std::vector<size_t> operandsOf(size_t node) const {
    std::vector<size_t> operands;
    for (size_t end = node; end > starts[node]; end = starts[end - 1])
      operands.push_back(end - 1);
    return operands;
  }

  /// The patterns that `outer` brings into scope at `use`, the nearest first.
  std::vector<size_t> patternsBefore(size_t outer, size_t use) const {
    if (nodes[outer].form == Form::Clause)
      return {operandsOf(outer).back()};
    std::vector<size_t> patterns;
    if (nodes[outer].form == Form::Block)
      for (const size_t statement : operandsOf(outer))
        if (statement < use &&
            (nodes[statement].form == Form::Let || nodes[statement].form == Form::Var))
          patterns.push_back(operandsOf(statement).back());
    return patterns;
  }

  const Node *find(llvm::ArrayRef<Node> pattern, size_t use) const {
    const Node *bind = llvm::find_if(pattern, [&](const Node &node) {
      return node.form == Form::Bind && node.data == nodes[use].data;
    });
    return bind == pattern.end() ? nullptr : bind;
  }

  llvm::ArrayRef<Node> nodes;
  /// The first node of each node's subtree.
  std::vector<size_t> starts;
};

class Resolver {
public:
  Resolver(Document &document, const Declaration &owner, const Lexeme &word)
      : document(document), owner(owner), word(word) {}

  Reference resolve() {
    if (word.isKeyword())
      return {word, nullptr, std::nullopt};
    if (word.offset == owner.nameOffset)
      return {word, &owner, word.offset};
    if (word.is(Label))
      return local(word.offset);
    auto isHere = [&](const Node &node) {
      return node.offset == word.offset && node.data == word.data && holdsSymbol(node.form);
    };
    if (llvm::any_of(document.syntax.typeNodes, isHere))
      return declared(KwType);
    const Node *node = llvm::find_if(owner.body, isHere);
    return node == owner.body.end() ? local(std::nullopt) : resolve(*node);
  }

private:
  Reference resolve(const Node &node) {
    switch (node.form) {
    case Form::Bind:
      return local(node.offset);
    case Form::Name:
    case Form::Assign:
      if (owner.keyword == KwFn)
        return variable(node);
      return owner.keyword == KwException ? declared(KwException) : declared(KwOp, KwDef, KwFn);
    case Form::Call:
      return declared(KwOp, KwDef, KwFn);
    case Form::Subscript: {
      const Symbol builtin = (&node)[1].data;
      return declared(builtin == symbols::Tag || builtin == symbols::Untag ? KwException
                                                                           : KwLocation);
    }
    case Form::Reads:
    case Form::Writes:
      return declared(KwLocation);
    case Form::Throw:
    case Form::Throws:
    case Form::Clause:
    case Form::Alternative:
      return declared(KwException);
    case Form::Break:
    case Form::Continue:
      return label(node);
    default:
      return local(std::nullopt);
    }
  }

  Reference local(std::optional<Offset> target) const { return {word, nullptr, target}; }

  template <class... Keywords> Reference declared(Keywords... keywords) const {
    for (const Declaration *each : document.declarations)
      if (each->name == word.data && ((each->keyword == keywords) || ...))
        return {word, each, each->nameOffset};
    return local(std::nullopt);
  }

  Reference variable(const Node &use) const {
    const Node *bind = LocalScopes(owner.body).binderOf(&use - owner.body.data());
    return bind ? local(bind->offset) : declared(KwLocation);
  }

  Reference label(const Node &jump) {
    const Node *target = LocalScopes(owner.body).targetOf(&jump - owner.body.data());
    if (!target)
      return local(std::nullopt);
    // The node of a loop is at its keyword, which follows the label.
    std::optional<Offset> latest;
    Lexer lexer = document.lexerAt(owner.start);
    for (Lexeme token = lexer.next(); token.offset <= target->offset; token = lexer.next())
      if (token.is(Label))
        latest = token.offset;
    return local(latest);
  }

  Document &document;
  const Declaration &owner;
  Lexeme word;
};

} // namespace

std::optional<Reference> resolve(Document &document, Offset cursor) {
  const Declaration *owner = document.declarationAt(cursor);
  if (!owner)
    return std::nullopt;
  Lexer lexer = document.lexerAt(owner->start);
  for (Lexeme token = lexer.next(); token.offset <= cursor && !token.is(End); token = lexer.next())
    if (cursor <= token.end() && (token.isOneOf(Name, Label) || token.isKeyword()))
      return Resolver(document, *owner, token).resolve();
  return std::nullopt;
}

} // namespace excc::lsp
