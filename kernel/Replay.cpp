#include "kernel/Replay.h"

#include <array>
#include <tuple>

namespace excc {
namespace {

struct Inputs {
  llvm::ArrayRef<Theorem> premises;
  llvm::ArrayRef<Term> arguments;
  uint32_t index;

  /// Takes the next input that can stand for a parameter of this type.
  template <class Parameter> Parameter take() {
    if constexpr (std::is_same_v<Parameter, Theorem>)
      return next(premises);
    else if constexpr (std::is_same_v<Parameter, const Exception *>)
      return standIn(Kind::Tag, "an exception must be given as its 'tag'")->exception();
    else if constexpr (std::is_same_v<Parameter, const Location *>)
      return standIn(Kind::Lookup, "a location must be given as its 'lookup'")->location();
    else if constexpr (std::is_same_v<Parameter, Type>)
      return standIn(Kind::Id, "a type must be given as its 'id'")->source;
    else
      return next(arguments);
  }

  template <class Item> static Item next(llvm::ArrayRef<Item> &items) {
    return std::exchange(items, items.drop_front()).front();
  }

  Term standIn(Kind kind, const char *problem) {
    if (!arguments.front()->is(kind))
      throw Refusal(problem);
    return next(arguments);
  }
};

struct Entry {
  Rule rule;
  RuleShape shape;
  Theorem (*apply)(Kernel &, Inputs);
};

template <auto method, class... Parameters>
constexpr Entry entryFor(Rule rule, Theorem (Kernel::* /*signature*/)(Parameters...)) {
  constexpr uint8_t premises = (0 + ... + std::is_same_v<Parameters, Theorem>);
  return {rule, {premises, sizeof...(Parameters) - premises}, [](Kernel &kernel, Inputs in) {
            // Braces take the inputs from left to right.
            return std::apply(
                method, std::tuple<Kernel &, Parameters...>{kernel, in.take<Parameters>()...});
          }};
}

/// The entry of a rule whose shape is that of its method's parameters.
template <auto method> constexpr Entry entry(Rule rule) { return entryFor<method>(rule, method); }

constexpr std::array<Entry, ruleCount> entries = {
    Entry{Rule::Axiom,
          {0, 0, RuleShape::AxiomIndex},
          [](Kernel &kernel, Inputs in) { return kernel.axiom(in.index); }},
    Entry{
        Rule::Assume,
        {0, 2, RuleShape::RelationIndex},
        [](Kernel &kernel, Inputs in) {
          return kernel.assume({in.arguments[0], in.arguments[1], static_cast<Relation>(in.index)});
        }},
    Entry{Rule::Trust,
          {0, RuleShape::many},
          [](Kernel &kernel, Inputs in) { return kernel.trust(in.arguments); }},
    entry<&Kernel::reflexive>(Rule::Reflexive),
    entry<&Kernel::symmetric>(Rule::Symmetric),
    entry<&Kernel::transitive>(Rule::Transitive),
    entry<&Kernel::substitute>(Rule::Substitute),
    entry<&Kernel::replace>(Rule::Replace),
    entry<&Kernel::associate>(Rule::Associate),
    entry<&Kernel::idAfter>(Rule::IdAfter),
    entry<&Kernel::idBefore>(Rule::IdBefore),
    entry<&Kernel::initial>(Rule::Initial),
    entry<&Kernel::unit>(Rule::Unit),
    Entry{Rule::Weaken,
          {1, 0, RuleShape::RelationIndex},
          [](Kernel &kernel, Inputs in) {
            return kernel.weaken(in.premises[0], static_cast<Relation>(in.index));
          }},
    entry<&Kernel::unfold>(Rule::Unfold),
    entry<&Kernel::compute>(Rule::Compute),
    entry<&Kernel::initial1>(Rule::Initial1),
    entry<&Kernel::propagate>(Rule::Propagate),
    entry<&Kernel::recover>(Rule::Recover),
    entry<&Kernel::tryBody>(Rule::TryBody),
    entry<&Kernel::try0>(Rule::Try0),
    entry<&Kernel::try1>(Rule::Try1),
    entry<&Kernel::try2>(Rule::Try2),
    entry<&Kernel::lower>(Rule::Lower),
    entry<&Kernel::emptyWeak>(Rule::EmptyWeak),
    entry<&Kernel::untagTag>(Rule::UntagTag),
    entry<&Kernel::untagOther>(Rule::UntagOther),
    entry<&Kernel::exceptionEq1>(Rule::ExceptionEq1),
    entry<&Kernel::exceptionEq2>(Rule::ExceptionEq2),
    Entry{Rule::ExceptionEq3,
          {RuleShape::many, 0},
          [](Kernel &kernel, Inputs in) { return kernel.exceptionEq3(in.premises); }},
    entry<&Kernel::catchValue>(Rule::CatchValue),
    entry<&Kernel::catchException>(Rule::CatchException),
    entry<&Kernel::catchName>(Rule::CatchName),
    entry<&Kernel::tryCore>(Rule::TryCore),
    entry<&Kernel::unitWeak>(Rule::UnitWeak),
    entry<&Kernel::lookupUpdate>(Rule::LookupUpdate),
    entry<&Kernel::lookupOther>(Rule::LookupOther),
    entry<&Kernel::stateEq1>(Rule::StateEq1),
    entry<&Kernel::stateEq2>(Rule::StateEq2),
    Entry{Rule::StateEq3,
          {RuleShape::many, 0},
          [](Kernel &kernel, Inputs in) { return kernel.stateEq3(in.premises); }},
    entry<&Kernel::pairBoth>(Rule::PairBoth),
    entry<&Kernel::pairSubstitute>(Rule::PairSubstitute),
    entry<&Kernel::pairEta>(Rule::PairEta),
    entry<&Kernel::first>(Rule::First),
    entry<&Kernel::second>(Rule::Second),
    entry<&Kernel::secondWeak>(Rule::SecondWeak),
    entry<&Kernel::sequence>(Rule::Sequence),
    entry<&Kernel::floatLeft>(Rule::FloatLeft),
    entry<&Kernel::floatRight>(Rule::FloatRight),
    entry<&Kernel::abortLeft>(Rule::AbortLeft),
    entry<&Kernel::abortRight>(Rule::AbortRight),
    entry<&Kernel::copairLeft>(Rule::CopairLeft),
    entry<&Kernel::copairRight>(Rule::CopairRight),
    entry<&Kernel::sumCases>(Rule::SumCases),
    entry<&Kernel::distribute>(Rule::Distribute),
    entry<&Kernel::guard>(Rule::Guard),
    entry<&Kernel::cut>(Rule::Cut),
    entry<&Kernel::cases>(Rule::Cases),
    entry<&Kernel::choose>(Rule::If),
    entry<&Kernel::absurd>(Rule::Absurd),
    entry<&Kernel::equalNumbers>(Rule::EqualNumbers),
    Entry{Rule::Resolve,
          {RuleShape::many, RuleShape::many, RuleShape::PremiseCount},
          [](Kernel &kernel, Inputs in) { return kernel.resolve(in.premises, in.arguments); }},
    Entry{Rule::Linear,
          {RuleShape::many, RuleShape::many, RuleShape::PremiseCount},
          [](Kernel &kernel, Inputs in) { return kernel.linear(in.premises, in.arguments); }},
    entry<&Kernel::define>(Rule::Define),
    entry<&Kernel::expand>(Rule::Expand),
    Entry{Rule::Instance,
          {1, RuleShape::many},
          [](Kernel &kernel, Inputs in) { return kernel.instance(in.premises[0], in.arguments); }},
    entry<&Kernel::loopBody>(Rule::LoopBody),
    Entry{Rule::Bisimulation,
          {RuleShape::many, RuleShape::many, RuleShape::PremiseCount},
          [](Kernel &kernel, Inputs in) { return kernel.bisimulation(in.premises, in.arguments); }},
};

constexpr bool entriesAreInOrder() {
  unsigned place = 0;
  for (const Entry &entry : entries)
    if (entry.rule != static_cast<Rule>(place++))
      return false;
  return true;
}
static_assert(entriesAreInOrder());

} // namespace

RuleShape shapeOf(Rule rule) { return entries.at(static_cast<size_t>(rule)).shape; }

Theorem replay(Kernel &kernel, Rule rule, llvm::ArrayRef<Theorem> premises,
               llvm::ArrayRef<Term> arguments, uint32_t index) {
  return entries.at(static_cast<size_t>(rule)).apply(kernel, {premises, arguments, index});
}

} // namespace excc
