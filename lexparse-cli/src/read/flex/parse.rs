//! The sections of a flex file: options, definitions, start conditions and rules.

use std::ops::Range;

use super::regex::{self, Definition, Match, Options};
use crate::read::{Fault, code};

/// A start condition.
#[derive(Debug)]
pub struct Condition {
    /// Its name. The first is `INITIAL`.
    pub name: String,
    /// Whether only the rules that name it are active in it.
    pub exclusive: bool,
}

/// A pattern and its action.
#[derive(Debug)]
pub struct Rule {
    /// The indices of the start conditions in which it is active.
    pub conditions: Vec<usize>,
    /// What it matches, or `None` for `<<EOF>>`.
    pub matches: Option<Match>,
    /// Where its pattern is.
    pub range: Range<usize>,
    /// Where its action is. For `|` that is the next rule's.
    pub action: Range<usize>,
}

/// What a flex file says.
#[derive(Debug, Default)]
pub struct Syntax {
    /// The start conditions.
    pub conditions: Vec<Condition>,
    /// The named patterns.
    pub definitions: Vec<Definition>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// Where the blocks of code and the last section are.
    pub blocks: Vec<Range<usize>>,
    /// Where the first `%%` is.
    pub separator: Range<usize>,
    /// `%option nodefault`.
    pub no_default: bool,
    options: Options,
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    syntax: Syntax,
}

/// Reads `text`, which ends in a line break.
pub fn parse(text: &str) -> Result<Syntax, Fault> {
    let syntax = Syntax::default();
    let mut parser = Parser {
        text,
        at: 0,
        syntax,
    };
    parser.declare("INITIAL", false);
    parser.definitions()?;
    parser.rules()?;
    parser.syntax.blocks.push(parser.at..text.len());
    Ok(parser.syntax)
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn next_line(&mut self) {
        self.at = self.text.len().min(self.at + self.line().len() + 1);
    }

    fn skip_spaces(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches([' ', '\t']).len();
    }

    fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.at..self.at + self.line().len(), message)
    }

    fn declare(&mut self, name: &str, exclusive: bool) {
        let name = name.to_owned();
        self.syntax.conditions.push(Condition { name, exclusive });
    }

    /// Skips a comment or a block of code that starts here, and says whether there was one.
    fn skip_code(&mut self) -> Result<bool, Fault> {
        let rest = self.rest();
        let (end, closer) = if rest.starts_with("%{") {
            (code::prologue_end(self.text, self.at), "%}")
        } else if rest.starts_with("%top") {
            (
                rest.find('{')
                    .and_then(|open| code::block_end(self.text, self.at + open)),
                "}",
            )
        } else if let Some(inside) = rest.strip_prefix("/*") {
            (inside.find("*/").map(|close| self.at + close + 4), "*/")
        } else {
            return Ok(false);
        };
        let end = end.ok_or_else(|| self.fault(format!("no `{closer}` closes this")))?;
        self.syntax.blocks.push(
            self.at
                + rest
                    .find('{')
                    .map_or(end, |open| open + 1)
                    .min(end - self.at)..end,
        );
        self.at = end;
        Ok(true)
    }

    fn definitions(&mut self) -> Result<(), Fault> {
        while !self.rest().starts_with("%%") {
            let line = self.line();
            if self.rest().is_empty() {
                return Err(Fault::new(
                    0..0,
                    "this flex file has no `%%` before its rules",
                ));
            }
            self.skip_spaces();
            let is_code = line.is_empty() || line.starts_with([' ', '\t', '#']);
            if !self.skip_code()? && !is_code {
                match line.strip_prefix('%') {
                    Some(directive) => self.directive(directive)?,
                    None => self.definition(line)?,
                }
            }
            self.next_line();
        }
        self.syntax.separator = self.at..self.at + 2;
        self.next_line();
        Ok(())
    }

    fn directive(&mut self, line: &str) -> Result<(), Fault> {
        let mut words = line
            .split("/*")
            .next()
            .unwrap_or_default()
            .split_whitespace();
        let name = words.next().unwrap_or_default().to_ascii_lowercase();
        match name.as_str() {
            "s" | "start" | "state" => words.for_each(|word| self.declare(word, false)),
            "x" => words.for_each(|word| self.declare(word, true)),
            "option" => {
                for word in words {
                    match word {
                        "caseless" | "case-insensitive" => self.syntax.options.caseless = true,
                        "caseful" | "case-sensitive" => self.syntax.options.caseless = false,
                        "nodefault" => self.syntax.no_default = true,
                        "default" => self.syntax.no_default = false,
                        "posix-compat" | "posix" => self.syntax.options.loose_repeats = true,
                        "lex-compat" => {
                            self.syntax.options.loose_repeats = true;
                            self.syntax.options.bare_definitions = true;
                        }
                        _ => {}
                    }
                }
            }
            "array" | "pointer" => {}
            // The table sizes of lex.
            _ if matches!(
                name.trim_end_matches(char::is_numeric),
                "a" | "e" | "k" | "n" | "o" | "p"
            ) => {}
            _ => return Err(self.fault(format!("`%{name}` is not supported"))),
        }
        Ok(())
    }

    fn definition(&mut self, line: &str) -> Result<(), Fault> {
        let after =
            line.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'));
        let body = after.trim_start();
        if after.len() == line.len() || body.is_empty() {
            return Err(self
                .fault("expected a name and its pattern")
                .help("indent code, or put it in `%{ ... %}`"));
        }
        let start = self.at + line.len() - body.len();
        // A space that a backslash escapes belongs to the pattern.
        let escaped = body.trim_end().ends_with('\\');
        self.syntax.definitions.push(Definition {
            name: line[..line.len() - after.len()].to_owned(),
            range: start..start + if escaped { body } else { body.trim_end() }.len(),
        });
        Ok(())
    }

    fn rules(&mut self) -> Result<(), Fault> {
        let mut scopes: Vec<(Vec<usize>, Fault)> = Vec::new();
        while !self.rest().is_empty() && !self.rest().starts_with("%%") {
            // Only before the first rule is an indented line code.
            let is_first = scopes.is_empty() && self.syntax.rules.is_empty();
            let is_indented = self.rest().starts_with([' ', '\t']);
            self.skip_spaces();
            let is_code = is_indented && (is_first || self.rest().starts_with("//"));
            if self.skip_code()? || is_code || self.line().is_empty() {
            } else if self.rest().starts_with('}') && !scopes.is_empty() {
                scopes.pop();
            } else {
                let unclosed = self.fault("no `}` closes this scope of start conditions");
                let mut conditions = self.conditions()?;
                let has_own = !conditions.is_empty();
                conditions.extend(scopes.last().iter().flat_map(|(outer, _)| outer));
                conditions.sort_unstable();
                conditions.dedup();
                if has_own {
                    // The brace or the pattern may be on a later line.
                    self.at = self.text.len() - self.rest().trim_start().len();
                }
                let after_brace = self.line().strip_prefix('{').map(str::trim);
                if has_own
                    && after_brace.is_some_and(|after| {
                        after.is_empty() || after.starts_with("/*") || after.starts_with("//")
                    })
                {
                    scopes.push((conditions, unclosed));
                } else {
                    self.rule(conditions)?;
                }
            }
            self.next_line();
        }
        if let Some((_, unclosed)) = scopes.pop() {
            return Err(unclosed);
        }
        let mut next = None;
        for rule in self.syntax.rules.iter_mut().rev() {
            if self.text[rule.action.clone()].starts_with('|') {
                let last = || {
                    Fault::new(
                        rule.action.clone(),
                        "the last rule has no next action to share",
                    )
                };
                rule.action = next.ok_or_else(last)?;
            }
            next = Some(rule.action.clone());
        }
        Ok(())
    }

    fn conditions(&mut self) -> Result<Vec<usize>, Fault> {
        let line = self.line();
        let Some(inside) = line
            .strip_prefix('<')
            .filter(|_| !line.starts_with("<<EOF>>"))
        else {
            return Ok(Vec::new());
        };
        let unclosed = || {
            self.fault("no `>` closes these start conditions")
                .help("write `\"<\"` to match the character")
        };
        let (names, _) = inside.split_once('>').ok_or_else(unclosed)?;
        let known = &self.syntax.conditions;
        let mut conditions = Vec::new();
        for name in names.split(',').map(str::trim) {
            match known.iter().position(|condition| condition.name == name) {
                Some(index) => conditions.push(index),
                None if name == "*" => conditions.extend(0..known.len()),
                None => {
                    let fault = self.fault(format!("the start condition `{name}` is not declared"));
                    return Err(fault.help("declare it with `%x` or `%s`"));
                }
            }
        }
        self.at += names.len() + 2;
        Ok(conditions)
    }

    fn rule(&mut self, mut conditions: Vec<usize>) -> Result<(), Fault> {
        let (syntax, start) = (&self.syntax, self.at);
        let (matches, end) = if self.rest().starts_with("<<EOF>>") {
            (None, start + "<<EOF>>".len())
        } else {
            let (matches, end) =
                regex::read(self.text, start, &syntax.definitions, syntax.options)?;
            (Some(matches), end)
        };
        if conditions.is_empty() {
            conditions.extend(
                (0..syntax.conditions.len()).filter(|&index| !syntax.conditions[index].exclusive),
            );
        }
        self.at = end;
        self.skip_spaces();
        let action = self.at
            ..self
                .action_end()
                .ok_or_else(|| self.fault("no `}` closes this action"))?;
        self.at = action.end;
        self.syntax.rules.push(Rule {
            conditions,
            matches,
            range: start..end,
            action,
        });
        Ok(())
    }

    /// An action ends at the first line break outside braces.
    fn action_end(&self) -> Option<usize> {
        if self.rest().starts_with("%{") {
            return code::prologue_end(self.text, self.at);
        }
        let mut depth = 0usize;
        code::pieces(self.text, self.at).find_map(|piece| {
            match &self.text[piece.clone()] {
                "{" => depth += 1,
                "}" => depth = depth.saturating_sub(1),
                "\n" if depth == 0 => return Some(piece.start),
                _ => {}
            }
            None
        })
    }
}
