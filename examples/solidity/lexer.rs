//! The tokens of Solidity 0.8, which serve its inline assembly too.

use lexparse::Lexer;

use super::ast::{Elementary, Unit};

#[rustfmt::skip]
#[derive(Lexer, Debug, Clone, Copy, PartialEq)]
#[lexer(skip(r"[ \t\r\n\x0C]+", name = "space"))]
#[lexer(skip(r"//[^\r\n]*|/\*[^*]*\*+([^*/][^*]*\*+)*/", name = "comment"))]
// Without it, an open comment would be read as `/` and `*`.
#[lexer(skip(r"/\*", |s| { s.bump(s.remainder().len()); Err::<lexparse::Skip, _>("this comment is never closed") }))]
#[lexer(subpattern digits = "[0-9]+(_[0-9]+)*")]
#[lexer(subpattern hex = "[0-9a-fA-F]")]
#[lexer(subpattern pairs = "((?&hex){2}(_?(?&hex){2})*)?")]
#[lexer(subpattern escape = r#"\\(['"\\nrt\r\n]|\r\n|x(?&hex){2}|u(?&hex){4})"#)]
#[lexer(subpattern quoted = r#""([^"\\\r\n]|(?&escape))*"|'([^'\\\r\n]|(?&escape))*'"#)]
#[lexer(subpattern bits = "8|16|24|32|40|48|56|64|72|80|88|96|104|112|120|128|136|144|152|160|168|176|184|192|200|208|216|224|232|240|248|256")]
pub enum Token<'a> {
    #[token("abstract")] Abstract,
    #[token("address")] Address,
    #[token("anonymous")] Anonymous,
    #[token("as")] As,
    #[token("assembly")] Assembly,
    #[token("at")] At,
    #[token("break")] Break,
    #[token("calldata")] Calldata,
    #[token("case")] Case,
    #[token("catch")] Catch,
    #[token("constant")] Constant,
    #[token("constructor")] Constructor,
    #[token("continue")] Continue,
    #[token("contract")] Contract,
    #[token("default")] Default,
    #[token("delete")] Delete,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("emit")] Emit,
    #[token("enum")] Enum,
    #[token("error")] Error,
    #[token("event")] Event,
    #[token("external")] External,
    #[token("fallback")] Fallback,
    #[token("false")] False,
    #[token("for")] For,
    #[token("from")] From,
    #[token("function")] Function,
    #[token("global")] Global,
    #[token("if")] If,
    #[token("immutable")] Immutable,
    #[token("import")] Import,
    #[token("indexed")] Indexed,
    #[token("interface")] Interface,
    #[token("internal")] Internal,
    #[token("is")] Is,
    #[token("layout")] Layout,
    #[token("leave")] Leave,
    #[token("let")] Let,
    #[token("library")] Library,
    #[token("mapping")] Mapping,
    #[token("memory")] Memory,
    #[token("modifier")] Modifier,
    #[token("new")] New,
    #[token("override")] Override,
    #[token("payable")] Payable,
    #[token("pragma")] Pragma,
    #[token("private")] Private,
    #[token("public")] Public,
    #[token("pure")] Pure,
    #[token("receive")] Receive,
    #[token("return")] Return,
    #[token("returns")] Returns,
    #[token("revert")] Revert,
    #[token("storage")] Storage,
    #[token("struct")] Struct,
    #[token("switch")] Switch,
    #[token("transient")] Transient,
    #[token("true")] True,
    #[token("try")] Try,
    #[token("type")] Type,
    #[token("unchecked")] Unchecked,
    #[token("using")] Using,
    #[token("view")] View,
    #[token("virtual")] Virtual,
    #[token("while")] While,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("?")] Question,
    #[token(":")] Colon,
    #[token("=>")] DoubleArrow,
    #[token("->")] Arrow,
    #[token(":=")] ColonAssign,
    #[token("=")] Assign,
    #[token("|=")] BarAssign,
    #[token("^=")] CaretAssign,
    #[token("&=")] AmpersandAssign,
    #[token("<<=")] ShiftLeftAssign,
    #[token(">>=")] ShiftRightAssign,
    #[token("+=")] PlusAssign,
    #[token("-=")] MinusAssign,
    #[token("*=")] StarAssign,
    #[token("/=")] SlashAssign,
    #[token("%=")] PercentAssign,
    #[token("||")] Or,
    #[token("&&")] And,
    #[token("==")] Equal,
    #[token("!=")] NotEqual,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("<=")] LessOrEqual,
    #[token(">=")] GreaterOrEqual,
    #[token("|")] Bar,
    #[token("^")] Caret,
    #[token("&")] Ampersand,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("**")] Power,
    #[token("!")] Not,
    #[token("~")] Tilde,
    #[token("++")] Increment,
    #[token("--")] Decrement,

    #[token("bool", |_| Elementary::Bool, name = "a type")]
    #[token("string", |_| Elementary::String)]
    #[token("bytes", |_| Elementary::Bytes)]
    #[regex("bytes([1-9]|[12][0-9]|3[0-2])", |s| Elementary::FixedBytes(decimal(&s.slice()[5..])))]
    #[token("int", |_| Elementary::Int(256))]
    #[token("uint", |_| Elementary::Uint(256))]
    #[regex("int(?&bits)", |s| Elementary::Int(decimal(&s.slice()[3..])))]
    #[regex("uint(?&bits)", |s| Elementary::Uint(decimal(&s.slice()[4..])))]
    #[regex("u?fixed([1-9][0-9]{0,2}x[0-9]{1,2})?", |s| fixed_point(s.slice()))]
    Elementary(Elementary),

    #[token("wei", |_| Unit::Wei, name = "a unit")]
    #[token("gwei", |_| Unit::Gwei)]
    #[token("ether", |_| Unit::Ether)]
    #[token("seconds", |_| Unit::Seconds)]
    #[token("minutes", |_| Unit::Minutes)]
    #[token("hours", |_| Unit::Hours)]
    #[token("days", |_| Unit::Days)]
    #[token("weeks", |_| Unit::Weeks)]
    Unit(Unit),

    /// Solidity has no use for these, but they are names in assembly.
    #[token("after", name = "a reserved word")] #[token("alias")] #[token("apply")] #[token("auto")]
    #[token("byte")] #[token("copyof")] #[token("define")] #[token("final")] #[token("hex")]
    #[token("implements")] #[token("in")] #[token("inline")] #[token("macro")] #[token("match")]
    #[token("mutable")] #[token("null")] #[token("of")] #[token("partial")] #[token("promise")]
    #[token("reference")] #[token("relocatable")] #[token("sealed")] #[token("sizeof")] #[token("static")]
    #[token("supports")] #[token("throw")] #[token("typedef")] #[token("typeof")] #[token("unicode")]
    #[token("var")] #[token("years")]
    Reserved,

    #[regex("[A-Za-z_$][A-Za-z0-9_$]*", name = "a name")]
    Name(&'a str),

    #[regex(r"((?&digits)(\.(?&digits))?|\.(?&digits))([eE]-?(?&digits))?", name = "a number")]
    #[regex("0x(?&hex)+(_(?&hex)+)*")]
    Number(&'a str),

    #[regex("(?&quoted)", name = "a string")]
    Text(&'a str),

    #[regex("unicode(?&quoted)", name = "a Unicode string")]
    UnicodeText(&'a str),

    #[regex(r#"hex("(?&pairs)"|'(?&pairs)')"#, name = "a hex string")]
    HexText(&'a str),
}

/// The patterns allow only a few digits.
fn decimal(digits: &str) -> u16 {
    let append = |number, digit| number * 10 + u16::from(digit - b'0');
    digits.bytes().fold(0, append)
}

fn fixed_point(word: &str) -> Elementary {
    let size = word.trim_start_matches(char::is_alphabetic);
    let (bits, decimals) = size.split_once('x').unwrap_or(("128", "18"));
    Elementary::FixedPoint {
        signed: !word.starts_with('u'),
        bits: decimal(bits),
        decimals: decimal(decimals),
    }
}
