#include "passes/reduce/PointfulEquation.h"

#include "ir/Binding.h"
#include "ir/Packing.h"
#include "ir/PrintLayout.h"
#include "ir/SharedParts.h"
#include "passes/prove/symbolic/Values.h"
#include "support/Stack.h"

#include "llvm/ADT/StringSet.h"

#include <cassert>

namespace excc {
namespace {

bool isTruth(Term value, bool truth) {
  return value->target->isBool() && endsIn(value, truth ? Kind::Inl : Kind::Inr);
}

bool isNegation(Term value) {
  return value->is(Kind::If) && isTruth(value->whenTrue(), false) &&
         isTruth(value->whenFalse(), true);
}

/// `value` without what only turns a Bool into itself.
Term withoutRetests(Term value) {
  while (true) {
    if (value->is(Kind::If) && isTruth(value->whenTrue(), true) &&
        isTruth(value->whenFalse(), false))
      value = value->condition();
    else if (value->is(Kind::Compose) && value->inner()->target->isBool() &&
             observerKind(value->outer()) == Observer::IsLeft)
      value = value->inner();
    else
      return value;
  }
}

class PointfulPrinter {
public:
  PointfulPrinter(const Signature &signature, const ValueEquation &equation,
                  llvm::ArrayRef<std::string> parameters)
      : signature(signature), equation(equation) {
    for (const Location *name : signature.locations)
      taken.insert(name->name);
    for (const std::string &name : parameters)
      arguments.push_back(fresh(name));
    if (equation.isOnExceptions || arguments.empty())
      arguments = {fresh(equation.isOnExceptions ? "incoming" : "x")};
    for (Term side : {equation.lhs, equation.rhs})
      shared.add(withoutRetests(side), [&](Term value) { return partsOf(value); });
  }

  std::string print() {
    write(equation.lhs, Binding::Conditional);
    layout.chunk(0, " === ", [&] { write(equation.rhs, Binding::Conditional); });
    std::string text = std::exchange(layout, {}).wrapped();
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows.
    for (size_t next = 0; next < named.size(); ++next) {
      layout.add("  where " + shortNames[named[next]] + " = ");
      spell(named[next], Binding::Conditional);
      text += "\n" + std::exchange(layout, {}).wrapped();
    }
    return text;
  }

private:
  static constexpr unsigned large = 24;

  /// A part of the input: some of the arguments, some of the locations, or both whole.
  struct Variables {
    llvm::ArrayRef<std::string> arguments;
    llvm::ArrayRef<const Location *> locations;
  };

  std::string fresh(std::string name) {
    while (!taken.insert(name).second)
      name += '\'';
    return name;
  }

  /// The values that are written within `value`.
  llvm::SmallVector<Term, 3> partsOf(Term value) const {
    llvm::SmallVector<Term, 3> parts;
    if (!variablesAt(value))
      parts = value->is(Kind::Compose) ? decltype(parts){value->inner()} : value->operands();
    llvm::transform(parts, parts.begin(), withoutRetests);
    return parts;
  }

  std::optional<Variables> variablesAt(Term value) const {
    if (value->is(Kind::Id))
      return equation.hasState ? Variables{arguments, signature.locations}
                               : Variables{arguments, {}};
    if (!endsIn(value, Kind::First) && !endsIn(value, Kind::Second))
      return std::nullopt;
    const std::optional<Variables> whole = withStack([&] { return variablesAt(value->inner()); });
    if (!whole || whole->arguments.size() + whole->locations.size() == 1)
      return std::nullopt;
    const bool onLeft = endsIn(value, Kind::First);
    if (whole->arguments.empty())
      return Variables{{}, halfOf(whole->locations, onLeft)};
    if (whole->locations.empty())
      return Variables{onLeft ? whole->arguments.take_front() : whole->arguments.drop_front(), {}};
    return onLeft ? Variables{whole->arguments, {}} : Variables{{}, whole->locations};
  }

  void writeVariables(const Variables &variables, bool isEnclosed) {
    std::vector<std::string> names = variables.arguments.vec();
    for (const Location *name : variables.locations)
      names.push_back(name->name);
    const bool encloses = names.size() > 1 && !isEnclosed;
    layout.add(encloses ? "(" : "");
    layout.add(names.front());
    for (const std::string &name : llvm::drop_begin(names)) {
      layout.add(",");
      chunk(" ", [&] { layout.add(name); });
    }
    layout.add(encloses ? ")" : "");
  }

  template <class Write> void chunk(llvm::StringRef lead, const Write &write) {
    layout.chunk(depth++, lead, write);
    --depth;
  }

  bool isNamed(Term value) {
    if (shared.needsName(value) && shortNames.count(value) == 0) {
      named.push_back(value);
      shortNames[value] = fresh("t" + std::to_string(named.size()));
    }
    return shared.needsName(value);
  }

  void write(Term value, Binding least) {
    value = withoutRetests(value);
    if (isNamed(value))
      layout.add(shortNames[value]);
    else
      withStack([&] { spell(value, least); });
  }

  /// `head(a, b)`
  void writeCall(llvm::StringRef head, Term argument) {
    layout.add(head);
    layout.add("(");
    for (; argument->is(Kind::Pair) && !isNamed(argument); argument = argument->right()) {
      chunk("", [&] { write(argument->left(), Binding::Conditional); });
      layout.add(",");
      layout.chunk(depth, " ", [] {});
    }
    if (const std::optional<Variables> variables = variablesAt(argument);
        variables && !argument->target->is(TypeKind::Unit))
      writeVariables(*variables, /*isEnclosed=*/true);
    else if (!argument->target->is(TypeKind::Unit) || head.empty())
      chunk("", [&] { write(argument, Binding::Conditional); });
    layout.add(")");
  }

  template <class Write> void enclosed(Binding own, Binding least, const Write &write) {
    layout.add(own < least ? "(" : "");
    write();
    layout.add(own < least ? ")" : "");
  }

  void writeInfix(Term left, Operator op, Term right, Binding least) {
    const Binding own = bindingOf(op);
    enclosed(own, least, [&] {
      write(left, isComparison(op) ? tighter(own) : own);
      chunk(" " + spelling(op).str() + " ", [&] { write(right, tighter(own)); });
    });
  }

  void writeTest(Term test, bool outcome, Binding least) {
    test = withoutRetests(test);
    if (outcome)
      return write(test, least);
    if (!isNamed(test) && endsIn(test, Kind::Arithmetic) && test->inner()->is(Kind::Pair))
      return writeInfix(test->inner()->left(), opposite(test->outer()->arithmetic()),
                        test->inner()->right(), least);
    layout.add("!");
    write(test, Binding::Atom);
  }

  void spellConditional(Term value, Binding least) {
    Term test = value->condition();
    if (isNegation(value))
      return writeTest(test, false, least);
    for (const bool branch : {true, false}) {
      Term constant = branch ? value->whenTrue() : value->whenFalse();
      if (!isTruth(constant, true) && !isTruth(constant, false))
        continue;
      const bool isOr = isTruth(constant, true);
      const Binding own = isOr ? Binding::Or : Binding::And;
      return enclosed(own, least, [&] {
        writeTest(test, branch == isOr, own);
        chunk(isOr ? " || " : " && ",
              [&] { write(branch ? value->whenFalse() : value->whenTrue(), own); });
      });
    }
    Term then = value->whenTrue();
    Term otherwise = value->whenFalse();
    for (test = withoutRetests(test); isNegation(test); test = withoutRetests(test->condition()))
      std::swap(then, otherwise);
    otherwise = withoutRetests(otherwise);
    enclosed(Binding::Conditional, least, [&] {
      layout.add("if ");
      chunk("", [&] { write(test, Binding::Or); });
      chunk(" { ", [&] { write(then, Binding::Conditional); });
      layout.add(" }");
      if (otherwise->is(Kind::If) && !otherwise->target->isBool() && !isNamed(otherwise))
        return layout.chunk(depth, " else ", [&] { write(otherwise, Binding::Conditional); });
      chunk(" else { ", [&] { write(otherwise, Binding::Conditional); });
      layout.add(" }");
    });
  }

  /// False unless it is plain which of `names` this packs.
  bool spellThrow(Term packed) {
    llvm::ArrayRef<const Exception *> names = signature.exceptions;
    for (; names.size() > 1 && isInjection(packed); packed = packed->inner())
      names = halfOf(names, endsIn(packed, Kind::Inl));
    if (names.size() > 1)
      return false;
    if (packed->target->is(TypeKind::Unit))
      layout.add("throw " + names.front()->name);
    else
      writeCall("throw " + names.front()->name, packed);
    return true;
  }

  /// The outcome of a side that can throw is its value, or a packed exception.
  void spellInjection(Term value, Binding least) {
    const bool onLeft = endsIn(value, Kind::Inl);
    Type any = signature.anyException->type;
    if (value->target->isBool())
      return layout.add(onLeft ? "true" : "false");
    if (value->target == any && spellThrow(value))
      return;
    if (value->target->right != any)
      return writeCall(onLeft ? "inl" : "inr", value->inner());
    if (onLeft || value->inner()->is(Kind::If))
      write(value->inner(), least);
    else if (!spellThrow(value->inner()))
      writeCall("throw ", value->inner());
  }

  void spell(Term value, Binding least) {
    if (value->target->is(TypeKind::Unit))
      return layout.add("()");
    if (const std::optional<Variables> variables = variablesAt(value))
      return writeVariables(*variables, /*isEnclosed=*/false);
    if (value->is(Kind::If))
      return spellConditional(value, least);
    if (value->is(Kind::Pair)) {
      layout.add("(");
      write(value->left(), Binding::Conditional);
      layout.add(",");
      chunk(" ", [&] { write(value->right(), Binding::Conditional); });
      return layout.add(")");
    }
    Term function = value->outer();
    Term argument = value->inner();
    if (isInjection(value))
      return spellInjection(value, least);
    if (function->is(Kind::Number))
      return layout.add(function->number().get_str());
    if (function->is(Kind::Some))
      return layout.add("some");
    if (function->is(Kind::Arithmetic) && argument->is(Kind::Pair))
      return writeInfix(argument->left(), function->arithmetic(), argument->right(), least);
    writeCall(nameOfFunction(function), argument);
  }

  static std::string nameOfFunction(Term function) {
    switch (function->kind) {
    case Kind::Operation:
      return function->operation()->name;
    case Kind::Arithmetic:
      return "(" + spelling(function->arithmetic()).str() + ")";
    case Kind::Succ:
      return "succ";
    case Kind::Pred:
      return "pred";
    case Kind::First:
      return "fst";
    case Kind::Second:
      return "snd";
    case Kind::Initial:
      return "[]";
    default:
      const Observer observer = observerKind(function);
      assert(observer != Observer::None && "a value applies only leaves and observers");
      return observer == Observer::IsLeft ? "#isLeft"
             : observer == Observer::Left ? "#left"
                                          : "#right";
    }
  }

  const Signature &signature;
  const ValueEquation &equation;
  llvm::StringSet<> taken;
  std::vector<std::string> arguments;
  SharedParts shared{large};
  llvm::DenseMap<Term, std::string> shortNames;
  std::vector<Term> named;
  Layout layout;
  unsigned depth = 1;
};

} // namespace

std::string printPointful(const Signature &signature, const ValueEquation &equation,
                          llvm::ArrayRef<std::string> parameters) {
  return PointfulPrinter(signature, equation, parameters).print();
}

} // namespace excc
