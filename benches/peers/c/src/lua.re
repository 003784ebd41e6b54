/* Skips to the end of the long bracket that was just opened. */
static const unsigned char *close_long(const unsigned char *at, const unsigned char *end) {
    size_t level = 0;
    while (*(at - 2 - level) == '=') level++;
    while ((at = memchr(at, ']', end - at))) {
        const unsigned char *equals = ++at;
        while (*at == '=') at++;
        if (at - equals == level && *at == ']') return at + 1;
    }
    return end;
}

/* The rules of grammars/bnf/lua.bnf. The input's final NUL is the sentinel. */
static inline __attribute__((always_inline)) int next_token(const unsigned char **cursor, const unsigned char *end) {
    const unsigned char *YYMARKER;
    for (;;) {
    /*!re2c
re2c:define:YYCTYPE = "unsigned char";
re2c:define:YYCURSOR = "(*cursor)";
re2c:yyfill:enable = 0;

line = [^\r\n\x00];
hex = [0-9a-fA-F];
escape = [\\] ("z" [ \t-\r]* | "\r\n" | [^z\x00]);

[ \t-\r]+ | "#!" line* { continue; }
"--" ((line \ [[]) line* | "[" "="* ((line \ [[=]) line*)?)? { continue; }
"--[" "="* "[" { *cursor = close_long(*cursor, end); continue; }
"[" "="* "[" { *cursor = close_long(*cursor, end); return String; }
LITERALS
[A-Za-z_] [A-Za-z0-9_]* { return Name; }
([0-9]+ ("." [0-9]*)? | "." [0-9]+) ([eE] [+-]? [0-9]+)? { return Number; }
"0" [xX] (hex+ ("." hex*)? | "." hex+) ([pP] [+-]? [0-9]+)? { return Number; }
["] (line \ ["\\] | escape)* ["] | ['] (line \ ['\\] | escape)* ['] { return String; }
"\x00" { return *cursor > end ? YYEOF : YYUNDEF; }
* { return YYUNDEF; }
    */
    }
}

#include "re2c_entry.c"
