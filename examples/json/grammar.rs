//! The grammar of JSON.

use super::ast::{Member, Value};
use super::lexer::Token;

lexparse::grammar! {
    pub parser Json<'s>;
    tokens Token<'s>;

    #[name = "a value"]
    pub value -> Value<'s> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        n:Number => Value::Number(n),
        s:String => Value::String(s),
        "[" items:sep<value, ","> "]" => Value::Array(items),
        "{" members:sep<member, ","> "}" => Value::Object(members),
    }

    member -> Member<'s> { String ":" value }
}
