#include "passes/reduce/EquationText.h"

#include "ir/Subterms.h"
#include "passes/prove/symbolic/Values.h"
#include "passes/reduce/PointfulEquation.h"
#include "passes/reduce/normal-forms/PurePath.h"
#include "support/Stack.h"

namespace excc {
namespace {

/// Writes conditionals as the copairs that they stand for, and leaves out identities.
class Tidier {
public:
  explicit Tidier(Context &context) : context(context) {}

  Term tidy(Term term) {
    if (!term->is(Kind::Compose) && !term->isForm())
      return term;
    if (Term known = tidied.lookup(term))
      return known;
    Term result = withStack([&] { return rebuild(term); });
    return tidied[term] = result;
  }

private:
  Term rebuild(Term term) {
    if (term->is(Kind::Compose))
      return path({term});
    if (term->is(Kind::If)) {
      Term tested = context.pair(context.id(term->source), tidy(term->condition()));
      Term dist = context.dist(tested->target);
      Term argument = context.first(dist->target->left);
      return context.compose(
          context.copair(path({argument, term->whenTrue()}), path({argument, term->whenFalse()})),
          dist, tested);
    }
    llvm::SmallVector<Term, 3> operands = term->operands();
    for (Term &operand : operands)
      operand = tidy(operand);
    return context.withOperands(term, operands);
  }

  /// `parts` are in the order in which they run.
  Term path(llvm::ArrayRef<Term> parts) {
    llvm::SmallVector<Term, 8> factors;
    for (Term part : parts)
      appendFactors(part, factors);
    Type source = parts.front()->source;
    llvm::SmallVector<Term, 8> kept;
    for (Term factor : factors) {
      if (factor->is(Kind::Terminal))
        kept.assign(source->is(TypeKind::Unit) ? 0 : 1, context.terminal(source));
      else if (!factor->is(Kind::Id) &&
               !(factor->source->isBool() && observerKind(factor) == Observer::IsLeft))
        kept.push_back(tidy(factor));
    }
    return context.path(source, kept);
  }

  Context &context;
  llvm::DenseMap<Term, Term> tidied;
};

bool isFunction(Term term) { return term->is(Kind::Reference) && term->definition()->located; }

bool holdsAny(const Equation &equation, bool (*isWanted)(Term)) {
  bool found = false;
  forEachSubterm({equation.lhs, equation.rhs}, [&](Term term) {
    found = found || isWanted(term);
    return !found;
  });
  return found;
}

/// Those of the function that a side runs first.
llvm::ArrayRef<std::string> parametersOf(const Equation &check) {
  for (Term side : {check.lhs, check.rhs}) {
    while (side->is(Kind::Compose))
      side = side->inner();
    if (isFunction(side))
      return side->definition()->parameters;
  }
  return {};
}

std::string asCheck(const Printer &printer, const Equation &equation) {
  constexpr size_t shortLine = 96;
  std::string text = printer.equation(equation);
  if (text.size() <= shortLine)
    return text;
  text = printer.declaration("", {"", equation});
  return llvm::StringRef(text).ltrim().drop_back().str();
}

} // namespace

std::vector<EquationText> printConsequences(Logic &logic, const Printer &printer,
                                            const Equation &check,
                                            const Consequences &consequences) {
  const Signature &signature = logic.context.signature();
  const bool namesFunction = holdsAny(check, isFunction);
  Tidier tidier(logic.context);
  std::vector<EquationText> texts;
  for (Theorem fact : consequences.pure) {
    // This throws before any time is spent on a term that is too large.
    requireUnfoldable(fact->lhs);
    requireUnfoldable(fact->rhs);
    const Equation tidied{tidier.tidy(fact->lhs), tidier.tidy(fact->rhs)};
    EquationText text{printer.term(tidied.lhs), printer.term(tidied.rhs), printArrow(fact->lhs),
                      ""};
    Type source = fact->lhs->source;
    if (!source->inhabited || (!namesFunction && !holdsAny(fact->equation(), [](Term term) {
          return term->is(Kind::If);
        }))) {
      text.whole = asCheck(printer, tidied);
    } else if (!consequences.values.empty()) {
      text.whole = printPointful(signature, consequences.values[texts.size()], parametersOf(check));
    } else {
      // The paper's derivations do not say whose value the source of an equation stands for.
      const bool isOnArgument =
          source == check.lhs->source && !check.lhs->usesState() && !check.rhs->usesState();
      Values values(logic, source);
      Term lhs = values.normalise(fact->lhs).value;
      text.whole =
          printPointful(signature, {lhs, values.normalise(fact->rhs).value},
                        isOnArgument ? parametersOf(check) : llvm::ArrayRef<std::string>());
    }
    texts.push_back(std::move(text));
  }
  return texts;
}

} // namespace excc
