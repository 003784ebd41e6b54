use super::ast::Value;
use super::{parse, summary};

#[test]
fn builds_the_tree_in_the_order_written() {
    let items = vec![
        Value::Number(-1500.0),
        Value::Bool(true),
        Value::Bool(false),
        Value::Null,
    ];
    let members = vec![
        ("b".into(), Value::Array(items)),
        ("b".into(), Value::Object(Vec::new())),
    ];
    assert_eq!(
        parse(br#" {"b": [-1.5e3, true, false, null], "b": {}} "#),
        Ok(Value::Object(members))
    );
}

#[test]
fn decodes_every_escape() {
    let text = r#""\"\\\/\b\f\n\r\t \u00e9 \uD83D\ude00 é""#;
    assert_eq!(
        parse(text.as_bytes()),
        Ok(Value::String("\"\\/\u{8}\u{c}\n\r\t é 😀 é".into()))
    );
}

#[test]
fn skips_a_byte_order_mark() {
    assert_eq!(parse(b"\xEF\xBB\xBF1"), Ok(Value::Number(1.0)));
}

#[test]
fn a_fault_has_its_place_and_its_cause() {
    let cases: [(&[u8], usize, &str); 7] = [
        (b"[1,]", 3, "a value"),
        (b"[1 2]", 3, "`,`"),
        (br#"["\q"]"#, 1, "unknown escape"),
        (br#"["\u+123"]"#, 1, "four hexadecimal digits"),
        (br#"["\uD800x"]"#, 1, "surrogate"),
        (b"[\"caf\xE9\"]", 5, "not UTF-8"),
        (b"", 0, "end of input"),
    ];
    for (source, offset, cause) in cases {
        let fault = parse(source).unwrap_err();
        assert!(
            fault.0 == offset && fault.1.contains(cause),
            "{}: {fault:?}",
            source.escape_ascii()
        );
    }
}

#[test]
fn nesting_is_either_refused_or_safe_to_walk_and_drop() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(summary(&parse(nested(3000).as_bytes()).unwrap()).ends_with("depth 3000"));
    assert!(
        parse(nested(1_000_000).as_bytes())
            .unwrap_err()
            .1
            .contains("max_depth")
    );
}
