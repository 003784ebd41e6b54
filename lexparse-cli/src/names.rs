//! Fresh names, in the case that Rust wants them.

use std::collections::HashSet;

/// The names already given out in one namespace.
#[derive(Clone, Debug, Default)]
pub struct Names(HashSet<String>);

impl Names {
    /// A namespace in which the space-separated `words` are taken.
    pub fn without(words: &str) -> Self {
        Self(words.split_whitespace().map(str::to_owned).collect())
    }

    /// Whether `name` is taken.
    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Takes `name` as it is.
    pub fn reserve(&mut self, name: &str) {
        self.0.insert(name.to_owned());
    }

    /// Takes `name`, with a number after it if it is taken.
    pub fn numbered(&mut self, name: String) -> String {
        let (mut fresh, mut number) = (name.clone(), 1);
        while !self.0.insert(fresh.clone()) {
            number += 1;
            fresh = format!("{name}{number}");
        }
        fresh
    }

    /// Takes `name` with a prime or a few after it, or else with a number.
    pub fn primed(&mut self, name: &str) -> String {
        let base = name.trim_end_matches('\'');
        let mut primed = (1..=3).map(|primes| format!("{base}{}", "'".repeat(primes)));
        let free = primed.find(|name| !self.has(name));
        self.numbered(free.unwrap_or_else(|| base.to_owned()))
    }
}

/// The lower-case words of `SelectStmt`, `T_LONG_ARROW` or `exp.list`.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .map(str::as_bytes)
    {
        for (at, letter) in part.iter().enumerate() {
            let is_lower = |at: usize| part.get(at).is_some_and(u8::is_ascii_lowercase);
            if at == 0 || letter.is_ascii_uppercase() && (is_lower(at - 1) || is_lower(at + 1)) {
                words.push(String::new());
            }
            if let Some(word) = words.last_mut() {
                word.push(letter.to_ascii_lowercase().into());
            }
        }
    }
    words
}

/// `name` in snake_case, after `prefix` if it would not start with a letter.
pub fn snake_case(name: &str, prefix: &str) -> String {
    let mut words = words(name);
    if !words
        .first()
        .is_some_and(|word| word.starts_with(char::is_alphabetic))
    {
        words.insert(0, prefix.to_owned());
    }
    words.join("_")
}

/// `name` in CamelCase, after `prefix` if it would not start with a letter.
pub fn camel_case(name: &str, prefix: &str) -> String {
    let capitalised = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
    snake_case(name, prefix)
        .split('_')
        .map(capitalised)
        .collect()
}
