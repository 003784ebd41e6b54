//! The tokens of Java (language specification, chapter 3). None has a value: its span is its text.

#[rustfmt::skip]
#[derive(lexparse::Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip(r"[ \t\x0C\r\n]+|\x1A\z", name = "space"))]
#[lexer(skip(r"//[^\r\n]*|/\*([^*]|\*+[^*/])*\*+/", name = "comment"))]
#[lexer(subpattern unicode = r"\\u+[0-9a-fA-F]{4}")]
#[lexer(subpattern backslash = r"\\(u+005[cC])?")]
#[lexer(subpattern escape = r#"(?&backslash)([bstnfr"']|(?&backslash)|[0-3]?[0-7]?[0-7])|(?&unicode)"#)]
#[lexer(subpattern letter = r"[\p{L}\p{Nl}\p{Sc}\p{Pc}]|(?&unicode)")]
#[lexer(subpattern digits = "[0-9]([0-9_]*[0-9])?")]
#[lexer(subpattern hex = "[0-9a-fA-F]([0-9a-fA-F_]*[0-9a-fA-F])?")]
#[lexer(subpattern exponent = "[eE][+-]?(?&digits)")]
pub enum Token {
    #[token("abstract")] Abstract,
    #[token("assert")] Assert,
    #[token("boolean")] Boolean,
    #[token("break")] Break,
    #[token("byte")] Byte,
    #[token("case")] Case,
    #[token("catch")] Catch,
    #[token("char")] Char,
    #[token("class")] Class,
    #[token("const")] Const,
    #[token("continue")] Continue,
    #[token("default")] Default,
    #[token("do")] Do,
    #[token("double")] Double,
    #[token("else")] Else,
    #[token("enum")] Enum,
    #[token("extends")] Extends,
    #[token("false")] False,
    #[token("final")] Final,
    #[token("finally")] Finally,
    #[token("float")] Float,
    #[token("for")] For,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("implements")] Implements,
    #[token("import")] Import,
    #[token("instanceof")] Instanceof,
    #[token("int")] Int,
    #[token("interface")] Interface,
    #[token("long")] Long,
    #[token("native")] Native,
    #[token("new")] New,
    #[token("null")] Null,
    #[token("package")] Package,
    #[token("private")] Private,
    #[token("protected")] Protected,
    #[token("public")] Public,
    #[token("return")] Return,
    #[token("short")] Short,
    #[token("static")] Static,
    #[token("strictfp")] Strictfp,
    #[token("super")] Super,
    #[token("switch")] Switch,
    #[token("synchronized")] Synchronized,
    #[token("this")] This,
    #[token("throw")] Throw,
    #[token("throws")] Throws,
    #[token("transient")] Transient,
    #[token("true")] True,
    #[token("try")] Try,
    #[token("void")] Void,
    #[token("volatile")] Volatile,
    #[token("while")] While,
    #[token("_")] Underscore,

    // Keywords only in some places, and names elsewhere.
    #[token("exports")] Exports,
    #[token("module")] Module,
    #[token("open")] Open,
    #[token("opens")] Opens,
    #[token("permits")] Permits,
    #[token("provides")] Provides,
    #[token("record")] Record,
    #[token("requires")] Requires,
    #[token("sealed")] Sealed,
    #[token("to")] To,
    #[token("transitive")] Transitive,
    #[token("uses")] Uses,
    #[token("when")] When,
    #[token("with")] With,
    #[token("yield")] Yield,
    #[token("non-sealed", not_followed_by = r"[A-Za-z0-9_$]")] NonSealed,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("...")] Ellipsis,
    #[token("@")] At,
    #[token("::")] DoubleColon,
    #[token("=")] Assign,
    #[token(">")] Greater,
    #[token("<")] Less,
    #[token("!")] Not,
    #[token("~")] Tilde,
    #[token("?")] Question,
    #[token(":")] Colon,
    #[token("->")] Arrow,
    #[token("==")] Equal,
    #[token(">=")] GreaterOrEqual,
    #[token("<=")] LessOrEqual,
    #[token("!=")] NotEqual,
    #[token("&&")] And,
    #[token("||")] Or,
    #[token("++")] Increment,
    #[token("--")] Decrement,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("&")] Ampersand,
    #[token("|")] Bar,
    #[token("^")] Caret,
    #[token("%")] Percent,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token(">>>")] UnsignedShiftRight,
    #[token("+=")] PlusAssign,
    #[token("-=")] MinusAssign,
    #[token("*=")] StarAssign,
    #[token("/=")] SlashAssign,
    #[token("&=")] AmpersandAssign,
    #[token("|=")] BarAssign,
    #[token("^=")] CaretAssign,
    #[token("%=")] PercentAssign,
    #[token("<<=")] ShiftLeftAssign,
    #[token(">>=")] ShiftRightAssign,
    #[token(">>>=")] UnsignedShiftRightAssign,

    #[regex(r"(?&letter)((?&letter)|[\p{Nd}\p{Mc}\p{Mn}\p{Cf}])*", name = "a name")]
    Name,

    #[regex("(0|[1-9]([0-9_]*[0-9])?|0[xX](?&hex)|0[0-7_]*[0-7]|0[bB][01]([01_]*[01])?)[lL]?", name = "an integer")]
    Integer,

    #[regex(r"((?&digits)\.(?&digits)?|\.(?&digits))(?&exponent)?[fFdD]?", name = "a floating-point number")]
    #[regex("(?&digits)((?&exponent)[fFdD]?|[fFdD])")]
    #[regex(r"0[xX]((?&hex)\.?|(?&hex)?\.(?&hex))[pP][+-]?(?&digits)[fFdD]?")]
    FloatingPoint,

    #[regex(r"'([^'\\\r\n\x{10000}-\x{10FFFF}]|(?&escape))'", name = "a character")]
    Character,

    #[regex(r#""([^"\\\r\n]|(?&escape))*""#, name = "a string")]
    String,

    #[regex(r#""""[ \t\x0C]*[\r\n]("?"?([^"\\]|(?&escape)|\\[\r\n]))*""""#, name = "a text block")]
    TextBlock,
}
