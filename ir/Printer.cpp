// Declarations and files. PrintTerm.cpp has types and terms.
#include "ir/Printer.h"

#include "ir/Prefetch.h"
#include "ir/PrintTerm.h"
#include "support/Error.h"
#include "support/Limits.h"
#include "support/Parallel.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

#include <array>

namespace excc {
namespace {

void requireWritable(Term term, llvm::StringRef name = "") {
  if (term->size > limits::termSize)
    throw LimitExceeded((name.empty() ? "a term" : "'" + name.str() + "'") +
                        ", written out, is past the limit of " + std::to_string(limits::termSize) +
                        " factors");
}

uint32_t shadowBit(llvm::StringRef name) {
  auto bit = [](Kind kind) { return 1U << static_cast<unsigned>(kind); };
  return llvm::StringSwitch<uint32_t>(name)
      .Case("tag", bit(Kind::Tag))
      .Case("untag", bit(Kind::Untag))
      .Case("lookup", bit(Kind::Lookup))
      .Case("update", bit(Kind::Update))
      .Default(0);
}

template <class Name>
void writeEffect(Layout &layout, llvm::StringRef word, const std::vector<const Name *> &names) {
  if (names.empty())
    return;
  layout.chunk(0, " ", [&] {
    layout.add(word);
    if (names.front()->isWhole())
      return;
    for (const Name *name : names) {
      layout.chunk(1, " ", [&] { layout.add(name->name); });
      layout.add(name == names.back() ? "" : ",");
    }
  });
}

std::vector<const Location *> onlyRead(const Operation &operation) {
  std::vector<const Location *> result;
  std::set_difference(operation.reads.begin(), operation.reads.end(), operation.writes.begin(),
                      operation.writes.end(), std::back_inserter(result),
                      [](const Location *a, const Location *b) { return a->index < b->index; });
  return result;
}

/// Without the names that a `throws` list implies by holding their parents.
std::vector<const Exception *> outermostThrown(const Operation &operation) {
  auto isListed = [&](const Exception *name) {
    return name && std::binary_search(
                       operation.throws.begin(), operation.throws.end(), name,
                       [](const Exception *a, const Exception *b) { return a->index < b->index; });
  };
  std::vector<const Exception *> result;
  llvm::copy_if(operation.throws, std::back_inserter(result),
                [&](const Exception *name) { return !isListed(name->parent); });
  return result;
}

std::string decorationComment(Term term) {
  llvm::SmallVector<llvm::StringRef, 3> words;
  if (term->usesExceptions() || term->isPure())
    words.push_back(spelling(term->exceptions));
  if (term->usesState())
    words.push_back(spelling(term->state));
  if (term->loops)
    words.push_back("loops");
  return "  // " + llvm::join(words, ", ");
}

/// Writes lines in groups, with an empty line between groups.
class FileWriter {
public:
  FileWriter(llvm::raw_ostream &out, unsigned threads) : out(out), threads(threads) {}

  template <class Range, class Print> void group(const Range &items, const Print &print) {
    if (written > 0 && !items.empty())
      out << '\n';
    auto line = [&](size_t index) { return print(items[index]) + '\n'; };
    auto write = [&](const std::string &text) {
      written += text.size();
      requireOutputFits(written);
      out << text;
    };
    // Jobs run ahead of the limit on output, so each leaves what is past its share to the writer.
    constexpr size_t itemsInAJob = 256;
    constexpr size_t bytesInAJob = 256 << 10;
    auto endOf = [&](size_t job) {
      return std::min<size_t>(items.size(), (job + 1) * itemsInAJob);
    };
    runInOrder(
        llvm::divideCeil(items.size(), itemsInAJob), threads,
        [&](size_t job) {
          std::string text;
          size_t next = job * itemsInAJob;
          for (; next < endOf(job) && text.size() < bytesInAJob; ++next)
            text += line(next);
          return std::pair{std::move(text), next};
        },
        [&](size_t job, const std::pair<std::string, size_t> &done) {
          write(done.first);
          for (size_t next = done.second; next < endOf(job); ++next)
            write(line(next));
        });
  }

private:
  llvm::raw_ostream &out;
  unsigned threads;
  uint64_t written = 0;
};

} // namespace

void requireOutputFits(uint64_t bytes) {
  if (bytes > limits::outputBytes)
    throw LimitExceeded("the output grows past the limit of " +
                        std::to_string(limits::outputBytes >> 20) + " MiB");
}

void requireWritable(const Module &module) {
  constexpr uint64_t leastBytesPerFactor = 3;
  uint64_t factors = 0;
  auto count = [&](Term term, llvm::StringRef name) {
    requireWritable(term, name);
    factors += term->size;
  };
  for (const Definition *definition : module.definitions)
    count(definition->body, definition->name);
  for (const auto *statements : {&module.axioms, &module.checks}) {
    for (const Statement &statement : *statements) {
      count(statement.equation.lhs, statement.label);
      count(statement.equation.rhs, statement.label);
    }
  }
  requireOutputFits(factors * leastBytesPerFactor);
}

std::string printType(Type type) {
  std::string text;
  appendType(text, type);
  return text;
}

std::string printArrow(Term term) {
  std::string text;
  appendArrow(text, term);
  return text;
}

llvm::StringRef spelling(ExceptionDecoration decoration) {
  return std::array{"pure", "propagator", "catcher"}.at(static_cast<size_t>(decoration));
}

llvm::StringRef spelling(StateDecoration decoration) {
  return std::array{"pure", "accessor", "modifier"}.at(static_cast<size_t>(decoration));
}

llvm::StringRef spelling(Relation relation) {
  return std::array{"~", "~e", "~s", "==="}.at(static_cast<size_t>(relation));
}

Printer::Printer(const Context &context, const Module &module) : context(context), module(module) {
  const Signature &signature = context.signature();
  if (signature.declaredExceptions().size() == 1)
    shortForms.soleException = signature.exceptions.front();
  if (signature.declaredLocations().size() == 1)
    shortForms.soleLocation = signature.locations.front();
  for (const Operation *operation : module.operations)
    shortForms.shadowed |= shadowBit(operation->name);
  for (const Definition *definition : module.definitions)
    shortForms.shadowed |= shadowBit(definition->name);
}

std::string Printer::term(Term term) const {
  requireWritable(term);
  Layout layout;
  TermWriter(layout, shortForms, findAnnotations(term)).write(term, 0);
  return std::move(layout.flat());
}

std::string Printer::plain(Term term) const {
  requireWritable(term);
  Layout layout;
  TermWriter(layout, shortForms, Annotations()).write(term, 0);
  return std::move(layout.flat());
}

std::string Printer::equation(const Equation &equation) const {
  requireWritable(equation.lhs);
  requireWritable(equation.rhs);
  Layout layout;
  TermWriter(layout, shortForms, findAnnotations(equation)).write(equation);
  return std::move(layout.flat());
}

std::string Printer::declaration(const Exception &exception) const {
  if (exception.parent)
    return "exception " + exception.name + " extends " + exception.parent->name + ";";
  if (exception.type->is(TypeKind::Unit))
    return "exception " + exception.name + ";";
  return "exception " + exception.name + " : " + printType(exception.type) + ";";
}

std::string Printer::declaration(const Location &location) const {
  return "location " + location.name + " : " + printType(location.type) + ";";
}

std::string Printer::declaration(const Operation &operation) const {
  Layout layout;
  layout.add("op " + operation.name + " : " + printType(operation.source) + " -> " +
             printType(operation.target));
  writeEffect(layout, "reads", onlyRead(operation));
  writeEffect(layout, "writes", operation.writes);
  writeEffect(layout, "throws", outermostThrown(operation));
  layout.add(";");
  return std::move(layout).wrapped();
}

std::string Printer::declaration(const Definition &definition) const {
  Term body = definition.body;
  requireWritable(body, definition.name);
  Layout layout;
  layout.add("def ");
  layout.add(definition.name);
  layout.add(" : ");
  appendArrow(layout.flat(), body);
  layout.add(" =");
  layout.chunk(0, " ",
               [&] { TermWriter(layout, shortForms, findAnnotations(body)).write(body, 0); });
  layout.add(";");
  return std::move(layout).wrapped();
}

std::string Printer::declaration(llvm::StringRef keyword, const Statement &statement) const {
  const Equation &equation = statement.equation;
  requireWritable(equation.lhs, statement.label);
  requireWritable(equation.rhs, statement.label);
  Layout layout;
  layout.add(keyword);
  if (!statement.label.empty())
    layout.add(" " + statement.label + ":");
  layout.chunk(0, " ",
               [&] { TermWriter(layout, shortForms, findAnnotations(equation)).write(equation); });
  layout.add(";");
  return std::move(layout).wrapped();
}

void Printer::file(llvm::raw_ostream &out, bool withDecorations, unsigned threads) const {
  requireWritable(module);
  const Signature &signature = context.signature();
  auto declared = [&](const auto *item) { return declaration(*item); };
  FileWriter writer(out, threads);
  writer.group(signature.abstractTypes, [](Type type) { return "type " + type->name.str() + ";"; });
  writer.group(signature.declaredExceptions(), declared);
  writer.group(signature.declaredLocations(), declared);
  writer.group(module.operations, declared);
  writer.group(module.definitions, [&](const Definition *const &definition) {
    prefetchAhead(module.definitions, &definition - module.definitions.data());
    std::string text = declaration(*definition);
    if (withDecorations)
      text += decorationComment(definition->body);
    return text;
  });
  writer.group(module.axioms, [&](const Statement &axiom) { return declaration("axiom", axiom); });
  writer.group(module.checks, [&](const Statement &check) { return declaration("check", check); });
}

} // namespace excc
