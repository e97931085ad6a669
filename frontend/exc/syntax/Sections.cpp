// Parses a long file in sections, on several threads.
//
// A section ends before a line that looks like the start of a declaration. If that guess is wrong,
// as in a comment, the section has an error. From the first section with an error on, the file is
// parsed in one piece, so the result is the same for any number of threads.
#include "frontend/exc/syntax/Parser.h"

#include "support/Parallel.h"

namespace excc {
namespace {

/// The offset of each section, then the size of the text.
std::vector<Offset> sectionStarts(llvm::StringRef text) {
  constexpr size_t leastBytes = 128 << 10;
  std::vector<Offset> starts{0};
  for (size_t end = text.find('\n', leastBytes); end != llvm::StringRef::npos;) {
    const llvm::StringRef word = text.substr(end + 1, sizeof("check")).split(' ').first;
    const bool startsSection = word == "def" || word == "fn" || word == "check";
    if (startsSection)
      starts.push_back(static_cast<Offset>(end + 1));
    end = text.find('\n', end + (startsSection ? leastBytes : 1));
  }
  starts.push_back(static_cast<Offset>(text.size()));
  return starts;
}

/// Moves a section into the syntax of all that precedes it, where symbols and types have other
/// numbers.
class SectionJoiner {
public:
  SectionJoiner(Syntax &whole, const Syntax &section)
      : whole(whole), section(section), firstType(static_cast<TypeIndex>(whole.typeEnds.size())) {
    for (Symbol symbol = 0; symbol < section.symbols.size(); ++symbol)
      symbols.push_back(whole.symbols.intern(section.symbols.text(symbol)).symbol);
  }

  void join() {
    for (const uint32_t end : section.typeEnds)
      whole.typeEnds.push_back(static_cast<uint32_t>(whole.typeNodes.size()) + end);
    for (const Node &node : section.typeNodes)
      whole.typeNodes.push_back(renumbered(node));
    for (Declaration declaration : section.declarations) {
      Node *body = whole.arena.Allocate<Node>(declaration.body.size());
      llvm::transform(declaration.body, body, [&](const Node &node) { return renumbered(node); });
      declaration.body = {body, declaration.body.size()};
      declaration.name = symbols[declaration.name];
      declaration.type = renumbered(declaration.type);
      whole.declarations.push_back(declaration);
    }
  }

private:
  TypeIndex renumbered(TypeIndex type) const { return type == noType ? noType : firstType + type; }

  Node renumbered(Node node) const {
    if (holdsSymbol(node.form))
      node.data = symbols[node.data];
    else if (holdsType(node.form))
      node.data = renumbered(node.data);
    return node;
  }

  Syntax &whole;
  const Syntax &section;
  TypeIndex firstType;
  std::vector<Symbol> symbols;
};

struct SectionHasError {};

/// Gives the end of the sections that were taken.
Offset parseSections(Syntax &syntax, llvm::ArrayRef<Offset> starts, unsigned threads) {
  Offset done = 0;
  auto parse = [&, text = syntax.text](size_t index) {
    auto section = std::make_unique<Syntax>();
    section->text = text.take_front(starts[index + 1]);
    if (!tryToParseDeclarations(*section, starts[index]))
      throw SectionHasError();
    return section;
  };
  try {
    runInOrder(starts.size() - 1, threads, parse,
               [&](size_t index, const std::unique_ptr<Syntax> &section) {
                 SectionJoiner(syntax, *section).join();
                 done = starts[index + 1];
               });
  } catch (const SectionHasError &) {
    // The caller goes on from there, and reports it.
  }
  return done;
}

} // namespace

void parseSyntax(Syntax &syntax, Reporter &reporter, unsigned threads) {
  const std::vector<Offset> starts = sectionStarts(syntax.text);
  const Offset done =
      threads != 1 && starts.size() > 2 ? parseSections(syntax, starts, threads) : 0;
  parseDeclarations(syntax, done, reporter);
}

} // namespace excc
