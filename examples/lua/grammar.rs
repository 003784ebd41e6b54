//! The grammar of Lua 5.4 (reference manual, section 9).

use super::ast::{
    Attribute, BinaryOp, Block, Call, Expr, Field, Function, FunctionName, GenericFor, Guarded,
    Local, Name, NumericFor, Statement, UnaryOp,
};
use super::lexer::Token;

lexparse::grammar! {
    pub parser Lua<'s>;
    tokens Token<'s>;
    error &'static str;

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    /// A whole file.
    pub chunk -> Block<'s> { block }

    block -> Block<'s> {
        statements:statement* returns:returns? => Block { statements, returns },
    }

    returns -> Vec<Expr<'s>> { "return" sep<expr, ","> ";"? => |values, _| values }

    #[name = "a statement"]
    statement -> Statement<'s> {
        ";" => Statement::Empty,
        targets:sep1<variable, ","> "=" values:exprs => Statement::Assign(targets, values),
        // `f() (g)()` is one chain of calls, not two statements.
        #[prefer(shift)] c:call => Statement::Call(c),
        "::" n:name "::" => Statement::Label(n),
        "break" => Statement::Break(span!().start),
        "goto" n:name => Statement::Goto(n),
        body:do_block => Statement::Do(body),
        "while" condition:expr body:do_block => Statement::While(Box::new(Guarded { condition, body })),
        "repeat" body:block "until" condition:expr => Statement::Repeat(Box::new(Guarded { condition, body })),
        "if" branches:sep1<branch, "elseif"> otherwise:("else" block)? "end"
            => Statement::If(branches, otherwise.map(Box::new)),
        "for" name:name "=" start:expr "," end:expr step:("," expr)? body:do_block
            => Statement::NumericFor(Box::new(NumericFor { name, start, end, step, body })),
        "for" names:names "in" values:exprs body:do_block
            => Statement::GenericFor(Box::new(GenericFor { names, values, body })),
        "function" path:sep1<name, "."> method:(":" name)? f:function
            => Statement::Function(FunctionName { path, method }, f),
        "local" "function" n:name f:function => Statement::LocalFunction(n, f),
        "local" locals:sep1<local, ","> values:("=" exprs)?
            => Statement::Local(locals, values.unwrap_or_default()),
    }

    do_block -> Block<'s> { "do" block "end" }

    branch -> Guarded<'s> { condition:expr "then" body:block => Guarded { condition, body } }

    local -> Local<'s> { name:name attribute:attribute? => Local { name, attribute } }

    attribute -> Attribute { "<" text:Name ">" => Attribute::named(text)? }

    function -> Box<Function<'s>> {
        "(" (parameters, variadic):parameters ")" body:block "end"
            => Box::new(Function { parameters, variadic, body }),
    }

    parameters -> (Vec<Name<'s>>, bool) {
        dots:"..."? => (Vec::new(), dots.is_some()),
        names:names dots:("," "...")? => (names, dots.is_some()),
    }

    #[name = "an expression"]
    expr -> Expr<'s> {
        "nil" => Expr::Nil,
        "true" => Expr::Bool(true),
        "false" => Expr::Bool(false),
        "..." => Expr::Varargs(span!().start),
        n:Number => Expr::Number(n),
        s:String => Expr::String(s),
        "function" f:function => Expr::Function(f),
        table,
        // `a = b (c)` calls `b`, even when a line break precedes the parenthesis.
        #[prefer(shift)] prefix,
        #[prec(UNARY)] op:unary_op e:expr => Expr::unary(op, e),
        a:expr op:binary_op b:expr => Expr::binary(a, op, b),
    }

    unary_op -> UnaryOp {
        "-" => UnaryOp::Negate,
        "not" => UnaryOp::Not,
        "#" => UnaryOp::Length,
        "~" => UnaryOp::BitNot,
    }

    // Inlined, so that each operator gives its precedence to the alternative that uses it.
    #[inline]
    #[name = "an operator"]
    binary_op -> BinaryOp {
        "or" => BinaryOp::Or,
        "and" => BinaryOp::And,
        "<" => BinaryOp::Less,
        ">" => BinaryOp::Greater,
        "<=" => BinaryOp::LessOrEqual,
        ">=" => BinaryOp::GreaterOrEqual,
        "~=" => BinaryOp::NotEqual,
        "==" => BinaryOp::Equal,
        "|" => BinaryOp::BitOr,
        "~" => BinaryOp::BitXor,
        "&" => BinaryOp::BitAnd,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        ".." => BinaryOp::Concat,
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "*" => BinaryOp::Multiply,
        "/" => BinaryOp::Divide,
        "//" => BinaryOp::FloorDivide,
        "%" => BinaryOp::Modulo,
        "^" => BinaryOp::Power,
    }

    /// What can be indexed or called. Inlined, so that the parser need not decide that a call is a
    /// prefix before it has seen what follows.
    #[inline]
    prefix -> Expr<'s> {
        variable,
        c:call => Expr::Call(c),
        "(" e:expr ")" => Expr::Parenthesised(Box::new(e)),
    }

    variable -> Expr<'s> {
        n:name => Expr::Name(n),
        table:prefix "[" key:expr "]" => Expr::index(table, key),
        table:prefix "." key:name => Expr::field(table, key),
    }

    call -> Box<Call<'s>> {
        callee:prefix method:(":" name)? values:arguments => Call::new(callee, method, values),
    }

    arguments -> Vec<Expr<'s>> {
        "(" sep<expr, ","> ")",
        t:table => vec![t],
        s:String => vec![Expr::String(s)],
    }

    table -> Expr<'s> { "{" fields:sep_end<field, ("," | ";")> "}" => Expr::Table(fields) }

    field -> Field<'s> {
        "[" key:expr "]" "=" value:expr => Field::Keyed(key, value),
        key:name "=" value:expr => Field::Named(key, value),
        value:expr => Field::Positional(value),
    }

    #[inline] exprs -> Vec<Expr<'s>> { sep1<expr, ","> }

    #[inline] names -> Vec<Name<'s>> { sep1<name, ","> }

    name -> Name<'s> { text:Name => Name { text, offset: span!().start } }
}
