//! JSON in pest.

use bench_common::failure;
use bench_common::json::ast::{Member, Value};
use pest::Parser;
use pest::iterators::Pair;

use crate::decode;

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Json;

pub fn count(text: &str) -> Result<u64, String> {
    let pairs = Json::parse(Rule::json, text).map_err(failure)?;
    // A member and its name are two pairs but one node.
    Ok(pairs
        .flatten()
        .filter(|pair| pair.as_rule() != Rule::member)
        .count() as u64)
}

pub fn tree(text: &str) -> Result<Value<'_>, String> {
    let mut pairs = Json::parse(Rule::json, text).map_err(failure)?;
    Ok(value(pairs.next().ok_or("no value")?)?)
}

fn value(pair: Pair<'_, Rule>) -> Result<Value<'_>, &'static str> {
    Ok(match pair.as_rule() {
        Rule::null => Value::Null,
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        Rule::number => Value::Number(pair.as_str().parse().map_err(|_| "bad number")?),
        Rule::body => Value::String(decode(pair.as_str())?),
        Rule::array => Value::Array(pair.into_inner().map(value).collect::<Result<_, _>>()?),
        Rule::object => Value::Object(pair.into_inner().map(member).collect::<Result<_, _>>()?),
        _ => return Err("not a value"),
    })
}

fn member(pair: Pair<'_, Rule>) -> Result<Member<'_>, &'static str> {
    let mut parts = pair.into_inner();
    let (name, content) = parts.next().zip(parts.next()).ok_or("not a member")?;
    Ok((decode(name.as_str())?, value(content)?))
}
