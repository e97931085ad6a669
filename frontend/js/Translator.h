// The translation's own state. Its members are in the files Translate*.cpp.
//
// It follows the run-time semantics of ECMAScript 2023, and V8 where engines have agreed to differ:
// `o[k] += v` converts `k` twice.
#pragma once

#include "frontend/js/Bindings.h"
#include "frontend/js/Flow.h"
#include "frontend/js/Translate.h"

#include "llvm/ADT/Twine.h"

namespace excc::js {

class Translator {
public:
  Translator(Model &model, const Linkage &linkage, const Program &program, const Function &host,
             unsigned assumptions);
  Translation run();

private:
  using Code = Flow::Code;
  using Exit = Flow::Exit;
  using Operands = llvm::SmallVector<Symbolic, 6>;

  /// An operation for each length is not worth it for the rare long call.
  static constexpr size_t mostArguments = 16;

  /// The host, or a function that is being inlined into it.
  struct Frame {
    const Function *function;
    Exit *exit;
    /// Of an inlined call.
    llvm::ArrayRef<Symbolic> arguments;
  };
  /// A statement that `break` or `continue` can name.
  struct Target {
    const Node *statement;
    Exit *end;
    Exit *nextRound;
  };
  /// The standard's Reference Record: a name, or a property with its object and key evaluated.
  struct Reference {
    const Node *node;
    Symbolic object = nullptr;
    Symbolic key = nullptr;
  };
  struct Callee {
    Symbolic function;
    Symbolic receiver;
  };

  // TranslateFunctions.cpp
  bool assumes(Assumption assumption);
  void visit(const Node &node);
  void noteUnpaired(llvm::StringRef what, const Node &node);
  void raiseError(llvm::StringRef name);
  void functionBody(const Frame &frame);
  Symbolic argument(size_t index);
  Symbolic implicitValue(const Variable &variable);
  void declareGlobals();
  void enterModule();
  void declareModule();
  Symbolic labelOf(const Function &function);
  Symbolic closure(const Function &function);
  Callee callee(const Node &node);
  bool expands(const Node &call, const Function &callee) const;
  Symbolic call(const Node &node);
  Symbolic callWith(Op plain, Op withList, Operands operands, const Node &node, Types types);
  void dropUnusedArguments(const Function &callee, Operands &operands, size_t first);
  Symbolic inMethod(const Variable &self, Op op, Operands operands);
  Symbolic callSuper(const Node &node);
  Symbolic yield(const Node &node);

  // TranslateVariables.cpp
  bool owns(const Variable &variable) const;
  bool isLocal(const Variable &variable) const;
  void setSlot(const Variable &variable, Symbolic value);
  Flow::Slot slotOf(const Variable &variable);
  Symbolic cellOf(const Variable &variable);
  bool isSteady(const Cell &cell) const;
  Symbolic loadCell(const Variable &variable, Types types);
  bool mayBeEarly(const Node &identifier);
  bool storesDeadZone(const Variable &variable);
  Symbolic checkedValue(const Node &identifier, bool isEarly);
  Symbolic readVariable(const Node &identifier);
  Symbolic readGlobal(const Node &identifier, Op unassumed);
  /// Known to be true where the constructor of this `this` has called `super(…)`.
  Flow::Slot superCalled(const Variable &self);
  void requireThis(const Variable &variable);
  void storeVariable(const Variable &variable, Symbolic value, bool initializes);
  void declareVariable(const Node &identifier, Symbolic value);
  void assignVariable(const Node &identifier, Symbolic value);
  llvm::SmallVector<const Variable *> variablesOf(const Node &scope) const;
  void enterScope(const Node &scope);
  void hoistFunctions(llvm::ArrayRef<Node *> statements);

  // TranslateStatements.cpp
  void statements(llvm::ArrayRef<Node *> list);
  void statement(const Node &node);
  void statementProper(const Node &node);
  void declarator(const Node &node);
  void jumpIf(const Node &test, bool sense, Exit &exit);
  void ifThen(const Node &test, Code whenTrue, Code whenFalse = nullptr);
  void withTarget(const Target &target, Code body);
  void breakOrContinue(const Node &node);
  void loopStatement(const Node &node);
  void forLoop(const Node &node);
  void enumeration(const Node &node, Exit &end);
  void loopBody(const Node &loop, const Node &body, Exit &end);
  void closing(Symbolic iterator, Code body);
  void switchStatement(const Node &node);
  void switchCases(const Node &node, Symbolic discriminant, size_t count,
                   std::vector<Exit *> &entries);
  void tryStatement(const Node &node);

  // TranslateExpressions.cpp
  Symbolic value(const Node &node);
  Symbolic valueProper(const Node &node);
  void discard(const Node &node);
  Symbolic shortCircuit(llvm::StringRef op, Symbolic left, llvm::function_ref<Symbolic()> right);
  void skipIfNullish(const Node &link, Symbolic value);
  void chain(Code body);
  Reference reference(const Node &node);
  Symbolic getValue(const Reference &reference);
  void putValue(const Reference &reference, Symbolic value);
  Symbolic getProperty(Symbolic object, Symbolic key);
  Symbolic strictness(const Node &node);
  Symbolic assignment(const Node &node);
  Symbolic deletion(const Node &operand);
  void bind(const Node &target, llvm::function_ref<Symbolic()> source);
  void bindArray(const Node &pattern, Symbolic iterable);
  void bindObject(const Node &pattern, Symbolic object);

  // TranslateObjects.cpp
  Symbolic emptyList() { return values.undefined(); }
  static llvm::SmallVector<const Node *> flattened(llvm::ArrayRef<Node *> elements);
  Symbolic listOf(llvm::ArrayRef<const Node *> elements);
  Symbolic arrayOf(llvm::ArrayRef<Symbolic> elements);
  Symbolic arrayOf(Symbolic list, size_t length);
  Symbolic arrayLiteral(const Node &node);
  Symbolic key(const Node &node);
  Symbolic convertedKey(const Node &node);
  Symbolic withLayout(Symbolic list, llvm::ArrayRef<Node *> members);
  void addProperties(const Node &object, Symbolic &list, std::string &shape);
  Symbolic objectLiteral(const Node &node);
  Symbolic classValue(const Node &node);

  // TranslateBuiltins.cpp
  /// The name of the standard global that `node` is, unless either file assigns it. Else empty.
  llvm::StringRef standardName(const Node &node) const;
  /// Both give null where they know nothing.
  Symbolic standardConstant(const Node &member, Symbolic key);
  Symbolic standardCall(const Node &node);

  // TranslateOperators.cpp
  bool convertsQuietly(llvm::ArrayRef<Symbolic> operands, Types harmless);
  Symbolic operate(llvm::StringRef op, llvm::ArrayRef<Symbolic> operands, Types harmless,
                   Types result);
  Symbolic unary(const Node &node);
  Symbolic update(const Node &node);
  Symbolic binary(llvm::StringRef op, Symbolic left, Symbolic right);
  Symbolic looselyEqual(Symbolic left, Symbolic right);
  Symbolic ordering(llvm::StringRef op, Symbolic left, Symbolic right);
  Symbolic arithmetic(llvm::StringRef op, Symbolic left, Symbolic right);
  Symbolic toText(Symbolic operand, bool inTemplate);
  Symbolic concatenate(Symbolic left, Symbolic right);

  const Linkage &linkage;
  const Program &program;
  const Function &host;
  const unsigned assumptions;
  structured::Builder builder;
  Flow flow;
  Values &values;
  Translation result;

  std::vector<Frame> frames;
  std::vector<Target> targets;
  /// The end of the innermost optional chain.
  Exit *chainEnd = nullptr;
  llvm::DenseMap<const Variable *, Flow::Slot> slots;
  llvm::DenseMap<const Variable *, Flow::Slot> superFlags;
  uint64_t visits = 0;
};

} // namespace excc::js
