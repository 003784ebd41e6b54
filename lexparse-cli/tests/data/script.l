/* The lexer of script.y. */
%option noyywrap case-insensitive
%x COMMENT TEXT
%{
#define KEEP(token) do { yylval->text = strdup(yytext); return token; } while (0)
%}

digit    [[:digit:]]
digits   {digit}+
name     [a-z_]({digit}|[a-z_])*

%%

^#.*$                 /* a directive */
[ \t\r\n]*            ;
"/*"                  BEGIN(COMMENT);
<COMMENT>{
  "*/"                BEGIN(INITIAL);
  .|\n                ;
  <<EOF>>             { yyerror("unclosed comment"); yyterminate(); }
}
\"                    BEGIN TEXT;
<TEXT>[^"\\]+|\\.     append(yytext);
<TEXT>\"              { BEGIN 0; return T_STRING; }
if                    return T_IF;
else                  return (T_ELSE);
print                 |
echo                  return T_PRINT;
{name}                KEEP(T_NAME);
{digits}/".."         |
{digits}("."{digit}*)?  {
                        yylval->number = atol(yytext);
                        return T_NUMBER;
                      }
".."                  return T_RANGE;
"<="                  return T_LE;
[-+*<=;(){}]          return yytext[0];
.                     yyerror("stray character");

%%
