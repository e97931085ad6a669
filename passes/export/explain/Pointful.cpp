#include "passes/export/explain/Pointful.h"

#include "support/Stack.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

/// Longer values are named, in bytes, and so is every conditional.
constexpr size_t longestValue = 56;
constexpr size_t longestArguments = 28;

std::string rangeOf(PackedNames names) {
  return names.size() == 1 ? names.front()->name : names.front()->name + ".." + names.back()->name;
}

bool areSame(PackedNames one, PackedNames other) {
  return one.size() == other.size() && (one.data() == other.data() || one == other);
}

bool isInfix(Term value) {
  return endsIn(value, Kind::Arithmetic) && value->inner()->is(Kind::Pair);
}

/// Of a counter that has come to `0 + 1 + 1`, which alignment leaves unfolded.
std::optional<Natural> countIn(Term value) {
  Natural count = 0;
  for (; isInfix(value) && value->outer()->arithmetic() == Operator::Add &&
         isNumeral(value->inner()->right());
       value = value->inner()->left())
    count += value->inner()->right()->outer()->number();
  return isNumeral(value) ? std::optional<Natural>(count + value->outer()->number()) : std::nullopt;
}

} // namespace

Pointful::Text Pointful::show(Term value) {
  const Origin::What what = origins.byType(value->target);
  return show(value, what, what == Origin::State ? origins.locations() : origins.exceptions());
}

Pointful::Text Pointful::show(Term value, Origin::What what, PackedNames names) {
  value = origins.plain(value);
  // A parameter is written with the name of its exception.
  const bool isParameter =
      what == Origin::Exceptions && names.size() == 1 && origins.exceptions().size() > 1;
  if (auto variable = variables.find(value); variable != variables.end() && !isParameter)
    return {variable->second};
  const std::tuple key{value, unsigned{what}, static_cast<const void *>(names.data()),
                       names.size()};
  if (auto known = texts.find(key); known != texts.end())
    return known->second;
  Text text = withStack([&] {
    if (value->is(Kind::If))
      return spellConditional(value, what, names);
    if (what == Origin::Other)
      return spell(value);
    return what == Origin::State ? spellState(value, names) : spellException(value, names);
  });
  const char ordinary = value->target->isBool() ? 'c' : 'v';
  if (text.binding == Conditional || text.text.size() > longestValue)
    text = shortened(text, what == Origin::Other ? ordinary : what == Origin::State ? 's' : 'e');
  return texts[key] = text;
}

Pointful::Text Pointful::shortened(const Text &text, char letter) {
  const auto [entry, isNew] = shortNames.try_emplace(text.text);
  if (isNew) {
    entry->second = std::string{'$', letter} + std::to_string(++nameCounts[letter]);
    introduce("Let `" + entry->second + " = " + text.text + "`.");
  }
  return {entry->second};
}

Pointful::Text Pointful::spell(Term value) {
  if (value->target->is(TypeKind::Unit))
    return {"()", Tuple};
  if (const std::optional<bool> truth = asTruth(value))
    return {*truth ? "true" : "false"};
  if (const std::optional<Natural> count = countIn(value))
    return {count->get_str()};
  if (const Origin origin = origins.of(value); origin.what != Origin::Other)
    return spellOrigin(origin);
  // Variables that lie side by side may be passed on as one tuple.
  if (!value->is(Kind::Pair) && originOf(value)->is(Kind::Id) && hasNamedParts(value))
    value = values.paired(value);
  if (value->is(Kind::Compose))
    return spellApplication(value->outer(), value->inner());
  if (!value->is(Kind::Pair))
    return {notation.formula(value), value->operands().empty() ? Atom : Conditional};
  const std::string first = show(value->left()).text;
  const Text rest = show(value->right());
  const bool goesOn = rest.binding == Tuple && rest.text != "()";
  return {"(" + first + ", " + (goesOn ? rest.text.substr(1) : rest.text + ")"), Tuple};
}

/// A part with no name is written in terms of its tuple, so that must not be written by its parts.
bool Pointful::hasNamedParts(Term tuple) {
  return tuple->target->is(TypeKind::Product) &&
         llvm::all_of(std::array{true, false}, [&](bool onLeft) {
           Term part = values.component(tuple, onLeft);
           return part->is(Kind::Terminal) || variables.count(part) != 0 ||
                  origins.of(part).what != Origin::Other ||
                  withStack([&] { return hasNamedParts(part); });
         });
}

Pointful::Text Pointful::spellApplication(Term function, Term argument) {
  if (function->is(Kind::Number) || function->is(Kind::Some))
    return {notation.formula(function)};
  if (function->is(Kind::Arithmetic) && argument->is(Kind::Pair)) {
    const Text left = show(argument->left());
    return infix(function, left, show(argument->right()));
  }
  const Observer observer = observerKind(function);
  if (observer == Observer::IsLeft)
    return spellSideTest(argument, true);
  if (observer != Observer::None)
    return {show(argument).within(Tuple) + (observer == Observer::Left ? ".inl" : ".inr")};
  const Text name{notation.formula(function), function->operands().empty() ? Atom : Conditional};
  return {name.within(Atom) + show(argument).listed()};
}

Pointful::Text Pointful::infix(Term function, const Text &left, const Text &right, bool outcome) {
  const Operator op = outcome ? function->arithmetic() : opposite(function->arithmetic());
  const Binding binding = bindingOf(op);
  return {left.within(binding) + " " + spelling(op).str() + " " + right.within(tighter(binding)),
          binding};
}

std::string Pointful::subjectOf(const Origin &origin) {
  if (!origin.subject)
    return "#state";
  const bool isOfCall =
      endsIn(origin.subject, Kind::Model) && origins.of(origin.subject).what != Origin::Other;
  return isOfCall ? call(origin.subject) : show(origin.subject).within(Tuple);
}

Pointful::Text Pointful::spellOrigin(const Origin &origin) {
  switch (origin.what) {
  case Origin::Answer:
  case Origin::Result:
    return {call(origin.subject)};
  case Origin::Outcome:
    return {call(origin.subject) + ".outcome"};
  default:
    break;
  }
  const std::string field = rangeOf(origin.names);
  if (!origin.subject && origin.names.size() == 1)
    return {field};
  return {subjectOf(origin) + "." + field};
}

Pointful::Text Pointful::spellException(Term value, PackedNames names) {
  const Origin origin = origins.of(value);
  if (origin.what == Origin::Exceptions && areSame(origin.names, names) &&
      variables.count(value) == 0)
    return {subjectOf(origin) + (endsIn(origin.subject, Kind::Model) ? ".exception" : "")};
  if (names.size() > 1 && isInjection(value))
    return show(value->inner(), Origin::Exceptions, halfOf(names, endsIn(value, Kind::Inl)));
  if (names.size() == origins.exceptions().size())
    return spell(value);
  if (value->target->is(TypeKind::Unit))
    return {rangeOf(names)};
  return {rangeOf(names) + show(value).listed()};
}

Pointful::Text Pointful::spellState(Term value, PackedNames names) {
  const Origin origin = origins.of(value);
  if (origin.what == Origin::State && areSame(origin.names, names))
    return {subjectOf(origin) +
            (origin.subject && endsIn(origin.subject, Kind::Model) ? ".state" : "")};
  if (names.size() > 1 ? !value->is(Kind::Pair) : names.size() == origins.locations().size())
    return spell(value);
  const std::string changes = changesIn(value, names);
  return {changes.empty() ? "#state" : "{" + changes + "}"};
}

std::string Pointful::changesIn(Term state, PackedNames names) {
  state = origins.plain(state);
  const Origin origin = origins.of(state);
  if (state->target->is(TypeKind::Unit) ||
      (origin.what == Origin::State && areSame(origin.names, names)))
    return "";
  if (names.size() == 1 || !state->is(Kind::Pair))
    return rangeOf(names) + " = " +
           (names.size() == 1 ? show(state) : show(state, Origin::State, names)).text;
  const std::string left = changesIn(state->left(), halfOf(names, true));
  const std::string right = changesIn(state->right(), halfOf(names, false));
  return left + (left.empty() || right.empty() ? "" : ", ") + right;
}

std::string Pointful::eitherOf(PackedNames names) const {
  constexpr size_t mostListed = 4;
  if (names.size() > mostListed)
    return rangeOf(names);
  // In a clause, a name would also stand for those that extend it.
  auto exactly = [&](const EffectName *name) {
    const bool isExtended = !values.logic.context.signature().children[name->index].empty();
    return isExtended ? name->name + " itself" : name->name;
  };
  return llvm::join(llvm::map_range(names, exactly), " or ");
}

Pointful::Text Pointful::spellSideTest(Term sum, bool onLeft) {
  sum = origins.plain(sum);
  const Origin origin = origins.of(sum);
  if (origin.what == Origin::Outcome) {
    const auto &thrown = origin.subject->outer()->operation()->throws;
    const bool isKnown = thrown.size() == 1 && !thrown.front()->isWhole();
    const std::string throws = isKnown ? " throws " + thrown.front()->name : " throws";
    return {call(origin.subject) + (onLeft ? " returns" : throws), Comparing};
  }
  if (origin.what == Origin::Exceptions && origin.names.size() > 1)
    return {subjectOf(origin) + (endsIn(origin.subject, Kind::Model) ? " throws " : " is ") +
                eitherOf(halfOf(origin.names, onLeft)),
            Comparing};
  const std::string subject = show(sum).within(Adding) + " is ";
  if (origins.byType(sum->target) == Origin::Exceptions)
    return {subject + eitherOf(halfOf(origins.exceptions(), onLeft)), Comparing};
  return {subject + (onLeft ? "inl" : "inr"), Comparing};
}

Pointful::Text Pointful::showCondition(Term test, bool outcome) {
  test = origins.plain(test);
  if (Term sum = testedSum(test))
    return spellSideTest(sum, outcome);
  if (test->is(Kind::If) && asTruth(test->whenTrue()) == false &&
      asTruth(test->whenFalse()) == true)
    return withStack([&] { return showCondition(test->condition(), !outcome); });
  if (isInfix(test)) {
    const Text left = show(test->inner()->left());
    return infix(test->outer(), left, show(test->inner()->right()), outcome);
  }
  return outcome ? show(test) : Text{"!" + show(test).within(Atom), Multiplying};
}

/// Whether `other` asks which name an exception has, among those that `test` leaves for it.
bool Pointful::narrows(Term test, bool outcome, Term other) {
  Term wide = testedSum(origins.plain(test));
  Term narrow = testedSum(origins.plain(other));
  return wide && narrow && narrow->is(Kind::Compose) && narrow->inner() == wide &&
         observerKind(narrow->outer()) == (outcome ? Observer::Left : Observer::Right) &&
         origins.of(narrow).what == Origin::Exceptions && origins.of(narrow).names.size() > 1 &&
         origins.of(wide).what != Origin::Outcome;
}

Pointful::Text Pointful::spellConditional(Term value, Origin::What what, PackedNames names) {
  Term test = value->condition();
  for (const bool outcome : {false, true}) {
    const std::optional<bool> truth = asTruth(outcome ? value->whenTrue() : value->whenFalse());
    if (!truth || what != Origin::Other)
      continue;
    Term other = outcome ? value->whenFalse() : value->whenTrue();
    if (!*truth && narrows(test, !outcome, other))
      return show(other);
    Text first = showCondition(test, outcome == *truth);
    if (asTruth(other) == !*truth || show(other).text == first.text)
      return first;
    const Binding binding = *truth ? Or : And;
    return {first.within(binding) + (*truth ? " || " : " && ") + show(other).within(binding),
            binding};
  }
  Text whenTrue = show(value->whenTrue(), what, names);
  const Text whenFalse = show(value->whenFalse(), what, names);
  if (whenTrue.text == whenFalse.text)
    return whenTrue;
  return {"if " + condition(test, true) + " then " + whenTrue.text + " else " + whenFalse.text,
          Conditional};
}

std::string Pointful::arguments(Term call) {
  Term input = call->inner();
  const bool hasState = !call->outer()->operation()->reads.empty() && input->is(Kind::Pair);
  const Text text = show(hasState ? input->left() : input);
  return (text.text.size() > longestArguments ? shortened(text, 'v') : text).listed();
}

std::string Pointful::call(Term call) {
  if (auto known = calls.find(call); known != calls.end())
    return known->second;
  const Operation &operation = *call->outer()->operation();
  const std::string listed = arguments(call);
  const unsigned number = operation.reads.empty() ? 1 : ++callsAlike[operation.name + listed];
  return calls[call] = operation.name + (number > 1 ? "#" + std::to_string(number) : "") + listed;
}

} // namespace excc
