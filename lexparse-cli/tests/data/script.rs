// Made by `lexparse import`. The old actions are in comments: give tokens and rules values to port them.

use lexparse::{Lexer, grammar};

#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(subpattern digit = "[0-9]")]
#[lexer(subpattern digits = "(?&digit)+")]
#[lexer(subpattern name = "[A-Z_a-z](?:(?&digit)|[A-Z_a-z])*")]
// ^#.*$  /* a directive */
#[lexer(skip(r"^#[^\n]*\n", |lex| give_back(lex, 1)))]
// [ \t\r\n]*  ;
#[lexer(skip = r"[\t\n\r ]+")]
// "/*"  BEGIN(COMMENT);
#[lexer(skip(r"/\*", push = Comment))]
// "*/"  BEGIN(INITIAL);
#[lexer(skip(r"\*/", mode = Comment, pop))]
// .|\n  ;
#[lexer(skip(r"[^\n]|\n", mode = Comment))]
// \"  BEGIN TEXT;
#[lexer(skip(r#"""#, switch = Text))]
// [^"\\]+|\\.  append(yytext);
#[lexer(skip(r#"[^"\\]+|\\[^\n]"#, mode = Text))]
// The default rule of flex, which passes over what nothing else matches
#[lexer(skip("(?s:.)", mode(Main, Comment, Text), priority = -1))]
pub enum Token {
    // \"  { BEGIN 0; return T_STRING; }
    #[token("\"", mode = Text, switch = Main)]
    String,
    // if  return T_IF;
    #[token("if", ignore(case))]
    If,
    // else  return (T_ELSE);
    #[token("else", ignore(case))]
    Else,
    // print  return T_PRINT;
    #[token("print", ignore(case))]
    // echo  return T_PRINT;
    #[token("echo", ignore(case))]
    Print,
    // {name}  KEEP(T_NAME);
    #[regex("(?&name)")]
    Name,
    // {digits}/".."  {
    //   yylval->number = atol(yytext);
    //   return T_NUMBER;
    // }
    #[regex(r"(?&digits)\.\.", |lex| give_back(lex, 2))]
    // {digits}("."{digit}*)?  {
    //   yylval->number = atol(yytext);
    //   return T_NUMBER;
    // }
    #[regex(r"(?&digits)(?:\.(?&digit)*)?")]
    Number,
    // ".."  return T_RANGE;
    #[token("..")]
    Range,
    // "<="  return T_LE;
    #[token("<=")]
    Le,
    // [-+*<=;(){}]  return yytext[0];
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token(";")]
    Semicolon,
    #[token("<")]
    Less,
    #[token("=")]
    Equals,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    // .  yyerror("stray character");
    #[regex(r"[^\n]", |_| false)]
    Invalid,
}

/// Gives back the last `count` characters of the match.
fn give_back(lex: &mut lexparse::Scanner<'_, Token>, count: usize) {
    let length: usize = lex.slice().chars().rev().take(count).map(char::len_utf8).sum();
    lex.truncate(lex.slice().len() - length);
}

grammar! {
    pub parser Grammar;
    tokens Token;
    algorithm lalr;

    nonassoc ".." "<=" "<";
    left "+" "-";
    left "*";
    precedence NEG;

    pub program {
        (),
        program statement, // { run($2); }
    }

    statement {
        Print expression ";", // { $result = print($value); }
        Name "=" expression ";", // { $$ = assign($1, $3); /* '}' */ }
        #[prefer(shift)] "if" "(" expression ")" statement, // { $$ = branch($3, $5, NULL); }
        "if" "(" expression ")" statement "else" statement,
        // {
        //   $$ = branch($3, $5, $7);
        // }
        "{" action_1 program "}", // { leave('}'); }
        error ";",
    }

    expression {
        expression "<" expression,
        expression "<=" expression,
        expression ".." expression,
        expression "+" expression,
        expression "-" expression,
        expression "*" expression,
        #[prec(NEG)] "-" expression,
        "(" expression ")",
        Number,
        Name,
        String,
    }

    action_1 {
        (), // { enter("{"); }
    }
}
