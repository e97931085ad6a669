// Decorations, as the prelude's `decorated` takes them.
#pragma once

#include "ir/Term.h"

#include <array>
#include <string>

namespace excc::coq {

/// Upper bounds on the decorations of a term.
struct Level {
  ExceptionDecoration exceptions;
  StateDecoration state;
  bool loops;

  bool operator==(const Level &) const = default;
};

constexpr Level pure{ExceptionDecoration::Pure, StateDecoration::Pure, false};
constexpr Level quiet{ExceptionDecoration::Pure, StateDecoration::Accessor, false};
constexpr Level alwaysReturns{ExceptionDecoration::Pure, StateDecoration::Modifier, false};
constexpr Level noLoops{ExceptionDecoration::Catcher, StateDecoration::Modifier, false};
constexpr Level noCatcher{ExceptionDecoration::Propagator, StateDecoration::Modifier, true};
constexpr Level noExceptions{ExceptionDecoration::Pure, StateDecoration::Modifier, true};
constexpr Level noState{ExceptionDecoration::Catcher, StateDecoration::Pure, true};
constexpr Level noModifier{ExceptionDecoration::Catcher, StateDecoration::Accessor, true};
constexpr Level noCatcherOrState{ExceptionDecoration::Propagator, StateDecoration::Pure, true};

inline Level levelOf(Term term) { return {term->exceptions, term->state, term->loops}; }

inline std::string spell(ExceptionDecoration exceptions) {
  return std::array{"NoExceptions", "Propagator", "Catcher"}.at(static_cast<size_t>(exceptions));
}

inline std::string spell(StateDecoration state) {
  return std::array{"NoState", "Accessor", "Modifier"}.at(static_cast<size_t>(state));
}

/// The last two of its three words.
inline std::string spellStateAndLoops(Level level) {
  return spell(level.state) + (level.loops ? " MayLoop" : " NoLoops");
}

inline std::string spell(Level level) {
  return spell(level.exceptions) + " " + spellStateAndLoops(level);
}

} // namespace excc::coq
