use bumpalo::Bump;

use super::ast::*;
use super::builder::Builder;
use super::grammar::Solidity;
use super::summarise;

#[rustfmt::skip]
const VALID_FILES: &[&str] = &[
    "", "\u{FEFF}// é", "/***/ /* * / **/", "pragma solidity >=0.8.20 <0.9 || ^0.7.x;", "pragma experimental \"v0.5.0\";",
    "import 'a.sol'; import \"a\" as from; import * as from from 'a'; import {a, b as c} from 'a';",
    "uint constant X = 1 days; type Price is uint128; error E(); event V(uint indexed, bool b) anonymous;",
    "using L for *; using {f as +, L.g} for Price global; enum E { A, B } struct S { uint[2][] a; }",
    "abstract contract C is A, B.D(1) {} interface I { function f() external; } library L {}",
    "contract C layout at 2 ** 8 + X {} contract D layout at erc7201('a') is C {} contract layout is A layout at at {}",
    "contract C { uint transient a; uint transient; uint public transient transient = 1; error e; error E(uint); }",
    "contract C { mapping(address owner => mapping(uint => S[]) s) public override(A, B) m; ufixed128x18 f; }",
    "contract C { function (uint) external view returns (bool)[] public f; function () internal internal g; }",
    "contract C { constructor() payable A(1) {} fallback(bytes calldata) external returns (bytes memory) {} }",
    "contract C { receive() external payable {} modifier m virtual; modifier n(uint a) override { _; } }",
];

#[rustfmt::skip]
const VALID_BODIES: &[&str] = &[
    "a.b[1][] memory c = d; a.b[1] = c; address payable[] memory p; mapping(uint => uint) storage m = n;",
    "(uint a, , S memory b) = f(); (, uint c) = f(); (a, , b) = (1, 2, 3); (, a) = f(); (a).b(); return ();",
    "x = new uint[](3); y = new a.C{salt: s}(1); f{value: 1}({a: 1}); f({}); f.address; a[1:]; a[:]; a[b ? 1 : 2:3];",
    "x = abi.decode(d, (uint[], S)); payable(a).send(type(uint8).max); delete a[i++]; x = [1, .5e-3, 0xf_f, 1_000 gwei];",
    "s = 'a\\x00\\u00e9\\\n' \"b\"; s = unicode'é'; s = hex'00_ff' hex\"\"; uint uint7; uint bytes33;",
    "for (;;) {} for (uint i; i < n; ++i) continue; do break; while (true); unchecked { i--; } while (a) {}",
    "revert(); revert E(1); revert a.E({b: 1}); emit V(); uint error; error = from; uint leave;",
    "try a.f{gas: 1}() { x = 1; } catch {} try new C() returns (C c) {} catch Error(string memory s) {} catch (bytes memory) {}",
    "assembly \"evmasm\" (\"memory-safe\") { let a, b := f(x.slot, 'a', true) a, x.offset := g() let c return(0, byte(0, address())) }",
    "assembly { switch a case 0 {} case hex'00' {} default {} switch a default {} for {} 1 {} { break continue } }",
    "assembly { function f(in, type) -> bool, days { if in { leave } } revert(0, 0) }",
];

#[rustfmt::skip]
const INVALID_FILES: &[&str] = &[
    "contract", "contract C {", "contract C { contract D {} }", "uint x;", "pragma solidity ^0.8.0 contract C {}", "import a;",
    "struct S {}", "enum E { A, }", "constructor() {}", "function () {}", "function f() returns () {}", "/* open", "function f(uint a,) {}",
];

#[rustfmt::skip]
const INVALID_BODIES: &[&str] = &[
    "x = 1", ";", "uint static;", "uint uint8;", "f() x;", "a[1].b x;", "(uint a, b) = f();", "(uint a);", "f(a,);", "f(a, {b: 1});",
    "s = 'a\\q';", "s = 'a\n';", "s = hex'0';", "s = 'a' hex'00';", "try f() {}", "throw;", "x = [];", "a := 1;", "é = 1;",
    "assembly { x }", "assembly { x = 1 }", "assembly { f(); }", "assembly { switch x }", "assembly { let if }",
    "assembly { switch x default {} case 0 {} }",
];

fn function(body: &str) -> String {
    format!("function f() {{ {body} }}")
}

/// Calls `check` with the statements of a function.
fn with_body(body: &str, check: impl FnOnce(Block, &str)) {
    let (arena, source) = (Bump::new(), function(body));
    let items = Solidity::file(&mut Builder::new(&arena, &source)).parse(&source);
    let ItemKind::Function(function) = items.unwrap()[0].kind else {
        panic!("{source} is no function");
    };
    check(function.body.unwrap(), &source);
}

/// The expression with every operation in parentheses.
fn grouped(expr: Expr, source: &str) -> String {
    let show = |expr| grouped(expr, source);
    match expr.kind {
        ExprKind::Unary(op, e) => format!("({op:?} {})", show(e)),
        ExprKind::Binary(a, op, b) => format!("({} {op:?} {})", show(a), show(b)),
        ExprKind::Assign(a, _, b) => format!("({} = {})", show(a), show(b)),
        ExprKind::Conditional(a, b, c) => format!("({} ? {} : {})", show(a), show(b), show(c)),
        _ => source[expr.start as usize..expr.end as usize].to_owned(),
    }
}

#[test]
fn accepts_valid_source_and_refuses_the_rest() {
    for (files, bodies, valid) in [
        (VALID_FILES, VALID_BODIES, true),
        (INVALID_FILES, INVALID_BODIES, false),
    ] {
        let files = files.iter().map(|&file| file.to_owned());
        for source in files.chain(bodies.iter().map(|body| function(body))) {
            let summary = summarise(source.as_bytes());
            assert_eq!(summary.is_ok(), valid, "{source}: {summary:?}");
        }
    }
}

#[test]
fn operators_bind_as_the_language_says() {
    for (source, expected) in [
        ("a - b - c * d", "((a Subtract b) Subtract (c Multiply d))"),
        ("-a ** b ** c", "((Negate a) Power (b Power c))"),
        ("a & b == c | d", "((a BitAnd b) Equal (c BitOr d))"),
        ("!a.b(c)[d]++", "(Not (PostIncrement a.b(c)[d]))"),
        ("a = b || c ? d : e += f", "(a = ((b Or c) ? d : (e = f)))"),
    ] {
        with_body(&format!("{source};"), |body, source| {
            let StatementKind::Expr(expr) = body[0].kind else {
                panic!("{source} has no expression");
            };
            assert_eq!(grouped(expr, source), expected);
        });
    }
}

#[test]
fn a_name_after_an_access_makes_it_a_type() {
    with_body("(, a.b.c[2][] memory d, , uint8 e) = f();", |body, _| {
        let StatementKind::Destructure(&[None, Some(d), None, Some(e)], _) = body[0].kind else {
            panic!("wrong places: {body:?}");
        };
        let TypeKind::Array(&TypeKind::Array(element, Some(_)), None) = *d.ty else {
            panic!("wrong dimensions: {d:?}");
        };
        assert_eq!(*element, TypeKind::Named(&["a", "b", "c"]));
        assert_eq!((d.location, d.name), (Some(Location::Memory), Some("d")));
        assert_eq!(*e.ty, TypeKind::Elementary(Elementary::Uint(8)));
    });
}

#[test]
fn else_belongs_to_the_nearest_if() {
    with_body("if (a) if (b) c; else d;", |body, _| {
        let StatementKind::If(_, inner, None) = body[0].kind else {
            panic!("the outer `if` has the `else`");
        };
        assert!(matches!(inner.kind, StatementKind::If(_, _, Some(_))));
    });
}

#[test]
fn counts_contracts_and_functions() {
    let source =
        "function f() {} contract C { uint x; constructor() {} modifier m { _; } } library L {}";
    assert_eq!(
        summarise(source.as_bytes()).unwrap(),
        "contracts 2, functions 3"
    );
}

#[test]
fn reports_every_error_at_its_place() {
    let source = "contract C {
        function f() { x = 1 y = 2; }
        function g() { h(1, 2; a[1].b c; }
        function k() { assembly { let z := add(1 3) } }
    }";
    let faults = summarise(source.as_bytes()).unwrap_err();
    let offsets: Vec<_> = faults.iter().map(|&(offset, _)| offset).collect();
    let places = ["y = 2", "; a[1]", "a[1].b", "3)"].map(|text| source.find(text).unwrap());
    assert_eq!(offsets, places, "{faults:?}");
}

#[test]
fn long_chains_need_no_stack_and_deep_nesting_is_an_error() {
    for link in [".b", "[1]"] {
        let source = function(&format!("a{} c;", link.repeat(50_000)));
        assert!(summarise(source.as_bytes()).is_ok());
    }
    let faults = summarise(function(&"{".repeat(50_000)).as_bytes()).unwrap_err();
    assert!(faults[0].1.contains("deep"), "{faults:?}");
}
