#include "kernel/Certificate.h"

#include "kernel/CertificateFormat.h"
#include "kernel/CertificateTable.h"
#include "kernel/Replay.h"
#include "kernel/RuleName.h"
#include "support/Error.h"
#include "support/Stack.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/CRC.h"

#include <charconv>

namespace excc {
namespace {

using certificate::NameSpace;
using certificate::wordFor;

/// Lines of words, and their checksum.
class Lines {
public:
  explicit Lines(llvm::raw_ostream &out) : out(out) {}

  void start(llvm::StringRef word) {
    if (word.size() > room())
      flush();
    if (word.size() > room())
      emit(word);
    else
      next = llvm::copy(word, next);
  }
  void add(llvm::StringRef word) {
    put(' ');
    start(word);
  }
  void add(uint32_t number) {
    constexpr size_t longest = 11;
    if (room() < longest)
      flush();
    *next++ = ' ';
    if (number < 10)
      *next++ = static_cast<char>('0' + number);
    else
      next = std::to_chars(next, next + longest - 1, number).ptr;
  }
  void end() { put('\n'); }
  template <class... Words> void line(llvm::StringRef first, Words... rest) {
    start(first);
    (add(rest), ...);
    end();
  }
  void finish() {
    flush();
    out << certificate::trailer(checksum);
  }

private:
  size_t room() const { return buffer.data() + buffer.size() - next; }
  void put(char character) {
    if (room() == 0)
      flush();
    *next++ = character;
  }
  void flush() {
    emit({buffer.data(), buffer.size() - room()});
    next = buffer.data();
  }
  void emit(llvm::StringRef bytes) {
    checksum = llvm::crc32(checksum, llvm::arrayRefFromStringRef(bytes));
    out << bytes;
  }

  llvm::raw_ostream &out;
  std::vector<char> buffer = std::vector<char>(1 << 16);
  char *next = buffer.data();
  uint32_t checksum = 0;
};

/// Hands out each name once.
class Names {
public:
  std::string claim(const std::string &wanted) {
    std::string name = wanted;
    // Entries do not move when the map grows.
    unsigned &uses = taken[wanted];
    if (uses++ > 0)
      for (name = wanted + "_" + std::to_string(uses); !taken.try_emplace(name, 1).second;)
        name = wanted + "_" + std::to_string(++uses);
    return name;
  }

private:
  llvm::StringMap<unsigned> taken;
};

class Writer {
public:
  Writer(llvm::raw_ostream &out, const Context &context, const Module &module);
  void claim(const Claim &claim);
  void finish() { lines.finish(); }

private:
  void signature(const Context &context);
  uint32_t type(Type type);
  void define(Term term);
  void writeTerm(Term term);
  void addOperands(Term term);
  uint32_t operation(const Operation *operation);
  void addName(const EffectName *name);
  template <class Declaration> const std::string &nameOf(const Declaration *declaration);
  void derive(Theorem theorem);
  void writeStep(Theorem step);
  uint32_t back(Term term) { return termCount + 1 - terms[term]; }
  uint32_t back(Theorem step) { return stepCount + 1 - steps[step]; }

  Lines lines;
  std::vector<std::pair<llvm::StringRef, RuleShape::Index>> rules;
  // Ids repeat among sibling contexts, so all is keyed by address.
  llvm::DenseMap<Type, uint32_t> types;
  llvm::DenseMap<const Operation *, uint32_t> operations;
  llvm::DenseMap<const void *, std::string> declaredNames;
  AddressTable<TermNode> terms;
  AddressTable<Derivation> steps;
  uint32_t termCount = 0;
  uint32_t stepCount = 0;
  Names termNames;
  Names theoremNames;
  /// A node, and whether its parts have been written.
  std::vector<std::pair<Term, bool>> pendingTerms;
  std::vector<std::pair<Theorem, bool>> pendingSteps;
};

Writer::Writer(llvm::raw_ostream &out, const Context &context, const Module &module) : lines(out) {
  for (unsigned rule = 0; rule < ruleCount; ++rule)
    rules.emplace_back(excc::nameOf(static_cast<Rule>(rule)),
                       shapeOf(static_cast<Rule>(rule)).index);
  lines.line((certificate::magic + llvm::Twine(certificate::version)).str());
  signature(context);
  // The file's own declarations keep their names, whatever is written first.
  for (const Operation *operation : module.operations)
    nameOf(operation);
  for (const Definition *definition : module.definitions)
    nameOf(definition);
  for (const auto &[label, equation, line] : module.axioms) {
    define(equation.lhs);
    define(equation.rhs);
    lines.start("given");
    lines.add(back(equation.lhs));
    lines.add(wordFor(equation.relation));
    lines.add(back(equation.rhs));
    lines.add(line);
    if (!label.empty())
      lines.add(label);
    lines.end();
  }
}

void Writer::signature(const Context &context) {
  const Signature &signature = context.signature();
  for (Type builtin : {context.emptyType(), context.unitType(), context.natType(),
                       context.foreignType(), context.worldType()})
    types.try_emplace(builtin, types.size());
  for (Type abstract : signature.abstractTypes) {
    types.try_emplace(abstract, types.size());
    lines.line("type", abstract->name);
  }
  for (const Exception *name : signature.exceptions)
    if (name != signature.foreign())
      lines.line("exception", name->name, type(name->type));
  for (const Location *name : signature.locations)
    if (name != signature.world())
      lines.line("location", name->name, type(name->type));
  lines.line("begin");
}

uint32_t Writer::type(Type type) {
  if (auto known = types.find(type); known != types.end())
    return known->second;
  const uint32_t left = withStack([&] { return this->type(type->left); });
  const uint32_t right = withStack([&] { return this->type(type->right); });
  lines.line(type->is(TypeKind::Product) ? "*" : "+", left, right);
  return types.try_emplace(type, types.size()).first->second;
}

template <class Declaration> const std::string &Writer::nameOf(const Declaration *declaration) {
  std::string &name = declaredNames[declaration];
  if (name.empty())
    name = termNames.claim(
        certificate::isDeclarable(declaration->name, NameSpace::Term) ? declaration->name : "f");
  return name;
}

void Writer::addName(const EffectName *name) {
  if (name->isWhole())
    lines.add("*");
  else
    lines.add(name->index);
}

/// The place of the operation's term.
uint32_t Writer::operation(const Operation *operation) {
  if (const uint32_t known = operations.lookup(operation))
    return known;
  const uint32_t source = type(operation->source);
  const uint32_t target = type(operation->target);
  lines.start(wordFor(Kind::Operation));
  lines.add(nameOf(operation));
  lines.add(source);
  lines.add(target);
  auto addEffect = [&](llvm::StringRef effect, const auto &names) {
    if (!names.empty())
      lines.add(effect);
    for (const EffectName *name : names)
      addName(name);
  };
  addEffect("throws", operation->throws);
  addEffect("reads", operation->reads);
  addEffect("writes", operation->writes);
  lines.end();
  return operations[operation] = ++termCount;
}

/// Writes `root` after its parts, unless it has been written.
void Writer::define(Term root) {
  auto want = [&](Term term) {
    if (terms[term] == 0)
      pendingTerms.emplace_back(term, false);
  };
  for (want(root); !pendingTerms.empty();) {
    const auto [term, ready] = pendingTerms.back();
    if (ready || terms[term] != 0) {
      pendingTerms.pop_back();
      if (ready)
        writeTerm(term);
      continue;
    }
    pendingTerms.back().second = true;
    if (term->is(Kind::Compose)) {
      want(term->outer());
      want(term->inner());
    } else if (term->is(Kind::Reference)) {
      want(term->definition()->body);
    } else {
      llvm::for_each(term->operands(), want);
    }
  }
}

void Writer::writeTerm(Term term) {
  const llvm::StringRef word = wordFor(term->kind);
  switch (term->kind) {
  case Kind::Compose:
    lines.line(word, back(term->outer()), back(term->inner()));
    break;
  case Kind::Operation:
    terms[term] = operation(term->operation());
    return;
  case Kind::Model: {
    const uint32_t place = operation(term->operation());
    lines.line(word, termCount + 1 - place);
    break;
  }
  case Kind::Id:
  case Kind::Terminal:
  case Kind::First:
  case Kind::Second:
  case Kind::Dist:
    lines.line(word, type(term->source));
    break;
  case Kind::Same:
    lines.line(word, type(term->source->left));
    break;
  case Kind::Initial:
  case Kind::Some:
  case Kind::Inl:
  case Kind::Inr:
    lines.line(word, type(term->target));
    break;
  case Kind::Throw:
    lines.line(word, term->exception()->index, type(term->target));
    break;
  case Kind::At:
    throw IllFormed("a proof may not hold a term with source lines");
  default:
    lines.start(word);
    addOperands(term);
    lines.end();
  }
  terms[term] = ++termCount;
}

void Writer::addOperands(Term term) {
  switch (term->kind) {
  case Kind::Number:
    return lines.add(term->number().get_str());
  case Kind::Arithmetic:
    return lines.add(spelling(term->arithmetic()));
  case Kind::Reference:
    lines.add(nameOf(term->definition()));
    return lines.add(back(term->definition()->body));
  case Kind::Tag:
  case Kind::Untag:
    return addName(term->exception());
  case Kind::Lookup:
  case Kind::Update:
    return addName(term->location());
  case Kind::Try:
    lines.add(back(term->body()));
    [[fallthrough]];
  case Kind::CatchCore:
    for (const auto &[name, handler] : term->clauses()) {
      addName(name);
      lines.add(back(handler));
    }
    return;
  default:
    for (Term operand : term->operands())
      lines.add(back(operand));
  }
}

void Writer::derive(Theorem theorem) {
  for (pendingSteps.emplace_back(theorem, false); !pendingSteps.empty();) {
    const auto [step, ready] = pendingSteps.back();
    if (ready || steps[step] != 0) {
      pendingSteps.pop_back();
      if (ready)
        writeStep(step);
      continue;
    }
    pendingSteps.back().second = true;
    for (Theorem premise : llvm::reverse(step->premises()))
      if (steps[premise] == 0)
        pendingSteps.emplace_back(premise, false);
  }
}

void Writer::writeStep(Theorem step) {
  for (Term argument : step->arguments())
    if (terms[argument] == 0)
      define(argument);
  const auto [word, index] = rules[static_cast<size_t>(step->rule)];
  lines.start(word);
  if (index == RuleShape::AxiomIndex || index == RuleShape::PremiseCount)
    lines.add(step->index);
  else if (index == RuleShape::RelationIndex)
    lines.add(wordFor(static_cast<Relation>(step->index)));
  for (Theorem premise : step->premises())
    lines.add(back(premise));
  for (Term argument : step->arguments())
    lines.add(back(argument));
  lines.end();
  steps[step] = ++stepCount;
}

void Writer::claim(const Claim &claim) {
  Theorem theorem = claim.theorem;
  derive(theorem);
  define(theorem->lhs);
  define(theorem->rhs);
  const bool readable = !claim.name.empty() && certificate::isPlainText(claim.name);
  lines.line(theorem->hypothetical ? "conditional" : "theorem", back(theorem), back(theorem->lhs),
             wordFor(theorem->relation), back(theorem->rhs),
             theoremNames.claim(readable ? claim.name : "unnamed"));
}

} // namespace

void writeCertificate(llvm::raw_ostream &out, const Context &context, const Module &module,
                      llvm::ArrayRef<Claim> claims) {
  Writer writer(out, context, module);
  for (const Claim &claim : claims)
    writer.claim(claim);
  writer.finish();
}

} // namespace excc
