//! The real languages of the examples.

use crate::editing::check_edits;

#[allow(dead_code)]
#[path = "../../examples/json"]
pub mod json {
    pub mod ast;
    pub mod escape;
    pub mod grammar;
    pub mod lexer;
}

#[allow(dead_code)]
#[path = "../../examples/lua"]
pub mod lua {
    pub mod ast;
    pub mod grammar;
    pub mod lexer;
    pub mod literal;
}

#[allow(dead_code)]
#[path = "../../examples/java"]
mod java {
    pub mod grammar;
    pub mod lexer;
    pub mod outline;
}

const JAVA: &str = r#"/** A é. */ record R<T>(Map<T, List<T>> to) {
    int f(int module) { // open
        List<List<T>> a = (List<T>) b >> 2; a.b<c> d = x -> (y) - 1;
        if (a < b) yield(); else { return switch (a) { case 1 -> "s"; default -> 'c'; }; }
    }
}
"#;

const JSON: &str = r#"{"name": "é😀", "sizes": [1, 2.5e3, -4, [], {}],
  "more": {"a": null, "b": [true, false, "\n"]}}"#;

const LUA: &str = r##"local t <const> = { 1, 2; x = "a\n", [3] = 'b' } --[==[ a long
comment ]] ]==]
function t.f(a, ...)
  for i = 1, #a do
    if a[i] then print(i .. [[long]]) elseif not a then break else end
  end
  while a < 0x10 do a = a * -2 ^ 3 end -- é
  return function() end
end
"##;

#[test]
fn json_equals_a_fresh_tree_after_every_edit() {
    use json::grammar::Json;
    let text = format!("[{}]", [JSON; 8].join(",\n"));
    let snippets = [
        "",
        " ",
        ",",
        "[",
        "]",
        "{",
        "}",
        "\"",
        "1, ",
        "é",
        r#"{"k": [0]}, "#,
    ];
    let open = |text: &str| Json::value().document(text);
    check_edits(
        open,
        |it| Json::value().parse_tree(it),
        (&text, &snippets),
        12,
    );
}

#[test]
fn lua_equals_a_fresh_tree_after_every_edit() {
    use lua::grammar::Lua;
    let text = format!("#!/bin/lua\n{}", LUA.repeat(4));
    let snippets = [
        "",
        " ",
        "\n",
        "#",
        "--",
        "[[",
        "]]",
        "]==]",
        "--[[",
        "'",
        "(",
        " end ",
        " do ",
        " x = f(1) ",
        " if x then y() end ",
    ];
    let open = |text: &str| Lua::chunk().document(text);
    check_edits(
        open,
        |it| Lua::chunk().parse_tree(it),
        (&text, &snippets),
        12,
    );
}

#[test]
fn java_with_forks_and_contextual_tokens_equals_a_fresh_tree_after_every_edit() {
    use java::{grammar::Java, outline::Outline};
    let text = format!("package a.b;\n{}", JAVA.repeat(4));
    let snippets = [
        "",
        " ",
        "<",
        ">",
        "(",
        "}",
        "/*",
        "*/",
        "//",
        "record ",
        " a<b> c = d; ",
    ];
    check_edits(
        |text| Java::compilation_unit(&mut Outline::default()).document(text),
        |text| Java::compilation_unit(&mut Outline::default()).parse_tree(text),
        (&text, &snippets),
        8,
    );
}
