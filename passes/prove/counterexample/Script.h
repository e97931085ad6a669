// Record and replay: the answers of the unknown operations as a list that can be edited.
#pragma once

#include "ir/Context.h"
#include "passes/prove/counterexample/Runs.h"

namespace excc {

/// A counterexample as plain data: an input, and the answers of the operations in the order in
/// which they are first asked. Any edit of it is again an input and an interpretation.
struct Script {
  using Contents = std::vector<std::pair<const Location *, Value>>;
  struct Answer {
    const Operation *operation;
    Outcome outcome;
    Contents changes;
    /// The call leaves the outside world as it was, so the same call gets this answer again.
    bool keepsWorld = false;

    bool operator==(const Answer &) const = default;
  };

  Outcome input;
  /// A location that is not listed starts with the plainest value.
  Contents contents;
  std::vector<Answer> answers;
  /// The values of `some`.
  std::vector<std::pair<Type, Value>> choices;
  /// Where a side that holds a loop is cut off.
  uint64_t stepLimit = limits::evaluationSteps;

  bool operator==(const Script &) const = default;
  Configuration start(const Context &context) const;
};

/// Numbers the different calls, from zero. It is flat, since a run may make millions.
class Questions {
public:
  /// The number of this call, and whether it is new.
  std::pair<size_t, bool> ask(const Operation &operation, const Value &input);

private:
  std::vector<std::pair<const Operation *, Value>> asked;
  llvm::DenseMap<uint64_t, size_t> byHash;
};

/// Gives each new question the next answer, or the plainest one if there is none. A call that
/// writes the outside world leaves it new. But for an equation with a loop, the world stops
/// changing once the answers are used up, so that a run with calls can come back to a state.
class AnsweringInterpretation : public Interpretation {
public:
  AnsweringInterpretation(const Context &context, const Equation &equation)
      : context(context), settles(holdsLoop(equation)) {}

  Value apply(const Operation &operation, const Value &input) override;
  size_t questions() const { return given.size(); }

  /// The effectful calls, repeats too, each as the number of its question.
  std::vector<size_t> calls;
  size_t throws = 0;

protected:
  virtual const Script::Answer *nextAnswer(const Operation &operation) = 0;

  const Context &context;
  DefaultValues defaults;

private:
  Value pack(const Operation &operation, const Script::Answer *answer, const Value &input);

  bool settles;
  Questions asked;
  std::vector<Value> given;
};

/// Plays a script. An answer is the next one for its operation.
class ScriptedInterpretation : public AnsweringInterpretation {
public:
  ScriptedInterpretation(const Context &context, const Equation &equation, const Script &script);

  Value some(Type type) override;

protected:
  const Script::Answer *nextAnswer(const Operation &operation) override;

private:
  const Script &script;
  llvm::DenseMap<const Operation *, std::vector<size_t>> places;
  size_t position = 0;
};

/// The script of running both sides of `equation`.
Script record(const Context &context, const Equation &equation, Interpretation &interpretation,
              const Configuration &input, uint64_t stepLimit = limits::evaluationSteps);

} // namespace excc
