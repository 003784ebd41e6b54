//! The peers in C: Bison with flex (full tables) and with re2c.

use std::ffi::{c_char, c_int};

use bench_common::{Input, Language, Outcome, Side, Task, Tool, counted};

type Entry = unsafe extern "C" fn(text: *const c_char, length: usize, nodes: &mut u64) -> c_int;

unsafe extern "C" {
    fn json_flex(text: *const c_char, length: usize, nodes: &mut u64) -> c_int;
    fn json_re2c(text: *const c_char, length: usize, nodes: &mut u64) -> c_int;
    fn lua_re2c(text: *const c_char, length: usize, nodes: &mut u64) -> c_int;
    fn java_glr(text: *const c_char, length: usize, nodes: &mut u64) -> c_int;
}

pub fn sides() -> Vec<Side> {
    vec![
        Tool::BisonFlex.side(Language::Json, Task::Count, |input| count(json_flex, input)),
        Tool::BisonRe2c.side(Language::Json, Task::Count, |input| count(json_re2c, input)),
        Tool::BisonRe2c.side(Language::Lua, Task::Count, |input| count(lua_re2c, input)),
        Tool::BisonRe2c.side(Language::Java, Task::Glr, |input| count(java_glr, input)),
    ]
}

fn count(parse: Entry, input: &Input) -> Outcome<'static> {
    let mut nodes = 0;
    // SAFETY: the pointer is to that many bytes and a NUL, past which no lexer reads. flex's state
    // is global, and the benchmark has one thread.
    let status = unsafe { parse(input.as_ptr(), input.text().len(), &mut nodes) };
    counted(if status == 0 {
        Ok(nodes)
    } else {
        Err("syntax error")
    })
}
