// The syntax tree of a JavaScript file, with each name resolved. parser/ makes it from acorn's
// tree, and Bindings.h fills in what is known about the variables and functions.
#pragma once

#include "frontend/js/Compare.h"
#include "frontend/js/Constant.h"

#include <deque>

namespace excc::js {

struct Function;
struct Variable;

/// Each kind with its children. `?` marks one that may be null, and `…` any number.
#define EXCC_JS_NODES(X)                                                                           \
  X(Unsupported)         /* parts…; `text` says what it is */                                    \
  X(List)                /* parts… */                                                            \
  X(Identifier)          /* also `this` and `new.target` */                                        \
  X(PrivateName)         /* */                                                                     \
  X(Super)               /* this */                                                                \
  X(ImportMeta)          /* */                                                                     \
  X(Null)                /* */                                                                     \
  X(Boolean)             /* */                                                                     \
  X(Number)              /* */                                                                     \
  X(BigInt)              /* */                                                                     \
  X(String)              /* also the `b` of `a.b` and of `{b: 1}` */                               \
  X(RegExp)              /* */                                                                     \
  X(Template)            /* parts… */                                                            \
  X(TemplateObject)      /* the first argument of a tag; `text` is unique in its function */       \
  X(Array)               /* elements?… */                                                        \
  X(Object)              /* properties… */                                                       \
  X(Property)            /* key?, value?; `text` is its sort, as `value`, `get` or `field` */      \
  X(Spread)              /* operand; also a rest element */                                        \
  X(Function)            /* List of parameters, List of statements */                              \
  X(Class)               /* own name?, parent?, properties… */                                   \
  X(Member)              /* object, key */                                                         \
  X(Call)                /* callee, arguments… */                                                \
  X(New)                 /* callee, arguments… */                                                \
  X(ImportCall)          /* specifier, options? */                                                 \
  X(Chain)               /* what a `?.` inside it skips */                                         \
  X(Unary)               /* operand */                                                             \
  X(Update)              /* target */                                                              \
  X(Binary)              /* left, right */                                                         \
  X(Logical)             /* left, right */                                                         \
  X(Conditional)         /* test, consequent, alternative */                                       \
  X(Assign)              /* target, value */                                                       \
  X(Sequence)            /* parts… */                                                            \
  X(Await)               /* operand */                                                             \
  X(Yield)               /* operand? */                                                            \
  X(ArrayPattern)        /* elements?… */                                                        \
  X(ObjectPattern)       /* properties… */                                                       \
  X(Default)             /* target, value */                                                       \
  X(Empty)               /* */                                                                     \
  X(Evaluate)            /* expression */                                                          \
  X(Declaration)         /* declarators…; also of a class */                                     \
  X(Declarator)          /* target, value? */                                                      \
  X(FunctionDeclaration) /* name, function, and in a sloppy block the Assign to its `var` */       \
  X(Block)               /* statements… */                                                       \
  X(If)                  /* test, consequent, alternative? */                                      \
  X(For)                 /* start?, test?, update?, body; also `while` */                          \
  X(DoWhile)             /* body, test */                                                          \
  X(ForIn)               /* target, object, body */                                                \
  X(ForOf)               /* target, iterable, body */                                              \
  X(Switch)              /* discriminant, cases… */                                              \
  X(Case)                /* test?, statements… */                                                \
  X(Labelled)            /* body */                                                                \
  X(Break)               /* */                                                                     \
  X(Continue)            /* */                                                                     \
  X(Return)              /* value? */                                                              \
  X(Throw)               /* value */                                                               \
  X(Try)                 /* block, Catch?, finalizer? */                                           \
  X(Catch)               /* target?, block */                                                      \
  X(Import)              /* names…; `text` is the module */                                      \
  X(Export)              /* name; `text` is what the outside calls it */

struct Node {
  enum Kind : uint8_t {
#define EXCC_JS_ENUMERATOR(name) name,
    EXCC_JS_NODES(EXCC_JS_ENUMERATOR)
#undef EXCC_JS_ENUMERATOR
  };
  enum Flag : uint16_t {
    Async = 1 << 0,
    Generator = 1 << 1,
    Optional = 1 << 2,
    Prefix = 1 << 3,
    Delegate = 1 << 4,
    Static = 1 << 5,
    Computed = 1 << 6,
    /// Of `for await`.
    Awaits = 1 << 7,
    Strict = 1 << 8,
    Arrow = 1 << 9,
    Method = 1 << 10,
    Initializer = 1 << 11,

    // Of an Identifier, from Bindings.h.
    Reads = 1 << 12,
    Writes = 1 << 13,
    Declares = 1 << 14,
    /// It may be reached before its variable's declaration has run.
    Early = 1 << 15,
  };

  Kind kind = Empty;
  uint16_t flags = 0;
  /// From Bindings.h: a constant test or a jump keeps it from ever running.
  bool isDead = false;
  /// It is Early through what its variable's owner does, and not only through a cycle of imports.
  bool isEarlyByOwner = false;
  Place place;
  /// A name, a label, an operator or a literal, escaped as Constant::text is.
  std::string text;
  std::vector<Node *> children;
  Node *parent = nullptr;
  /// Of an Identifier or a PrivateName. Even a name that the file does not declare has one.
  js::Variable *variable = nullptr;
  /// The variables whose scope this is.
  std::vector<js::Variable *> scope;
  /// The innermost function that holds it. A Function holds itself.
  js::Function *function = nullptr;

  bool is(Kind other) const { return kind == other; }
  bool has(unsigned anyOf) const { return (flags & anyOf) != 0; }
  const Node &operator[](size_t index) const { return *children[index]; }
  llvm::ArrayRef<Node *> from(size_t index) const {
    return llvm::ArrayRef<Node *>(children).drop_front(index);
  }
  bool isCallee() const { return parent->is(Call) && parent->children[0] == this; }
  bool holds(const Node &other) const {
    return place.start <= other.place.start && other.place.end <= place.end;
  }
};

/// From Bindings.h.
struct VariableFacts {
  /// The outside knows it by its name: it is free, imported, at the top of a script, or one of
  /// Program::topParameters.
  bool isGlobal = false;
  std::vector<std::string> exportedAs;
  /// The identifiers that name it, in functions that can run.
  std::vector<Node *> references;
  bool isRead = false;
  /// Nothing writes it but one declaration, which runs at most once in its scope.
  bool isAssignedOnce = false;
  /// What that declaration gives it, where that is evident.
  std::optional<Constant> constant;
  Function *definition = nullptr;
  /// Of a parameter that is another name for an element of `arguments`, in a way that can matter.
  std::optional<uint32_t> aliasedArgument;
  /// Code that the file does not show as an assignment may change it.
  bool changesUnseen = false;
};

struct Variable : VariableFacts {
  enum Kind : uint8_t {
    /// Also a declared function.
    Var,
    /// Also a declared class, and what a `catch` binds.
    Let,
    Const,
    Parameter,
    /// The name of a function expression or a class, as its own body sees it.
    FunctionName,
    ClassName,
    Arguments,
    This,
    NewTarget,
    PrivateName,
    Import,
    /// Not declared in the file.
    Free,
  } kind = Free;
  uint32_t index = 0;
  /// Of an import, its module and its name there.
  std::string name;
  /// Null if it is Free.
  Node *scope = nullptr;
  /// A direct `eval` can see it.
  bool exposed = false;

  Function *owner() const { return scope ? scope->function : nullptr; }
  /// Whether using it before its declaration throws.
  bool hasDeadZone() const {
    return kind == Let || kind == Const || kind == ClassName || kind == Parameter;
  }
};

/// Why a function cannot be translated, or is unlikely to be proved.
struct Obstacle {
  std::string reason;
  Place place;
};

/// From Bindings.h.
struct FunctionFacts {
  /// The variable that holds it and nothing else.
  Variable *variable = nullptr;
  /// Something that can run may use it.
  bool isLive = false;
  /// Nothing sees it as a value: all that uses it is in `calls`.
  bool isOnlyCalled = false;
  std::vector<const Node *> calls;
  /// It is only called, and its body can stand in the place of each call.
  bool isInlinable = false;
  /// It only returns a small expression, which makes no closure and calls no variable.
  bool isTrivial = false;
  /// It has an `await` or a `yield`, so other code can run while it is under way.
  bool suspends = false;
  bool usesSuper = false;
  /// There is a direct `eval` in it, or in a function inside it.
  bool holdsEval = false;
  /// The first construct that is not handled.
  std::optional<Obstacle> unsupported;
};

struct Function : FunctionFacts {
  uint32_t index = 0;
  Node *node = nullptr;
  /// Null for the top level.
  Function *parent = nullptr;
  /// Its nodes, without those of the functions inside it.
  uint32_t size = 0;

  llvm::ArrayRef<Node *> parameters() const { return (*node)[0].children; }
  llvm::ArrayRef<Node *> body() const { return (*node)[1].children; }
  bool isInside(const Function &outer) const {
    return this == &outer || (parent && parent->isInside(outer));
  }
};

struct Program {
  bool isModule = false;
  /// `exports`, `require` and the others that a CommonJS module is called with; else empty.
  std::vector<std::string> topParameters;
  bool isAfter = false;
  /// Each comes after its children.
  std::deque<Node> nodes;
  std::deque<Variable> variables;
  /// In source order, so the top level is the first.
  std::deque<Function> functions;

  bool isCommonJs() const { return !topParameters.empty(); }
  /// Whether what its top level declares is global.
  bool isScript() const { return !isModule && !isCommonJs(); }
};

} // namespace excc::js
