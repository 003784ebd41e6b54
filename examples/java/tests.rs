use super::summarise;

fn outline(source: &str) -> String {
    summarise(source.as_bytes()).unwrap_or_else(|faults| panic!("{source}: {faults:?}"))
}

fn in_method(statements: &str) -> String {
    format!("class A {{ void f() {{ {statements} }} }}")
}

#[test]
fn the_outline_nests_what_a_file_declares() {
    let source = "
        package p;
        import static q.R.*;
        public sealed interface Shape permits Circle, Shape.Kind {
            int SIDES = 0, NONE[] = {};
            record Circle(double radius) implements Shape { Circle {} }
            enum Kind { FLAT { void f() {} }, ROUND; Kind() {} }
            default Object of() { return new Object() { Runnable r = () -> {}; }; }
            non-sealed @interface Tag { String value() default \"\"; }
        }";
    let expected = "\
classes 6, methods 5, lambdas 1
interface Shape
  field SIDES
  field NONE
  record Circle
    field radius
    constructor Circle
  enum Kind
    constant FLAT
      anonymous class
        method f
    constant ROUND
    constructor Kind
  method of
    anonymous class
      field r
  @interface Tag
    method value";
    assert_eq!(outline(source), expected);
    let module = "open module a.to { requires transitive transitive; exports open to with; }";
    assert!(outline(module).ends_with("\nmodule a.to"));
}

#[test]
fn what_one_token_of_lookahead_cannot_tell_apart_parses() {
    for (expression, lambdas) in [
        ("(List<String>) x", 0),
        ("(List<List<T>>) x", 0),
        ("(Map<K, List<Set<V>>>[]) x", 0),
        ("(a < b)", 0),
        ("(a < b >> c)", 0),
        ("f(a < b, c > d)", 0),
        ("f(Map<K, V>::new, int[]::new, a.b::<T>c)", 0),
        ("(a) + (int) -b", 0),
        ("(a & b) == c", 0),
        ("(Runnable) () -> f()", 1),
        ("(A & B) (a) -> b -> a + b * c", 2),
        ("a ? (b, c) -> b : (List<T> d, int... e) -> d", 2),
        (
            "a instanceof List<?> b && c instanceof P(int d, Q(_)) ? 1 : 2",
            0,
        ),
        (
            "switch (a) { case B, C -> 1; case D d when e -> 2; default -> { yield (3); } }",
            0,
        ),
        (
            "new @A B<>(c.new D() {}, new int[1][]).<E>f(A.super.g, H[].class)",
            0,
        ),
    ] {
        let outline = outline(&in_method(&format!("x = {expression};")));
        assert!(
            outline.contains(&format!("lambdas {lambdas}\n")),
            "{expression}"
        );
    }
}

#[test]
fn soft_keywords_are_names_too() {
    for word in [
        "record", "yield", "sealed", "permits", "var", "when", "module", "to", "with",
    ] {
        let statements =
            "int w = a.w(w), b = non-sealed; w = w -> w; w.w++; w: for (var w : w) break w;";
        outline(&in_method(&statements.replace('w', word)));
    }
    let local = outline(&in_method("record R(int record) {} record.f(); yield x;"));
    assert!(local.ends_with("record R\n      field record"));
}

#[test]
fn literals_and_escapes_lex() {
    outline(&in_method(
        r#"f(0x1.8p-3f, 1__0L, 0_7, 0b1, .5e3, 1f, '\177', '\u005c'', "\u00e9\\u0022");"#,
    ));
    outline(&in_method("f(\"\"\"\n  \"\" \\\"\"\" \\\n \"\"\");"));
    outline(&in_method(r"\u0069f (a) // \u000a b\uuu0028);"));
}

#[test]
fn every_error_is_reported_at_its_place() {
    let source = "class \\u0041 {\n int a = (b + c) -> d;\n void f() { int class; }\n void g() { a + b; }\n}";
    let faults = summarise(source.as_bytes()).unwrap_err();
    let places = faults.iter().map(|fault| &source[fault.0..fault.0 + 2]);
    assert_eq!(places.collect::<Vec<_>>(), ["->", "cl", "+ "], "{faults:?}");
}

#[test]
fn what_is_not_java_is_refused() {
    for statement in [
        "x = a > > b;",
        "x = 09;",
        "x = 1_;",
        "x = '';",
        "x = \"\\q\";",
        "try {}",
        "x = (int) () -> 1;",
        "goto a;",
    ] {
        assert!(
            summarise(in_method(statement).as_bytes()).is_err(),
            "{statement}"
        );
    }
}
