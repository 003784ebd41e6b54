/* The rules of grammars/bnf/java.bnf. The input's final NUL is the sentinel. */
static inline __attribute__((always_inline)) int next_token(const unsigned char **cursor, const unsigned char *end) {
    const unsigned char *YYMARKER;
    for (;;) {
    /*!re2c
re2c:define:YYCTYPE = "unsigned char";
re2c:define:YYCURSOR = "(*cursor)";
re2c:yyfill:enable = 0;

digits = [0-9] [0-9_]*;
escape = [\\] [^\n\x00];

[ \t\r\n\f]+ | "//" [^\r\n\x00]* | "/" "*" [^*\x00]* "*"+ ([^/*\x00] [^*\x00]* "*"+)* "/" { continue; }
LITERALS
[A-Za-z_$] [A-Za-z0-9_$]* { return Name; }
(digits ("." [0-9_]*)? | "." digits) ([eE] [+-]? [0-9]+)? [lLfFdD]? { return Number; }
"0" [xXbB] [0-9a-fA-F_.]+ ([pP] [+-]? [0-9]+ [fFdD]? | [lL])? { return Number; }
["] ([^"\\\n\x00] | escape)* ["] | ['] ([^'\\\n\x00] | escape)+ ['] { return Text; }
"\x00" { return *cursor > end ? YYEOF : YYUNDEF; }
* { return YYUNDEF; }
    */
    }
}

#include "re2c_entry.c"
