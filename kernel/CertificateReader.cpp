// Reads a certificate line by line, handing each term to Context and each step to Kernel.
#include "kernel/Certificate.h"

#include "ir/Formula.h"
#include "kernel/CertificateEncoding.h"
#include "kernel/CertificateTrust.h"
#include "kernel/CertificateWords.h"
#include "kernel/Replay.h"
#include "kernel/RuleName.h"
#include "support/Error.h"
#include "support/Limits.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/CRC.h"
#include "llvm/Support/ConvertUTF.h"

#include <set>

namespace excc {
namespace {

using certificate::fail;
using certificate::NameSpace;
using certificate::quoted;
using certificate::wordFor;
using certificate::Words;

class Reader {
public:
  Reader(Certificate &result, bool isStrict);
  /// Any line between the first and the last.
  void read(llvm::StringRef line);
  /// The rule of the line being read, if it is a step.
  std::optional<Rule> currentRule;

private:
  void readSignature(llvm::StringRef word);
  void readBody(llvm::StringRef word);
  Term readTerm(Kind kind);
  Term readOperation();
  Term readNumber();
  Term readOperator();
  llvm::SmallVector<Clause, 4> readClauses();
  void readAxiom();
  void readStep(Rule rule);
  void testTrustedFact(llvm::ArrayRef<Term> guards);
  void readClaim(bool hypothetical);

  std::string newName(NameSpace space);
  Type type() { return numbered(types, "type"); }
  Term term() { return recent(terms, "term"); }
  const Exception *exception() {
    return words.take("*") ? signature.anyException : numbered(signature.exceptions, "exception");
  }
  const Location *location() {
    return words.take("*") ? signature.wholeState : numbered(signature.locations, "location");
  }
  Relation relation();
  Equation equation() {
    Term lhs = term();
    const Relation kind = relation();
    return {lhs, term(), kind};
  }
  template <class Item> Item numbered(const std::vector<Item> &items, const char *what) {
    const uint32_t index = words.number();
    if (index >= items.size())
      fail(llvm::Twine("there is no ") + what + " " + llvm::Twine(index));
    return items[index];
  }
  template <class Item> Item recent(const std::vector<Item> &items, const char *what) {
    const uint32_t distance = words.number();
    if (distance == 0 || distance > items.size())
      fail(llvm::Twine("there is no ") + what + " " + llvm::Twine(distance) + " back");
    return items[items.size() - distance];
  }

  Certificate &result;
  bool isStrict;
  Context &context;
  const Signature &signature;
  Words words;
  std::vector<Type> types;
  std::vector<Term> terms;
  llvm::StringMap<Rule> rules;
  llvm::StringMap<Kind> kinds;
  std::array<llvm::StringSet<>, static_cast<size_t>(NameSpace::Label) + 1> declared;
  llvm::StringSet<> claimed;
  std::set<std::vector<Term>> trusted;
};

Reader::Reader(Certificate &result, bool isStrict)
    : result(result), isStrict(isStrict), context(result.context),
      signature(context.signature()), types{context.emptyType(), context.unitType(),
                                            context.natType(), context.foreignType(),
                                            context.worldType()} {
  for (unsigned rule = 0; rule < ruleCount; ++rule)
    rules[nameOf(static_cast<Rule>(rule))] = static_cast<Rule>(rule);
  for (unsigned kind = 0; kind < static_cast<unsigned>(Kind::At); ++kind)
    kinds[wordFor(static_cast<Kind>(kind))] = static_cast<Kind>(kind);
}

void Reader::read(llvm::StringRef line) {
  words = Words(line);
  const llvm::StringRef word = words.first();
  if (word == "*" || word == "+") {
    Type left = type();
    types.push_back(word == "*" ? context.product(left, type()) : context.sum(left, type()));
  } else if (signature.anyException) {
    readBody(word);
  } else {
    readSignature(word);
  }
  if (!words.done())
    fail("the line goes on too long, with " + quoted(words.rest()));
  currentRule.reset();
}

void Reader::readSignature(llvm::StringRef word) {
  if (word == "type") {
    types.push_back(context.declareType(newName(NameSpace::Type)));
  } else if (word == "exception") {
    const std::string name = newName(NameSpace::Exception);
    context.declareException(name, type());
  } else if (word == "location") {
    const std::string name = newName(NameSpace::Location);
    context.declareLocation(name, type());
  } else if (word == "begin") {
    context.closeSignature();
  } else {
    fail("expected a type, an exception, a location or 'begin', found " + quoted(word));
  }
}

void Reader::readBody(llvm::StringRef word) {
  if (word == ".")
    terms.push_back(readTerm(Kind::Compose));
  else if (auto rule = rules.find(word); rule != rules.end())
    readStep(rule->second);
  else if (auto kind = kinds.find(word); kind != kinds.end())
    terms.push_back(readTerm(kind->second));
  else if (word == "given")
    readAxiom();
  else if (word == "theorem" || word == "conditional")
    readClaim(word == "conditional");
  else
    fail("there is no rule or form of term called " + quoted(word));
}

std::string Reader::newName(NameSpace space) {
  const llvm::StringRef name = words.word();
  if (const llvm::UTF8 *start = name.bytes_begin();
      !llvm::isLegalUTF8String(&start, name.bytes_end()))
    fail(quoted(name) + " is not UTF-8: the certificate seems to be saved in a legacy encoding");
  if (!certificate::isDeclarable(name, space))
    fail(quoted(name) + " is not a name that can be declared");
  if (!declared.at(static_cast<size_t>(space)).insert(name).second)
    fail(quoted(name) + " is declared twice");
  return name.str();
}

Relation Reader::relation() {
  const llvm::StringRef word = words.word();
  for (Relation known : {Relation::Strong, Relation::OnValues, Relation::OnResults, Relation::Weak})
    if (word == wordFor(known))
      return known;
  fail("expected a relation, found " + quoted(word));
}

Term Reader::readTerm(Kind kind) {
  auto binary = [&](Term (Context::*make)(Term, Term)) {
    Term one = term();
    return (context.*make)(one, term());
  };
  // clang-format off
  switch (kind) {
  case Kind::Compose:    return binary(&Context::compose);
  case Kind::TryCore:    return binary(&Context::tryCore);
  case Kind::Pair:       return binary(&Context::pair);
  case Kind::Copair:     return binary(&Context::copair);
  case Kind::Id:         return context.id(type());
  case Kind::Initial:    return context.initial(type());
  case Kind::Terminal:   return context.terminal(type());
  case Kind::Some:       return context.some(type());
  case Kind::First:      return context.first(type());
  case Kind::Second:     return context.second(type());
  case Kind::Inl:        return context.inl(type());
  case Kind::Inr:        return context.inr(type());
  case Kind::Dist:       return context.dist(type());
  case Kind::Same:       return context.equality(type());
  case Kind::Loop:       return context.loop(term());
  case Kind::Succ:       return context.succ();
  case Kind::Pred:       return context.pred();
  case Kind::Tag:        return context.tag(exception());
  case Kind::Untag:      return context.untag(exception());
  case Kind::Lookup:     return context.lookup(location());
  case Kind::Update:     return context.update(location());
  case Kind::CatchCore:  return context.catchCore(readClauses());
  case Kind::Number:     return readNumber();
  case Kind::Arithmetic: return readOperator();
  case Kind::Operation:  return readOperation();
  // clang-format on
  case Kind::Reference: {
    Definition definition;
    definition.name = newName(NameSpace::Term);
    definition.body = term();
    return context.reference(result.module.definitions.emplace_back(context.define(definition)));
  }
  case Kind::Throw: {
    const Exception *name = exception();
    return context.throwing(name, type());
  }
  case Kind::Try: {
    Term body = term();
    return context.tryCatch(body, readClauses());
  }
  case Kind::Model: {
    Term call = term();
    if (!call->is(Kind::Operation))
      fail("only an operation has a model");
    return context.model(call->operation());
  }
  case Kind::If: {
    const std::array parts{term(), term(), term()};
    return context.ifThenElse(parts[0], parts[1], parts[2]);
  }
  case Kind::At:
    break;
  }
  fail("a certificate may not hold this form of term");
}

Term Reader::readOperation() {
  Operation operation;
  operation.name = newName(NameSpace::Term);
  operation.source = type();
  operation.target = type();
  auto readEffect = [&](llvm::StringRef effect, auto &names, auto readName) {
    if (words.take(effect))
      do
        names.push_back((this->*readName)());
      while (!words.done() && words.peek() != "reads" && words.peek() != "writes");
  };
  readEffect("throws", operation.throws, &Reader::exception);
  readEffect("reads", operation.reads, &Reader::location);
  readEffect("writes", operation.writes, &Reader::location);
  return context.operation(
      result.module.operations.emplace_back(context.declareOperation(std::move(operation))));
}

Term Reader::readNumber() {
  // A digit is more than three bits, so any number that the kernel can compute fits.
  constexpr size_t mostDigits = limits::numberBits / 3;
  const llvm::StringRef digits = words.word();
  if (digits.empty() || !llvm::all_of(digits, llvm::isDigit))
    fail("expected a number, found " + quoted(digits));
  if (digits.size() > mostDigits)
    throw LimitExceeded("a number is past the limit of " + std::to_string(mostDigits) + " digits");
  return context.number(Natural(digits.str(), 10));
}

Term Reader::readOperator() {
  const llvm::StringRef word = words.word();
  for (unsigned op = 0; op < operatorCount; ++op)
    if (word == spelling(static_cast<Operator>(op)))
      return context.arithmetic(static_cast<Operator>(op));
  fail("expected an operator, found " + quoted(word));
}

llvm::SmallVector<Clause, 4> Reader::readClauses() {
  llvm::SmallVector<Clause, 4> clauses;
  while (!words.done())
    clauses.push_back({exception(), term()});
  return clauses;
}

void Reader::readAxiom() {
  if (result.kernel)
    fail("an axiom must be given before the first step");
  Statement axiom;
  axiom.equation = equation();
  if (!certificate::hasSourceSpelling(axiom.equation.relation))
    fail("an axiom must be stated with '===' or '~'");
  axiom.line = words.number();
  if (!words.done())
    axiom.label = newName(NameSpace::Label);
  result.module.axioms.push_back(std::move(axiom));
}

void Reader::readStep(Rule rule) {
  currentRule = rule;
  const RuleShape shape = shapeOf(rule);
  uint32_t index = 0;
  if (shape.index != RuleShape::NoIndex)
    index = shape.index == RuleShape::RelationIndex ? static_cast<uint32_t>(relation())
                                                    : words.number();
  auto wants = [&](uint8_t count, size_t have) {
    return count == RuleShape::many ? !words.done() : have < count;
  };
  llvm::SmallVector<Theorem, 4> premises;
  while (shape.index == RuleShape::PremiseCount ? premises.size() < index
                                                : wants(shape.premises, premises.size()))
    premises.push_back(recent(result.steps, "step"));
  llvm::SmallVector<Term, 4> arguments;
  while (wants(shape.arguments, arguments.size()))
    arguments.push_back(term());
  if (!words.done())
    fail("the rule does not take " + quoted(words.rest()));
  if (!result.kernel)
    result.kernel.emplace(context, result.module.axioms);
  Theorem step = replay(*result.kernel, rule, premises, arguments, index);
  if (rule == Rule::Trust)
    testTrustedFact(arguments);
  result.steps.push_back(step);
}

void Reader::testTrustedFact(llvm::ArrayRef<Term> guards) {
  if (!trusted.insert(guards.vec()).second)
    return;
  ++result.trustedFacts;
  if (const std::optional<std::string> numbers = certificate::falsifyTrustedFact(guards))
    fail("the fact '" + printTrustedFact(guards) + "' is false" +
         (numbers->empty() ? "" : " for " + *numbers));
  if (isStrict)
    fail("the fact '" + printTrustedFact(guards) + "' is taken on trust, which --strict forbids");
}

void Reader::readClaim(bool hypothetical) {
  Theorem theorem = recent(result.steps, "step");
  const Equation stated = equation();
  const llvm::StringRef name = words.rest();
  if (name.empty() || !certificate::isPlainText(name))
    fail(quoted(name) + " is not a name that a theorem can have");
  if (!claimed.insert(name).second)
    fail("two theorems are called " + quoted(name));
  if (theorem->equation() != stated)
    fail(quoted(name) + " states an equation other than the one derived");
  if (!theorem->guards().empty())
    fail(quoted(name) + " is derived only under guards");
  if (theorem->hypothetical != hypothetical)
    fail(quoted(name) + (hypothetical ? " is stated as conditional, but assumes nothing"
                                      : " is stated outright, but rests on an assumption"));
  result.claims.push_back({name.str(), theorem});
}

unsigned readVersion(llvm::StringRef line) {
  unsigned version = 0;
  if (!line.consume_front(certificate::magic))
    fail("this is not an excc certificate");
  if (line.getAsInteger(10, version) || version == 0 || line != std::to_string(version))
    fail("there is no version " + quoted(line) + " of the format");
  if (version <= certificate::version)
    return version;
  fail("this certificate is of version " + llvm::Twine(version) +
       ", and this excc-check reads up to version " + llvm::Twine(certificate::version) +
       "; use a later one");
}

uint32_t checksumOf(llvm::StringRef bytes) {
  // llvm::crc32 may hand the length to zlib as 32 bits.
  constexpr size_t chunk = 1 << 30;
  uint32_t checksum = 0;
  for (; !bytes.empty(); bytes = bytes.substr(chunk))
    checksum = llvm::crc32(checksum, llvm::arrayRefFromStringRef(bytes.take_front(chunk)));
  return checksum;
}

bool endsInItsChecksum(llvm::StringRef bytes) {
  // With no line before it, npos + 1 is 0.
  const size_t lastLine = bytes.drop_back(bytes.empty() ? 0 : 1).rfind('\n') + 1;
  return bytes.substr(lastLine) == certificate::trailer(checksumOf(bytes.take_front(lastLine)));
}

} // namespace

Certificate::Certificate(llvm::StringRef bytes, llvm::function_ref<void()> poll, bool isStrict) {
  std::string converted;
  bytes = certificate::asWritten(bytes, converted);
  const bool intact = endsInItsChecksum(bytes);
  Reader reader(*this, isStrict);
  uint64_t lineNumber = 1;
  auto rejection = [&](const std::string &problem) {
    if (!reader.currentRule)
      return Rejection(problem, lineNumber, 0);
    return Rejection("step " + std::to_string(steps.size() + 1) + " (" +
                         nameOf(*reader.currentRule).str() + ") fails: " + problem,
                     lineNumber, steps.size() + 1);
  };
  // A damaged certificate is replayed too, since the step that fails tells where the damage is.
  try {
    version = readVersion(bytes.split('\n').first);
    for (llvm::StringRef rest = bytes.split('\n').second;;) {
      // One line that is tested on many numbers takes as long as many others.
      if ((++lineNumber % 256 == 0 || (!steps.empty() && steps.back()->rule == Rule::Trust)) &&
          poll)
        poll();
      llvm::StringRef line;
      std::tie(line, rest) = rest.split('\n');
      if (line.take_front(4) != "end " && rest.empty())
        fail("the certificate is cut short, after step " + llvm::Twine(steps.size()));
      if (line.take_front(4) != "end ")
        reader.read(line);
      else if (!rest.empty())
        fail("the certificate goes on after its last line");
      else if (!intact)
        fail("the checksum does not match: the certificate was changed after it was written");
      else if (!context.signature().anyException)
        fail("the certificate has no 'begin'");
      else if (isStrict && claims.empty())
        fail("the certificate has no theorem, which --strict forbids");
      else
        return;
    }
  } catch (const IllFormed &problem) {
    throw rejection(problem.what());
  } catch (const Refusal &problem) {
    throw rejection(problem.what());
  } catch (const LimitExceeded &problem) {
    if (intact)
      throw;
    throw rejection(std::string("the certificate is damaged, and ") + problem.what());
  }
}

} // namespace excc
