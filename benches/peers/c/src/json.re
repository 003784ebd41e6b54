/* The rules of grammars/bnf/json.bnf. The input's final NUL is the sentinel. */
static inline __attribute__((always_inline)) int next_token(const unsigned char **cursor, const unsigned char *end) {
    const unsigned char *YYMARKER;
    for (;;) {
    /*!re2c
re2c:define:YYCTYPE = "unsigned char";
re2c:define:YYCURSOR = "(*cursor)";
re2c:yyfill:enable = 0;

[ \t\r\n]+ { continue; }
LITERALS
"-"? ("0" | [1-9][0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? { return Number; }
["] ([^"\\\x00-\x1F] | [\\] (["\\/bfnrt] | "u" [0-9a-fA-F]{4}))* ["] { return String; }
"\x00" { return *cursor > end ? YYEOF : YYUNDEF; }
* { return YYUNDEF; }
    */
    }
}

#include "re2c_entry.c"
