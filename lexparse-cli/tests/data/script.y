/* A small scripting language, written the way that real yacc files are. */
%require "3.2"
%define api.pure full
%define api.token.prefix {T_}
%define parse.error detailed
%expect 1
%code requires { typedef struct node node; /* } */ }
%{
#include <stdio.h>
static const char *closer = "%}";
%}
%union { long number; char *text; node *tree; }
%destructor { free($$); } <text> NAME

%token END 0 "end of file"
%token <number> NUMBER 258 "number"
%token <text> NAME _("name") STRING
%token IF "if" ELSE "else" PRINT "print" RANGE ".." LE "<="
%type <tree> statement Expression

%nonassoc '<' "<=" RANGE
%left '+' '-'
%left '*'
%precedence NEG

%%

program: %empty
       | program statement            { run($2); }
       ;

statement[result]:
    "print" Expression[value] ';'     { $result = print($value); }
  | NAME '=' Expression ';'           { $$ = assign($1, $3); /* '}' */ }
  | "if" '(' Expression ')' statement { $$ = branch($3, $5, NULL); }
  | "if" '(' Expression ')' statement "else" statement
      {
        $$ = branch($3, $5, $7);
      }
  | '{' { enter("{"); } program '}'   { leave('}'); }
  | error ';'

Expression
  : Expression '<' Expression
  | Expression LE Expression
  | Expression ".." Expression
  | Expression '+' Expression
  | Expression '-' Expression
  | Expression '\052' Expression
  | '-' Expression %prec NEG
  | '(' Expression ')'
  | "number" | NAME | STRING
  ;

%%

int main(void) { return yyparse(); /* %% { */
