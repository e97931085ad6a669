// Checks a parsed file's declarations, each after those that it needs.
#include "frontend/exc/Frontend.h"

#include "frontend/exc/Hierarchy.h"
#include "frontend/exc/TermBuilder.h"
#include "frontend/exc/fn/Function.h"
#include "support/Error.h"
#include "support/Limits.h"

namespace excc {
namespace {

using enum TokenKind;

NameSpace spaceOf(TokenKind keyword) {
  switch (keyword) {
  case KwType:
    return NameSpace::Type;
  case KwException:
    return NameSpace::Exception;
  case KwLocation:
    return NameSpace::Location;
  case KwAxiom:
  case KwCheck:
    return NameSpace::Label;
  default:
    return NameSpace::Term;
  }
}

class ModuleBuilder {
public:
  ModuleBuilder(Context &context, Syntax &syntax, Reporter &reporter, SourceDetail detail,
                InferredTypes *types)
      : context(context), reporter(reporter), scope(context, syntax, reporter), unifier(context),
        inference(scope, unifier), builder(scope, unifier), functions(scope, unifier),
        hierarchy(scope), progress(syntax.symbols.size(), Progress::Waiting), detail(detail) {
    scope.inferred = types;
  }

  Module build() {
    for (const Declaration &declaration : scope.syntax.declarations)
      if (declaration.name == symbols::None ||
          scope.claim(spaceOf(declaration.keyword), declaration) ||
          spaceOf(declaration.keyword) == NameSpace::Label)
        accepted.push_back(&declaration);
    forEach({KwType}, &ModuleBuilder::declareType);
    forEach({KwException, KwLocation}, &ModuleBuilder::declareEffectName);
    if (!closeSignature())
      return {};
    forEach({KwException}, &ModuleBuilder::declareParent);
    forEach({KwOp}, &ModuleBuilder::declareOperation);
    forEach({KwDef, KwFn}, &ModuleBuilder::defineWithDependencies);
    forEach({KwAxiom, KwCheck}, &ModuleBuilder::addStatement);
    return std::move(module);
  }

private:
  using Action = void (ModuleBuilder::*)(const Declaration &);
  enum class Progress : uint8_t { Waiting, Started, Done };
  /// A definition, and the nodes that are yet to be searched for the definitions that it needs.
  struct Visit {
    const Declaration *declaration;
    llvm::ArrayRef<Node> rest;
  };

  void forEach(std::initializer_list<TokenKind> keywords, Action action) {
    for (const Declaration *declaration : accepted)
      if (llvm::is_contained(keywords, declaration->keyword))
        attempt(action, *declaration);
  }

  void attempt(Action action, const Declaration &declaration) {
    try {
      (this->*action)(declaration);
    } catch (const LimitExceeded &error) {
      reporter.error(declaration.nameOffset, error.what());
    } catch (const InfiniteType &) {
      reporter.error(declaration.nameOffset,
                     "type mismatch: a type in this declaration would have to contain itself");
    }
  }

  uint32_t line(const Declaration &declaration) const { return reporter.lineOf(declaration.start); }

  void bindTerm(const Declaration &declaration, Term term) {
    scope.meaning(declaration.name).term = term;
    if (scope.inferred)
      scope.inferred->terms[declaration.nameOffset] = term;
  }

  void declareType(const Declaration &declaration) {
    scope.meaning(declaration.name).type = context.declareType(scope.text(declaration.name));
  }

  void declareEffectName(const Declaration &declaration) {
    Type type = declaration.keyword == KwException ? hierarchy.parameterOf(declaration)
                                                   : scope.type(declaration.type);
    if (!type)
      return;
    const llvm::StringRef name = scope.text(declaration.name);
    Scope::Meaning &meaning = scope.meaning(declaration.name);
    if (!type->inhabited)
      reporter.error(declaration.nameOffset, spelling(declaration.keyword) + " " + quote(name) +
                                                 " has the empty type '" + unifier.print(type) +
                                                 "', so the file has no model");
    else if (declaration.keyword == KwException)
      meaning.exception = context.declareException(name, type, line(declaration));
    else
      meaning.location = context.declareLocation(name, type, line(declaration));
  }

  void declareParent(const Declaration &declaration) {
    const Exception *child = scope.meaning(declaration.name).exception;
    if (child && !declaration.body.empty())
      context.extend(child, scope.meaning(declaration.body.front().data).exception);
  }

  bool closeSignature() {
    try {
      context.closeSignature();
    } catch (const LimitExceeded &error) {
      reporter.error(0,
                     llvm::Twine("with all exceptions or all locations together, ") + error.what());
      return false;
    }
    scope.meaning(scope.foreign()).exception = context.signature().foreign();
    return true;
  }

  bool addEffect(Operation &operation, const Node &effect) {
    const Signature &signature = context.signature();
    const bool isBare = effect.data == symbols::None;
    if (effect.form == Form::Throws)
      return operation.throws.emplace_back(isBare ? signature.anyException
                                                  : scope.exception(effect.data, effect.offset));
    auto &list = effect.form == Form::Reads ? operation.reads : operation.writes;
    return list.emplace_back(isBare ? signature.wholeState
                                    : scope.location(effect.data, effect.offset));
  }

  void declareOperation(const Declaration &declaration) {
    progress[declaration.name] = Progress::Done;
    Operation operation;
    operation.name = scope.text(declaration.name);
    operation.line = line(declaration);
    operation.source = scope.type(declaration.type);
    operation.target = scope.type(declaration.type + 1);
    bool isValid = operation.source && operation.target;
    for (const Node &effect : declaration.body)
      isValid = addEffect(operation, effect) && isValid;
    if (!isValid)
      return;
    if (operation.source->inhabited && !operation.target->inhabited && operation.throws.empty()) {
      reporter.error(declaration.nameOffset, quote(operation.name) +
                                                 " has no model: it cannot return a value of the " +
                                                 "empty type '" + unifier.print(operation.target) +
                                                 "', and cannot throw; add 'throws'");
      return;
    }
    if (operation.target == context.unitType() && !operation.throws.empty() &&
        operation.reads.empty() && operation.writes.empty())
      reporter.warning(declaration.nameOffset,
                       quote(operation.name) +
                           " gives no value and changes nothing, so it can only throw, and always "
                           "alike for one argument; if it does more, add 'writes'");
    module.operations.push_back(context.declareOperation(std::move(operation)));
    bindTerm(declaration, context.operation(module.operations.back()));
  }

  /// The next definition that `visit` names and that is not done. Reports cycles on the way.
  const Declaration *nextDependency(Visit &visit) {
    const Form use = visit.declaration->keyword == KwDef ? Form::Name : Form::Call;
    for (; !visit.rest.empty(); visit.rest = visit.rest.drop_front()) {
      const Node &node = visit.rest.front();
      if (node.form != use || progress[node.data] == Progress::Done)
        continue;
      const Declaration *used = scope.declaration(NameSpace::Term, node.data);
      if (!used)
        continue;
      if (progress[node.data] == Progress::Waiting)
        return used;
      reportCycle(used, node.offset);
    }
    return nullptr;
  }

  void reportCycle(const Declaration *start, Offset offset) {
    constexpr size_t shown = 8;
    const auto cycle = llvm::ArrayRef<Visit>(visits).drop_until(
        [&](const Visit &visit) { return visit.declaration == start; });
    std::string path;
    for (const Visit &visit : cycle.take_front(shown))
      path += scope.text(visit.declaration->name).str() + " -> ";
    reporter.error(offset, scope.quoted(start->name) + " reaches itself (" + path +
                               (cycle.size() > shown ? "... -> " : "") + scope.text(start->name) +
                               "); definitions may not be recursive");
  }

  void defineWithDependencies(const Declaration &root) {
    const Declaration *next = progress[root.name] == Progress::Waiting ? &root : nullptr;
    while (next || !visits.empty()) {
      if (next) {
        progress[next->name] = Progress::Started;
        visits.push_back({next, next->body});
      } else {
        const Declaration &ready = *visits.back().declaration;
        visits.pop_back();
        attempt(&ModuleBuilder::define, ready);
        progress[ready.name] = Progress::Done;
      }
      next = visits.empty() ? nullptr : nextDependency(visits.back());
    }
    if (Term reference = scope.meaning(root.name).term)
      module.definitions.push_back(reference->definition());
  }

  static void requireWithinLimit(Term term) {
    if (term->size > limits::termSize)
      throw LimitExceeded("written out, this term is past the limit of " +
                          std::to_string(limits::termSize) + " factors and forms");
  }

  llvm::SmallVector<Term, 2> checkTerms(const Declaration &declaration) {
    if (!inference.infer(declaration))
      return {};
    llvm::SmallVector<Term, 2> terms = builder.build(inference.steps());
    llvm::for_each(terms, requireWithinLimit);
    return terms;
  }

  void define(const Declaration &declaration) {
    Definition definition;
    if (declaration.keyword == KwFn)
      definition = functions.compile(declaration, detail);
    else if (const auto terms = checkTerms(declaration); !terms.empty())
      definition.body = terms.front();
    if (!definition.body)
      return;
    requireWithinLimit(definition.body);
    definition.name = scope.text(declaration.name);
    definition.line = line(declaration);
    bindTerm(declaration, context.reference(context.define(std::move(definition))));
  }

  void addStatement(const Declaration &declaration) {
    const auto sides = checkTerms(declaration);
    if (sides.empty())
      return;
    const Equation equation{sides[0], sides[1],
                            declaration.isWeak ? Relation::Weak : Relation::Strong};
    (declaration.keyword == KwAxiom ? module.axioms : module.checks)
        .push_back({scope.text(declaration.name).str(), equation, line(declaration)});
  }

  Context &context;
  Reporter &reporter;
  Scope scope;
  Unifier unifier;
  TermInference inference;
  TermBuilder builder;
  FunctionCompiler functions;
  Hierarchy hierarchy;
  std::vector<const Declaration *> accepted;
  std::vector<Progress> progress;
  SourceDetail detail;
  std::vector<Visit> visits;
  Module module;
};

Module readModule(Context &context, const Source &source, Reporter &reporter, unsigned threads,
                  SourceDetail detail, InferredTypes *types) {
  if (const auto &problem = source.problem()) {
    reporter.error(problem->offset, problem->message);
    return {};
  }
  Syntax syntax;
  syntax.text = source.text();
  parseSyntax(syntax, reporter, threads);
  return ModuleBuilder(context, syntax, reporter, detail, types).build();
}

} // namespace

ParseResult parseModule(Context &context, llvm::StringRef fileName, llvm::StringRef bytes,
                        unsigned threads, SourceDetail detail, InferredTypes *types) {
  ParseResult result;
  if (bytes.size() > limits::fileBytes) {
    Diagnostic &error = result.diagnostics.emplace_back();
    error.file = fileName;
    error.message =
        "the file is past the limit of " + std::to_string(limits::fileBytes >> 20) + " MiB";
    return result;
  }
  const Source source(bytes);
  Reporter reporter(fileName, source);
  try {
    Module module = readModule(context, source, reporter, threads, detail, types);
    if (!reporter.hasErrors())
      result.module = std::move(module);
  } catch (const TooManyErrors &) {
    // The reporter says so itself.
  }
  result.diagnostics = reporter.take();
  return result;
}

} // namespace excc
