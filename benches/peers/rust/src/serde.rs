//! serde_json, building the same tree as the others instead of its own `Value`.

use std::borrow::Cow;
use std::fmt;

use bench_common::json::ast::Value;
use serde_core::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

pub fn tree(text: &str) -> serde_json::Result<Value<'_>> {
    serde_json::from_str(text).map(|Node(value)| value)
}

struct Node<'s>(Value<'s>);

impl<'s> Deserialize<'s> for Node<'s> {
    fn deserialize<D: Deserializer<'s>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Builder).map(Node)
    }
}

struct Builder;

impl<'s> Visitor<'s> for Builder {
    type Value = Value<'s>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value<'s>, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value<'s>, E> {
        Ok(Value::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value<'s>, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value<'s>, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value<'s>, E> {
        Ok(Value::Number(value))
    }

    fn visit_borrowed_str<E>(self, value: &'s str) -> Result<Value<'s>, E> {
        Ok(Value::String(Cow::Borrowed(value)))
    }

    fn visit_str<E>(self, value: &str) -> Result<Value<'s>, E> {
        Ok(Value::String(Cow::Owned(value.to_owned())))
    }

    fn visit_seq<A: SeqAccess<'s>>(self, mut access: A) -> Result<Value<'s>, A::Error> {
        let mut items = Vec::new();
        while let Some(Node(item)) = access.next_element()? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'s>>(self, mut access: A) -> Result<Value<'s>, A::Error> {
        let mut members = Vec::new();
        while let Some((Node(name), Node(value))) = access.next_entry()? {
            let Value::String(name) = name else {
                return Err(Error::custom("a name must be a string"));
            };
            members.push((name, value));
        }
        Ok(Value::Object(members))
    }
}
