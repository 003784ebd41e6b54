use std::io::Write;
use std::process::{Command, Stdio};

use super::ast::{BinaryOp, Expr, Number, Statement, UnaryOp};
use super::grammar::Lua;
use super::summarise;

#[rustfmt::skip]
const VALID: &[&[u8]] = &[
    b"", b";;", b"return", b"return;", b"return 1, 2;", b"#!/bin/lua\nx = 1", b"# any text", b"\xEF\xBB\xBFx = #t",
    b"\xEF\xBB\xBF#!/bin/lua\nx = 1", b"x = 'caf\xE9' -- \xFF", b"x = [==[ ]] ]=] ]==]", b"--[[ a\nb ]] x = 1",
    b"--[==[ ]] ]==] x = 1", b"--[= not long\nx = 1", b"--[", b"--", b"x = 1 --[[]]", b"x = 'a\\\r\nb\\z  \n  c'",
    b"x = '\\255\\0\\x7f\\u{7FFFFFFF}\\2555'", b"x = {3., .5, 1e+9, 0xA.8p-1, 0x.1, 0xe+1, 1 .. 2}", b"x = '\0'",
    b"local a <const>, b <close> = 1", b"a = b\n(c)", b"a = 1 (f)()", b"f'x'{1}:m[[y]]", b"(a).b, c[1] = 1, 2",
    b"x = {a, b = 1; [2] = 3,}", b"x = - - ~ # not 2 ^ - 3", b"function a.b:c(d, ...) return ... end", b"return ...",
    b"goto a; local x; ::a:: ;", b"::a:: goto a", b"do ::a:: end ::a::", b"do goto a end ::a::", b"x\x0B=\x0C1",
    b"for i = 1, 2 do goto a end ::a:: f()", b"while x do if y then break end end", b"while x do break f() end",
    b"local x <const> = 1; do local x; x = 2 end", b"local x <const> = {}; x.y = 1; function x.f() end",
    b"local self <const> = 1; function a:m() self = 2 end", b"for i = 1, 2 do i = 3 end", b"x = 1\ry = 2 -- c\rz = 3",
];

#[rustfmt::skip]
const INVALID: &[&[u8]] = &[
    b"x", b"x =", b"f() = 1", b"(a) = 1", b"a, f() = 1", b"return 1; x = 1", b"return;;", b"x = {,}", b"f(a,)",
    b"x = 1\n#!/bin/lua", b" #!/bin/lua", b"caf\xC3\xA9 = 1", b"x = [[ open", b"--[==[ open ]]", b"x = [= ]", b"x = 'a\nb'",
    b"x = 'open", b"x = '\\q'", b"x = '\\256'", b"x = '\\x1'", b"x = '\\xg0'", b"x = '\\u{}'", b"x = '\\u{80000000}'", b"x = '\\u1'",
    b"x = 3x", b"a = 1b = 2", b"a = 1x1 = 2", b"x = 1..2", b"x = 0x", b"x = 1e", b"x = 0x1p", b"x = 0x.p1", b"x = 1_0", b"a = 1e+5y = 2",
    b"x = a != b", b"local x <fixed> = 1", b"local x <const>= 1", b"local a <close>, b <close>", b"function f(..., a) end",
    b"local x <const> = 1; x = 2", b"local x <close>; function f() x = 2 end", b"local f <const> = 1; function f() end",
    b"break", b"while x do f = function() break end end", b"function f() return ... end", b"goto a", b"::a:: ::a::",
    b"::a:: do ::a:: end", b"goto a; do ::a:: end", b"goto a; local x; ::a:: f()", b"goto a; local x; ::a:: return",
    b"repeat goto a; local x; ::a:: until x", b"::a:: function f() goto a end", b"do local y; goto a end local x; ::a:: f()",
    b"for i = 1, 2 do goto a end local x; ::a:: f()", b"local goto", b"x = 1\0",
];

/// Each small input, and whether it is valid.
fn cases() -> Vec<(Vec<u8>, bool)> {
    let listed = |sources: &'static [&[u8]], valid| {
        sources.iter().map(move |source| (source.to_vec(), valid))
    };
    let locals = |count, tail| ("local x ".repeat(count) + tail).into_bytes();
    let limits = [
        (locals(200, ""), true),
        (locals(201, ""), false),
        (locals(196, "for i = 1, 2 do end"), true),
        (locals(196, "for k in t do end"), false),
        (
            ("for i = 1, 2, f(a, function() ".repeat(45) + &"end) do end ".repeat(45)).into_bytes(),
            true,
        ),
    ];
    listed(VALID, true)
        .chain(listed(INVALID, false))
        .chain(limits)
        .collect()
}

#[test]
fn tells_valid_lua_from_invalid() {
    for (source, valid) in cases() {
        let result = summarise(&source);
        assert_eq!(
            result.is_ok(),
            valid,
            "{}: {result:?}",
            source.escape_ascii()
        );
    }
}

fn luac_accepts(source: &[u8]) -> bool {
    let mut luac = Command::new("luac5.4");
    let mut luac = luac
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    luac.stdin.take().unwrap().write_all(source).unwrap();
    luac.wait().unwrap().success()
}

#[test]
#[ignore = "needs luac5.4"]
fn agrees_with_luac_on_the_small_inputs_and_on_each_with_a_byte_missing() {
    for (source, valid) in cases() {
        assert_eq!(luac_accepts(&source), valid, "{}", source.escape_ascii());
    }
    for source in VALID.iter().chain(INVALID) {
        for missing in 0..source.len() {
            let source = [&source[..missing], &source[missing + 1..]].concat();
            assert_eq!(
                summarise(&source).is_ok(),
                luac_accepts(&source),
                "{}",
                source.escape_ascii()
            );
        }
    }
}

fn returned(source: &str) -> Expr<'_> {
    Lua::chunk()
        .parse(source.as_bytes())
        .unwrap()
        .returns
        .unwrap()
        .remove(0)
}

#[test]
fn numerals_have_their_values() {
    let cases = [
        ("return 9223372036854775807", Number::Integer(i64::MAX)),
        (
            "return 9223372036854775808",
            Number::Float(9_223_372_036_854_775_808.0),
        ),
        ("return 0x1FFFFFFFFFFFFFFFF", Number::Integer(-1)),
        ("return 3.", Number::Float(3.0)),
        ("return .5E1", Number::Float(5.0)),
        ("return 0xA.8p-1", Number::Float(5.25)),
    ];
    for (source, number) in cases {
        assert_eq!(returned(source), Expr::Number(number), "{source}");
    }
}

#[test]
fn strings_have_their_values() {
    let cases: [(&str, &[u8]); 5] = [
        (
            r#"return '\a\b\f\n\r\t\v\\\"\''"#,
            b"\x07\x08\x0C\n\r\t\x0B\\\"'",
        ),
        ("return 'a\\\r\nb\\z \n c\\x41\\0659'", b"a\nbcAA9"),
        (
            r"return '\u{41}\u{e9}\u{20AC}\u{1F600}'",
            "Aé€😀".as_bytes(),
        ),
        (r"return '\u{7FFFFFFF}'", b"\xFD\xBF\xBF\xBF\xBF\xBF"),
        ("return [=[\r\na\r\n]]\\n\r]=]", b"a\n]]\\n\n"),
    ];
    for (source, value) in cases {
        assert_eq!(returned(source), Expr::String(value.into()), "{source}");
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    let int = |value| Expr::Number(Number::Integer(value));
    let power = Expr::binary(
        int(1),
        BinaryOp::Power,
        Expr::unary(UnaryOp::Negate, int(2)),
    );
    let product = Expr::binary(
        Expr::unary(UnaryOp::Negate, power),
        BinaryOp::Multiply,
        int(3),
    );
    let sum = Expr::binary(
        Expr::binary(int(5), BinaryOp::Subtract, int(6)),
        BinaryOp::Add,
        int(7),
    );
    let tail = Expr::binary(int(4), BinaryOp::Concat, sum);
    assert_eq!(
        returned("return -1 ^ -2 * 3 .. 4 .. 5 - 6 + 7"),
        Expr::binary(product, BinaryOp::Concat, tail)
    );
}

#[test]
fn a_parenthesis_on_the_next_line_continues_the_call() {
    let block = Lua::chunk().parse(&b"a = b\n(c) f()\n(g)()"[..]).unwrap();
    let [Statement::Assign(_, values), Statement::Call(_)] = &block.statements[..] else {
        panic!("{block:?}");
    };
    assert!(matches!(values[..], [Expr::Call(_)]));
}

#[test]
fn reports_every_error_in_a_file() {
    let source = "x = = 1\nprint('fine')\ny = f(1 2)\nprint('fine')\nz = 3x\nprint('fine')\n";
    let faults = summarise(source.as_bytes()).unwrap_err();
    let lines: Vec<_> = faults
        .iter()
        .map(|&(offset, _)| source[..offset].lines().count())
        .collect();
    assert_eq!(lines, [1, 3, 5], "{faults:?}");
    assert!(faults[0].1.ends_with("(try: remove the `=`)"), "{faults:?}");
}

#[test]
fn a_word_that_is_not_ascii_is_one_error() {
    let faults = summarise("x = имя".as_bytes()).unwrap_err();
    assert!(
        matches!(&faults[..], [(4, cause)] if cause.contains("not ASCII")),
        "{faults:?}"
    );
}

#[test]
fn a_chain_of_any_length_is_walked_and_dropped() {
    for link in ["+1", "()", ".x", "[1]", ":m''"] {
        let chain = format!("x = a{}", link.repeat(100_000));
        assert_eq!(
            summarise(chain.as_bytes()).unwrap(),
            "statements 1, functions 0"
        );
        assert!(summarise((chain + " = ) (").as_bytes()).is_err());
    }
}

#[test]
fn nesting_is_either_refused_or_safe_to_walk_and_drop() {
    let shapes = [
        ("", "do ", "", " end"),
        ("", "repeat ", "", " until x"),
        ("", "function f() ", "", " end"),
        ("x = ", "{", "", "}"),
        ("x = ", "f(", "", ")"),
        ("x = ", "- ", "1", ""),
        ("x = ", "1 .. ", "1", ""),
    ];
    let walk = move || {
        for (start, open, middle, close) in shapes {
            let nested =
                |depth| [start, &open.repeat(depth), middle, &close.repeat(depth)].concat();
            assert!(summarise(nested(200).as_bytes()).is_ok(), "{open}");
            // Doubling comes within a factor of two of the deepest tree that is accepted.
            let fault = (8..20).find_map(|power| summarise(nested(1 << power).as_bytes()).err());
            assert!(fault.unwrap()[0].1.contains("max_depth"), "{open}");
        }
    };
    // So this is half of a main thread's usual stack.
    std::thread::Builder::new()
        .stack_size(4 << 20)
        .spawn(walk)
        .unwrap()
        .join()
        .unwrap();
}
