%{
/* The rules of grammars/bnf/json.bnf. */
#define YY_DECL static int yylex(uint64_t *value, Input *unused)
%}
%option noyywrap nounput noinput never-interactive
%%
[ \t\r\n]+ {}
LITERALS
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)? { return Number; }
\"([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*\" { return String; }
. { return YYUNDEF; }
%%
int ENTRY(const char *text, size_t length, uint64_t *result) {
    /* flex writes to its buffer, so it needs a copy. */
    YY_BUFFER_STATE buffer = yy_scan_bytes(text, length);
    int status = yyparse(NULL, result);
    yy_delete_buffer(buffer);
    return status;
}
