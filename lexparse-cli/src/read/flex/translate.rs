//! From flex's rules to rules that mean the same to lexparse.
//!
//! Flex counts trailing context in the length of a match, so `r/s` becomes `rs` and a cut. It never
//! picks an empty match, so those are removed. What no rule matches it copies out and passes over.

use lexparse_core::diagnostic::Location;
use lexparse_core::id::Id;
use lexparse_core::lexer::{ModeChange, ModeId};

use super::action::{self, Action, Switch};
use super::context::Context;
use super::parse::{Rule, Syntax};
use super::regex::Match;
use super::tokens::{Returned, Tokens};
use crate::lexicon::{Keep, Yield};
use crate::names::snake_case;
use crate::read::patterns::{Entry, Pattern, members, range};
use crate::read::{Fault, Place};

/// With no grammar to say which characters are tokens, a class of up to this many gives one each.
const FEW_CHARACTERS: usize = 40;

struct Translator<'a> {
    syntax: &'a Syntax,
    tokens: &'a mut Tokens,
    entries: Vec<Entry>,
    doubts: Vec<String>,
}

/// The rules of `syntax` in flex's order, and warnings for what they leave out.
pub fn translate(
    text: &str,
    syntax: &Syntax,
    tokens: &mut Tokens,
    place: &mut Place,
) -> (Vec<Entry>, Vec<Fault>) {
    let context = Context::of(text, syntax.blocks.iter().map(|block| &text[block.clone()]));
    let mut translator = Translator {
        syntax,
        tokens,
        entries: Vec::new(),
        doubts: Vec::new(),
    };
    let mut warnings = Vec::new();
    // Rules for the end of input go last, as they may change how the others enter their modes.
    let (patterns, ends): (Vec<_>, Vec<_>) =
        syntax.rules.iter().partition(|rule| rule.matches.is_some());
    for rule in patterns.into_iter().chain(ends) {
        let mut action = action::read(&text[rule.action.clone()], &context);
        translator.doubts = std::mem::take(&mut action.doubts);
        let first = translator.entries.len();
        match &rule.matches {
            Some(matches) => translator.rule(rule, matches, &action, place.locate(&rule.range)),
            None => translator.end_rule(rule, &action),
        }
        let doubts = std::mem::take(&mut translator.doubts);
        if let Some(entry) = translator.entries.get_mut(first) {
            entry.source = format!(
                "{}  {}",
                &text[rule.range.clone()],
                &text[rule.action.clone()]
            );
            entry
                .source
                .extend(doubts.iter().map(|doubt| format!("\nTODO: {doubt}")));
        }
        warnings.extend(
            doubts
                .into_iter()
                .map(|doubt| Fault::new(rule.range.clone(), doubt)),
        );
    }
    translator.default_rule(place.locate(&syntax.separator));
    (translator.entries, warnings)
}

impl Translator<'_> {
    fn rule(&mut self, rule: &Rule, matches: &Match, action: &Action, location: Location) {
        let Some(head) = matches.head.non_empty() else {
            return self
                .doubts
                .push("this rule matches no text, and is left out".to_owned());
        };
        let modes = rule
            .conditions
            .iter()
            .map(|&index| ModeId::new(index))
            .collect();
        let mut entry = Entry::new(head, Yield::Skip, modes, location);
        (entry.line_start, entry.change) = (matches.line_start, self.change(action));
        if let Some(tail) = &matches.tail {
            self.trailing_context(&mut entry, tail);
        }
        match (action.less.as_deref(), entry.keep) {
            (None, _) => {}
            (Some([count]), Keep::All) if let Ok(count @ 1..) = count.parse() => {
                entry.keep = Keep::First(count)
            }
            (Some(["yyleng", "-", count]), Keep::All)
                if let Ok(count) = count.parse()
                    && count < entry.pattern.lengths().0 =>
            {
                entry.keep = Keep::AllBut(count);
            }
            _ => self
                .doubts
                .push("`yyless` is supported only with a constant that keeps some text".to_owned()),
        }
        entry.yields = match self.result(action) {
            None if action.fails => Yield::Error,
            None => Yield::Skip,
            Some(Returned::Token(token)) => Yield::Token(token),
            Some(Returned::FirstCharacter) => return self.split_by_first_character(&entry),
            Some(Returned::Error) => Yield::Error,
            Some(Returned::End) => {
                self.doubts.push(
                    "ending the input early is not supported, so this is a lexical error"
                        .to_owned(),
                );
                Yield::Error
            }
        };
        self.entries.push(entry);
    }

    fn end_rule(&mut self, rule: &Rule, action: &Action) {
        let result = self.result(action);
        let fails = action.fails || result == Some(Returned::Error);
        let is_expressed = match fails {
            true => rule
                .conditions
                .iter()
                .all(|&index| self.make_pushed(ModeId::new(index))),
            false => result.is_none_or(|result| result == Returned::End),
        };
        self.doubts.clear();
        if !is_expressed {
            self.doubts = vec!["an `<<EOF>>` rule that does more than end the input is not supported, and is left out".to_owned()];
        }
    }

    /// Input may not end in a pushed mode. So where `BEGIN` only ever goes from one other condition
    /// to `mode` and back, this pushes and pops instead, and says so.
    fn make_pushed(&mut self, mode: ModeId) -> bool {
        let mut others = Vec::new();
        for entry in &self.entries {
            match (entry.change, entry.modes.contains(&mode), &entry.modes[..]) {
                (Some(ModeChange::Switch(next)), true, [_]) if next != mode => others.push(next),
                (Some(ModeChange::Switch(next)), false, &[from]) if next == mode => {
                    others.push(from)
                }
                (Some(ModeChange::Switch(next)), inside, modes)
                    if (inside || next == mode) && modes.len() > 1 =>
                {
                    return false;
                }
                _ => {}
            }
        }
        let is_pushed = self
            .entries
            .iter()
            .any(|entry| entry.change == Some(ModeChange::Push(mode)));
        if mode.index() == 0 || others.iter().any(|&other| is_pushed || other != others[0]) {
            return false;
        }
        for entry in &mut self.entries {
            match entry.change {
                Some(ModeChange::Switch(next)) if entry.modes == [mode] => {
                    entry.change = (next != mode).then_some(ModeChange::Pop)
                }
                Some(ModeChange::Switch(next)) if next == mode => {
                    entry.change = Some(ModeChange::Push(mode))
                }
                _ => {}
            }
        }
        true
    }

    fn trailing_context(&mut self, entry: &mut Entry, tail: &Pattern) {
        entry.keep = match (entry.pattern.fixed_length(), tail.fixed_length()) {
            (Some(length), _) => Keep::First(length),
            (_, Some(length)) => Keep::AllBut(length),
            (None, None) => {
                entry.followed_by = Some(tail.clone());
                let doubt = "both sides of `/` vary in length, so the context does not count towards the longest match as it does in flex";
                return self.doubts.push(doubt.to_owned());
            }
        };
        entry.pattern = entry.pattern.clone().then(tail.clone());
    }

    fn change(&mut self, action: &Action) -> Option<ModeChange> {
        let (name, change): (_, fn(ModeId) -> ModeChange) = match action.switch? {
            Switch::Begin(name) => (name, ModeChange::Switch),
            Switch::Push(name) => (name, ModeChange::Push),
            Switch::Pop => return Some(ModeChange::Pop),
        };
        let index = self
            .syntax
            .conditions
            .iter()
            .position(|condition| condition.name == name)
            .or((name == "0").then_some(0));
        if index.is_none() {
            self.doubts.push("a start condition that is held in a variable is not supported; `push` and `pop` remember one".to_owned());
        }
        index.map(|index| change(ModeId::new(index)))
    }

    /// What the action returns in the ordinary case.
    fn result(&mut self, action: &Action) -> Option<Returned> {
        let mut results = Vec::new();
        for (pieces, has_failed) in &action.returns {
            let returned = self.tokens.returned(pieces);
            if returned.is_empty() {
                self.doubts.push(format!(
                    "cannot tell which token `return {}` gives",
                    pieces.concat()
                ));
            }
            results.extend(returned.into_iter().map(|result| (result, *has_failed)));
        }
        let is_token = |result| !matches!(result, Returned::Error | Returned::End);
        let best = results.iter().max_by_key(|&&(result, has_failed)| {
            (
                is_token(result),
                !has_failed && !self.names_an_error(result),
            )
        });
        let Some(&(result, has_failed)) = best else {
            return (!action.returns.is_empty())
                .then(|| Returned::Token(self.tokens.named("UNKNOWN")));
        };
        // An error that is returned only under a condition is not the ordinary case.
        let is_error = !is_token(result) || has_failed || self.names_an_error(result);
        let taken = (!is_error || !action.may_go_on).then_some(result);
        if action.may_go_on || results.iter().any(|other| other.0 != result) {
            let taken = match taken {
                None => "a skip".to_owned(),
                Some(Returned::Token(token)) => format!("`{}`", self.tokens.name(token)),
                Some(Returned::FirstCharacter) => "the match's first character".to_owned(),
                Some(Returned::Error | Returned::End) => "an error".to_owned(),
            };
            self.doubts.push(format!("the token is chosen at run time, and {taken} is taken; give each case a rule or a start condition of its own, or choose in a callback after importing"));
        }
        taken
    }

    fn names_an_error(&self, result: Returned) -> bool {
        let words = [
            "error",
            "err",
            "invalid",
            "illegal",
            "bad",
            "unknown",
            "unexpected",
        ];
        matches!(result, Returned::Token(token) if snake_case(self.tokens.name(token), "").split('_').any(|word| words.contains(&word) || word.ends_with("error")))
    }

    /// `[-+*/] return yytext[0]` is one rule for each character.
    fn split_by_first_character(&mut self, entry: &Entry) {
        let starting = |byte| Some((byte, entry.pattern.starting_with(&range(byte, byte))?));
        let variants: Vec<_> = members(&range(0, 0x7F)).filter_map(starting).collect();
        let takes_all = !self.tokens.has_grammar && variants.len() <= FEW_CHARACTERS;
        let (mut left, mut is_covered) = (
            variants.len(),
            entry.pattern.starting_with(&range(0x80, u8::MAX)).is_none(),
        );
        for (byte, pattern) in variants {
            let token = if takes_all {
                Some(self.tokens.character(byte.into()))
            } else {
                self.tokens.find_character(byte.into())
            };
            if let Some(token) = token {
                left -= 1;
                self.entries.push(Entry {
                    pattern,
                    yields: Yield::Token(token),
                    is_implied: true,
                    ..entry.clone()
                });
            }
        }
        is_covered &= left == 0;
        if !is_covered {
            let yields = Yield::Token(self.tokens.named("OTHER_CHARACTER"));
            self.entries.push(Entry {
                yields,
                is_implied: true,
                ..entry.clone()
            });
        }
    }

    fn default_rule(&mut self, location: Location) {
        let is_empty = |mode: &ModeId| self.entries.iter().all(|entry| !entry.modes.contains(mode));
        let all = (0..self.syntax.conditions.len()).map(ModeId::new);
        let (yields, modes, source) = match self.syntax.no_default {
            true => (
                Yield::Error,
                all.filter(is_empty).collect(),
                "A start condition with no rules",
            ),
            false => (
                Yield::Skip,
                all.collect(),
                "The default rule of flex, which passes over what nothing else matches",
            ),
        };
        let entry = Entry::new(Pattern::Class(range(0, u8::MAX)), yields, modes, location);
        self.entries.push(Entry {
            source: source.to_owned(),
            is_implied: true,
            ..entry
        });
    }
}
