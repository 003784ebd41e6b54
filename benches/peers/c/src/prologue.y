%{
#include <stdint.h>
#include <string.h>

/* The input, which a NUL follows. */
typedef struct { const unsigned char *cursor, *end; } Input;

static int yylex(uint64_t *value, Input *input);
static void yyerror(Input *input, uint64_t *result, const char *message) {}
%}
%define api.value.type {uint64_t}
/* Tokens are numbered as the tables number them, which saves a look-up. */
%define api.token.raw
%param {Input *input}
%parse-param {uint64_t *result}
