#include "passes/export/coq/Terms.h"

#include "support/Stack.h"

#include <array>

namespace excc::coq {

std::string Terms::name(Operator op) {
  static constexpr std::array<const char *, operatorCount> operators = {
      "Plus",      "Minus",  "Times",    "Quotient",  "Remainder", "IsEqual",
      "IsUnequal", "IsLess", "IsAtMost", "IsGreater", "IsAtLeast"};
  return operators.at(static_cast<size_t>(op));
}

std::string Terms::head(const std::string &name, Term term) {
  return "Definition " + name + StandIns::binders(standIns.of(term));
}

std::string Terms::name(Term term) {
  const StandIns::Set held = standIns.of(term);
  if (term->is(Kind::Operation) && held.empty())
    return declarations.name(term->operation());
  if (term->is(Kind::Reference))
    return held.empty() ? declarations.name(term->definition())
                        : withStack([&] { return name(term->definition()->body); });
  const std::string own = numbered('t', term->id);
  if (named.insert(term).second) {
    const std::string value = withStack([&] { return former(term) + operandsOf(term); });
    out += head(own, term) + " : " + declarations.instance("term", {term->source, term->target}) +
           " := " + value + ".\n";
  }
  return StandIns::applied(own, held);
}

std::string Terms::operandsOf(Term term) {
  if (term->is(Kind::CatchCore))
    return " " + clauses(term);
  if (term->is(Kind::Try)) {
    const std::string body = name(term->body());
    return " " + body + " " + clauses(term);
  }
  std::string text;
  for (Term operand : term->operands())
    text += " " + name(operand);
  return text;
}

/// The prelude's function for the form of `term`, applied to all but its operands.
std::string Terms::former(Term term) {
  auto over = [&](const char *head, std::initializer_list<Type> types) {
    return declarations.instance(head, types);
  };
  auto of = [&](const EffectName *name) { return " " + declarations.name(name); };
  Type x = term->source;
  Type y = term->target;
  // clang-format off
  switch (term->kind) {
  case Kind::Compose:   return over("composed", {x, term->inner()->target, y});
  case Kind::Pair:      return over("paired", {x, y->left, y->right});
  case Kind::Copair:    return over("copaired", {x->left, x->right, y});
  case Kind::If:        return over("if_term", {x, y});
  case Kind::Try:       return over("try", {x, y});
  case Kind::TryCore:   return over("try_core", {x, y});
  case Kind::Loop:      return over("loop", {x, y});
  case Kind::CatchCore: return over("catch_core", {y});
  case Kind::Id:        return over("id_term", {x});
  case Kind::Initial:   return over("initial_term", {y});
  case Kind::Terminal:  return over("terminal_term", {x});
  case Kind::Succ:      return over("succ_term", {});
  case Kind::Pred:      return over("pred_term", {});
  case Kind::First:     return over("fst_term", {x->left, x->right});
  case Kind::Second:    return over("snd_term", {x->left, x->right});
  case Kind::Inl:       return over("inl_term", {y->left, y->right});
  case Kind::Inr:       return over("inr_term", {y->left, y->right});
  case Kind::Dist:      return over("dist_term", {x->left, x->right->left, x->right->right});
  case Kind::Throw:     return over("throw", {x, y}) + of(term->exception());
  case Kind::Tag:       return over("tag", {x}) + of(term->exception());
  case Kind::Untag:     return over("untag", {y}) + of(term->exception());
  case Kind::Lookup:    return over("lookup", {y}) + of(term->location());
  case Kind::Update:    return over("update", {x}) + of(term->location());
  case Kind::Number:    return over("value_term", {y}) + " " + numeral(term->number());
  // clang-format on
  case Kind::Some: {
    const std::string value = declarations.someValue(y);
    return over("value_term", {y}) + " " + value;
  }
  case Kind::Arithmetic:
    return over(isComparison(term->arithmetic()) ? "comparator_term" : "operator_term", {}) + " " +
           name(term->arithmetic());
  case Kind::Same: {
    const std::string test = declarations.equality(x->left);
    return over("same_term", {x->left}) + " " + test;
  }
  case Kind::Operation:
    return "stand_in_term " + StandIns::name(term->operation());
  default:
    return over("lifted", {x, y}) + " " +
           (standIns.of(term).empty() ? declarations.model(term->operation())
                                      : call("stand_in_model", StandIns::name(term->operation())));
  }
}

static std::string tailName(Term term, size_t first) {
  return numbered('c', term->id) + "_" + std::to_string(first);
}

std::string Terms::clausesFrom(Term term, size_t first) {
  return StandIns::applied(tailName(term, first), standIns.of(term));
}

std::string Terms::clauses(Term term) {
  if (listed.insert(term).second) {
    const std::string clause = call(declarations.instance("clause", {term->target}));
    const size_t count = term->clauses().size();
    out += head(tailName(term, count), term) + " := @Datatypes.nil " + clause + ".\n";
    for (size_t index = count; index-- > 0;) {
      const auto &[exception, handler] = term->clauses()[index];
      const std::string make = declarations.instance("catch", {term->target, exception->type});
      const std::string first = call(make, declarations.name(exception), name(handler));
      out += head(tailName(term, index), term) +
             " := " + call("@Datatypes.cons", clause, first, clausesFrom(term, index + 1)) + ".\n";
    }
  }
  return clausesFrom(term, 0);
}

std::string Terms::within(Level level, Term term) {
  std::string exact = decoration(term);
  if (level == levelOf(term))
    return exact;
  return call(declarations.instance("relaxed", {term->source, term->target}), spell(levelOf(term)),
              name(term), spell(level), exact, "evident");
}

std::string Terms::decoration(Term term) {
  const std::string own = numbered('d', term->id);
  if (decorated.insert(term).second) {
    const std::string subject = name(term);
    const std::string proof = withStack([&] { return proveDecoration(term); });
    out += head(own, term) + " : " +
           declarations.instance("decorated", {term->source, term->target}) + " " +
           spell(levelOf(term)) + " " + subject + " := " + proof + ".\n";
  }
  return StandIns::applied(own, standIns.of(term));
}

/// The lemma about each former of the prelude has its name after `has_`.
std::string Terms::proveDecoration(Term term) {
  auto lemma = [&] { return "@has_" + former(term).substr(1); };
  auto fromOperands = [&](const std::string &levels, Level ofOperands) {
    std::string proof = lemma() + levels + operandsOf(term);
    for (Term operand : term->operands())
      proof += " " + within(ofOperands, operand);
    return proof;
  };
  const Level anyCatcher{ExceptionDecoration::Catcher, term->state, term->loops};
  switch (term->kind) {
  case Kind::Compose:
  case Kind::Pair:
  case Kind::Copair:
    return fromOperands(" " + spell(levelOf(term)), levelOf(term));
  case Kind::If:
    return fromOperands("", levelOf(term));
  case Kind::Loop:
    return fromOperands(" " + spell(term->exceptions) + " " + spell(term->state), levelOf(term));
  case Kind::TryCore:
    return fromOperands(" " + spellStateAndLoops(anyCatcher), anyCatcher);
  case Kind::Try: {
    const std::string body = within(anyCatcher, term->body());
    return call(lemma(), spellStateAndLoops(anyCatcher) + operandsOf(term), body,
                proveClauses(term));
  }
  case Kind::CatchCore:
    return proveClauses(term);
  case Kind::Reference:
    return decoration(term->definition()->body);
  case Kind::Operation:
    return standIns.of(term).empty() ? declarations.decoration(term->operation())
                                     : "stand_in_decorated " + StandIns::name(term->operation());
  default:
    return lemma();
  }
}

std::string Terms::proveClauses(Term term) {
  const Level anyCatcher{ExceptionDecoration::Catcher, term->state, term->loops};
  const std::string state = spellStateAndLoops(anyCatcher);
  std::string proof;
  size_t index = 0;
  for (const auto &[exception, handler] : term->clauses()) {
    const std::string bound = within(anyCatcher, handler);
    proof += call(declarations.instance("has_clause", {exception->type, term->target}), state,
                  declarations.name(exception), name(handler), clausesFrom(term, ++index), bound);
    // Left open, for the proof about the other clauses.
    proof.back() = ' ';
  }
  return proof + call(declarations.instance("has_no_clause", {term->target}), state) +
         std::string(index, ')');
}

} // namespace excc::coq
