// Lua 5.4, as one would write it for ANTLR.
grammar Lua;

chunk : block EOF ;
block : statement* ('return' expressions? ';'?)? ;

statement
    : ';'
    | variable (',' variable)* '=' expressions
    | head suffix* call
    | '::' NAME '::'
    | 'break'
    | 'goto' NAME
    | 'do' block 'end'
    | 'while' expression 'do' block 'end'
    | 'repeat' block 'until' expression
    | 'if' expression 'then' block ('elseif' expression 'then' block)* ('else' block)? 'end'
    | 'for' NAME '=' expression ',' expression (',' expression)? 'do' block 'end'
    | 'for' NAME (',' NAME)* 'in' expressions 'do' block 'end'
    | 'function' NAME ('.' NAME)* (':' NAME)? body
    | 'local' 'function' NAME body
    | 'local' declared (',' declared)* ('=' expressions)?
    ;

declared : NAME ('<' NAME '>')? ;
variable : NAME | head suffix* index ;
head : NAME | '(' expression ')' ;
suffix : index | call ;
index : '[' expression ']' | '.' NAME ;
call : (':' NAME)? ('(' expressions? ')' | table | STRING) ;
body : '(' (NAME (',' NAME)* (',' '...')? | '...')? ')' block 'end' ;
table : '{' (field ((',' | ';') field)* (',' | ';')?)? '}' ;
field : '[' expression ']' '=' expression | NAME '=' expression | expression ;
expressions : expression (',' expression)* ;

expression
    : ('nil' | 'false' | 'true' | '...' | NUMBER | STRING)
    | 'function' body
    | head suffix*
    | table
    | <assoc=right> expression '^' expression
    | ('not' | '#' | '-' | '~') expression
    | expression ('*' | '/' | '//' | '%') expression
    | expression ('+' | '-') expression
    | <assoc=right> expression '..' expression
    | expression ('<<' | '>>') expression
    | expression '&' expression
    | expression '~' expression
    | expression '|' expression
    | expression ('<' | '>' | '<=' | '>=' | '~=' | '==') expression
    | expression 'and' expression
    | expression 'or' expression
    ;

NAME : [a-zA-Z_] [a-zA-Z_0-9]* ;
NUMBER
    : ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+) ([eE] [+-]? [0-9]+)?
    | '0' [xX] [0-9a-fA-F.]+ ([pP] [+-]? [0-9]+)?
    ;
STRING : '"' (ESCAPE | ~["\\\n])* '"' | '\'' (ESCAPE | ~['\\\n])* '\'' | LONG ;
fragment ESCAPE : '\\z' [ \t\r\n]* | '\\' . ;
fragment LONG : '[[' .*? ']]' | '[=[' .*? ']=]' | '[==[' .*? ']==]' | '[===[' .*? ']===]' ;

LONG_COMMENT : '--' LONG -> skip ;
COMMENT : '--' (~[[\n] ~[\n]* | '[' '='* (~[[=\n] ~[\n]*)?)? -> skip ;
SHEBANG : '#!' ~[\n]* -> skip ;
SPACE : [ \t\r\n\f]+ -> skip ;
