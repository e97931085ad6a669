// The grammar of .exc files. The actions append postfix nodes (see Syntax.h) and no parse tree is
// built. `last()` is the token just matched, and `next()` the one after it.
//
// Two things keep it fast. It is LL(1), so the parser never has to predict; Lexer.h settles what
// would take two tokens. And since a rule costs as much as several tokens, the commonest parts
// of a term are read in place.
parser grammar ExcParser;

options {
  tokenVocab = Tokens;
  superClass = ParserBase;
}

@parser::postinclude {
#include "frontend/exc/syntax/ParserBase.h"
}

declaration @init {resetDepth();}
  : 'type' declaredName ';'
  | 'exception' declaredName (':' declaredType | 'extends' Name {tree.leaf(Form::Name, last());})? ';'
  | 'location' declaredName ':' declaredType ';'
  | 'op' declaredName ':' declaredType '->' type effect* ';'
  | 'def' declaredName definition ';'
  | 'fn' declaredName '(' (parameter (',' parameter)*)? ')' ('->' declaredType)? block
  | ('axiom' | 'check') (Label {tree.name(last());} ':')?
    term ('===' | '~' {tree.weak();}) term ';'
  ;

declaredName : Name {tree.name(last());} ;

declaredType : {tree.declaredType();} type ;

definition @init {Lexeme colon; TypeIndex types = 0;}
  : '=' term
  | ':' {colon = last(); types = tree.nextType();} type '->' type '=' term
    {tree.add(Form::Annotation, colon, 1, types);}
  ;

effect @init {Form form{};}
  : ('throws' {form = Form::Throws;} | 'reads' {form = Form::Reads;} | 'writes' {form = Form::Writes;})
    ( Name {tree.leaf(form, last());} (',' Name {tree.leaf(form, last());})*
    | {tree.add(form, last());}
    )
  ;

parameter @init {TypeIndex index = tree.nextType();}
  : Name {tree.leaf(Form::Bind, last());} ':' type {tree.add(Form::Parameter, last(), 1, index);}
  ;

// Types

type : sum {tree.endType();} ;

sum @init {EXCC_ENSURE_STACK(sum); Lexeme first = next(); uint32_t sums = 1, parts = 1;}
  : typeAtom
    ( '*' typeAtom {++parts;}
    | '+' {tree.typeNode(Form::Tuple, first, parts); parts = 1; ++sums;} typeAtom
    )*
    {tree.typeNode(Form::Tuple, first, parts); tree.typeNode(Form::Sum, first, sums);}
  ;

typeAtom
  : Name {tree.typeName(last());}
  | '(' {enter();} sum ')' {leave();}
  ;

// Terms

term @init {EXCC_ENSURE_STACK(term); Subrules subrules(*this); Lexeme first = next(), head; uint32_t factors = 1;}
  : (Name {tree.leaf(Form::Name, last());} subscript? | form) application[first]*
    ( '.' {head = next(); ++factors; subrules.release();}
      (Name {tree.leaf(Form::Name, last());} subscript? | form) application[head]*
    )*
    {if (factors > 1) tree.add(Form::Compose, first, factors);}
  ;

subscript : '[' Name {tree.subscript(last());} ']' ;

application[Lexeme head]
  : group {tree.add(Form::Compose, $head, 2);}
  | Number {tree.number(last()); tree.add(Form::Compose, $head, 2);}
  | '^' Number {tree.power(last());}
  ;

form @init {Lexeme first = next(), name; uint32_t operands = 1;}
  : Number {tree.number(first);}
  | ('true' | 'false') {tree.truth(first);}
  | Section {tree.leaf(Form::Arithmetic, first);}
  | 'throw' ({tree.add(Form::Throw, first);} | '[' Name {tree.leaf(Form::Throw, last());} ']')
  | group
  | '[' ( ']' {tree.add(Form::Initial, first);}
        | {enter();} term '|' term ']' {leave(); tree.add(Form::Copair, first, 2);}
        )
  | '<' ( '>' {tree.add(Form::Terminal, first);}
        | {enter();} term ',' term '>' {leave(); tree.add(Form::Tuple, first, 2);}
        )
  | 'try' '(' {enter();} term annotation? ')' {leave();}
    ( 'catch' {name = last(); name.data = symbols::None;} ('[' Name {name = last();} ']')?
      '(' {enter();} term annotation? ')' {leave(); tree.add(Form::Clause, name, 1, name.data); ++operands;}
    )+
    {tree.add(Form::Try, first, operands);}
  | 'try-core' '(' {enter();} term ',' term ')' {leave(); tree.add(Form::TryCore, first, 2);}
  | catchCore
  | 'loop' group {tree.add(Form::Loop, first, 1);}
  ;

group : '(' {enter();} term annotation? ')' {leave();} ;

annotation @init {Lexeme colon = next(); TypeIndex types = tree.nextType();}
  : ':' type '->' type {tree.add(Form::Annotation, colon, 1, types);}
  ;

catchCore @init {Lexeme first = next(); std::vector<Lexeme> names; uint32_t count = 0;}
  : 'catch-core' ('[' Name {names.push_back(last());} (',' Name {names.push_back(last());})* ']')?
    '(' {enter();} term {tree.handler(first, names, count++);}
    (',' term {tree.handler(first, names, count++);})* ')'
    {leave(); tree.catchCore(first, names, count);}
  ;

// Functions

block @init {Subrules subrules(*this); Lexeme first = next(); uint32_t count = 0; bool hasValue = false;}
  : '{' {enter();}
    ( (let | variable) ';' {++count; hasValue = false; subrules.release();}
    | (braced | labelled) {++count; hasValue = true; subrules.release();}
    | simpleStatement {++count; subrules.release();}
      (';' {hasValue = false;} | BlockEnd {hasValue = true; tree.requireValue(last());})
    | ';' {hasValue = false;}
    | BlockEnd
    )*
    '}' {leave(); tree.add(Form::Block, first, count, hasValue);}
  ;

let @init {Lexeme first = next(); TypeIndex index = noType;}
  : 'let' pattern (':' {index = tree.nextType();} type)? '=' expression
    {tree.add(Form::Let, first, 2, index);}
  ;

variable @init {Lexeme first = next(); TypeIndex index = noType;}
  : 'var' Name {tree.leaf(Form::Bind, tree.named(last()));} (':' {index = tree.nextType();} type)?
    '=' expression {tree.add(Form::Var, first, 2, index);}
  ;

labelled @init {EXCC_ENSURE_STACK(labelled); Lexeme label = next();}
  : Label {tree.named(label);} ':'
    (block {tree.add(Form::Labelled, label, 1, label.data);} | loop {tree.labelLoop(label);})
  ;

loop @init {Lexeme first = next();}
  : 'while' {enter();} expression {leave();} block {tree.add(Form::While, first, 2);}
  | 'loop' block {tree.add(Form::Loop, first, 1);}
  ;

simpleStatement @init {size_t base = tree.pendingOperators(); Lexeme target;}
  : {tree.openOperators();} unbraced operations? {tree.flushOperators(base);}
    ('=' {target = tree.takeTarget(last());} expression {tree.add(Form::Assign, target, 1, target.data);})?
  ;

pattern @init {EXCC_ENSURE_STACK(pattern); Lexeme first = next(); uint32_t count = 1;}
  : Name {tree.leaf(Form::Bind, first);}
  | '(' {enter();} pattern (',' pattern {++count;})* ')' {leave(); tree.tuple(first, count);}
  ;

// Operators are read as a flat list, and the builder orders them by precedence.
expression @init {size_t base = tree.pendingOperators();}
  : {tree.openOperators();} (unbraced | braced) operations? {tree.flushOperators(base);}
  ;

operations @init {Subrules subrules(*this);}
  : ( ('*' | '/' | '%' | '+' | '-' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '&&' | '||')
      {tree.binary(last()); subrules.release();} (unbraced | braced)
    )+
  ;

unbraced @init {EXCC_ENSURE_STACK(unbraced); Lexeme first = next(), name;}
  : Number {tree.number(first);}
  | ('true' | 'false') {tree.truth(first);}
  | Name ({tree.leaf(Form::Name, first);} | arguments {tree.add(Form::Call, first, 1, first.data);})
  | arguments
  | ('!' | 'return') {enter(); tree.prefix(first);} (unbraced | braced) {leave();}
  | BareReturn {tree.tuple(first, 0); tree.add(Form::Return, first, 1);}
  | 'throw' Name {name = last();} ({tree.tuple(name, 0);} | arguments)
    {tree.add(Form::Throw, name, 1, name.data);}
  | 'rethrow' {tree.add(Form::Rethrow, first);}
  | ('break' | 'continue') (Name {name = tree.named(last());})? {tree.jump(first, name);}
  ;

arguments @init {Lexeme first = next(); uint32_t count = 0;}
  : '(' {enter();} (expression {++count;} (',' expression {++count;})*)? ')'
    {leave(); tree.tuple(first, count);}
  ;

braced @init {EXCC_ENSURE_STACK(braced);}
  : block | loop | conditional | tryBlock
  ;

conditional @init {std::vector<Lexeme> tests{next()}; bool hasElse = false;}
  : 'if' {enter();} expression {leave();} block
    ( 'else' {if (hasElse) fail(last(), "this 'if' already has an 'else'");}
      ('if' {tests.push_back(last()); enter();} expression {leave();} block | block {hasElse = true;})
    )*
    {tree.conditional(tests, hasElse);}
  ;

tryBlock @init {Lexeme first = next(); uint32_t operands = 1;}
  : 'try' block
    ( (clause {++operands;})+ {tree.add(Form::Try, first, operands);} finallyBlock?
    | finallyBlock
    )
  ;

clause @init {Lexeme name; std::vector<Lexeme> others; uint32_t count = 1;}
  : 'catch' Name {name = last();} ('|' Name {others.push_back(last());})*
    ( '(' pattern (',' pattern {++count;})* ')' {tree.clausePattern(name, count);}
    | {tree.add(Form::Bind, name, 0, symbols::Wildcard);}
    )
    block {tree.clause(name, others);}
  ;

finallyBlock @init {Lexeme first = next();}
  : 'finally' block {tree.add(Form::Finally, first, 2);}
  ;
