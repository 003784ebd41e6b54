//! Writes the token enum.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

use lexparse_core::grammar::TerminalId;
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{ModeChange, ModeId, RuleId};

use super::{Vocabulary, comment, string};
use crate::language::Spelling;
use crate::lexicon::{Keep, Lexicon, Yield};
use crate::names::{Names, snake_case};
use crate::read::patterns::{self, Entry, Pattern, Table};

const DERIVE: &str = "#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]\n";
const UNMATCHED: &str = "    #[allow(dead_code)] // TODO: a pattern";
const ITEM: &str = "    ";

/// The enum for a grammar with no lexer. If `all_literal`, every terminal's name is its text.
pub fn from_spellings(
    spellings: &IdVec<TerminalId, Spelling>,
    all_literal: bool,
    vocabulary: &mut Vocabulary,
) -> String {
    let (mut body, mut seen) = (String::new(), HashSet::new());
    for (id, spelling) in spellings
        .entries()
        .filter(|(id, _)| !vocabulary.variants[*id].is_empty())
    {
        let literal = spelling.literal.as_ref().filter(|text| !text.is_empty());
        // An alias such as "number" describes its token, while "+=" is its text.
        let is_text = |text: &&String| {
            all_literal || spelling.identifier.is_none() || !text.contains(char::is_alphanumeric)
        };
        match literal.filter(is_text).filter(|text| seen.insert(*text)) {
            Some(text) => {
                let _ = writeln!(body, "    #[token({text:?})]");
                vocabulary.texts[id] = Some(text.clone());
            }
            None => {
                let alias = literal.map(|alias| format!(" for {alias:?}"));
                let _ = writeln!(body, "{UNMATCHED}{}", alias.unwrap_or_default());
            }
        }
        let _ = writeln!(body, "    {},", vocabulary.variants[id]);
    }
    let blanks = [(" ", " "), ("\t", r"\t"), ("\r", r"\r"), ("\n", r"\n")]
        .into_iter()
        .filter(|(blank, _)| !seen.iter().any(|text| text == blank));
    let blanks: String = blanks.map(|(_, pattern)| pattern).collect();
    let skip = if blanks.is_empty() {
        String::new()
    } else {
        format!("#[lexer(skip = r\"[{blanks}]+\")]\n")
    };
    format!("{DERIVE}{skip}pub enum Token {{\n{body}}}\n")
}

struct Writer<'a> {
    lexicon: &'a Lexicon,
    entries: &'a IdVec<RuleId, Entry>,
    spelling: patterns::Spelling<'a>,
    priorities: IdVec<RuleId, i64>,
}

/// The enum for a lexer with patterns.
pub fn from_patterns(lexicon: &Lexicon, table: &Table, vocabulary: &mut Vocabulary) -> String {
    let entries = &table.entries;
    // A variant stands where its first rule did, and its other rules join it.
    let mut groups: Vec<(Yield, Vec<RuleId>)> = vec![(Yield::Skip, Vec::new())];
    let unmatched = vocabulary
        .variants
        .entries()
        .filter(|(_, name)| !name.is_empty())
        .map(|(id, _)| (Yield::Token(id), None));
    for (yields, rule) in entries
        .entries()
        .map(|(id, entry)| (entry.yields, Some(id)))
        .chain(unmatched)
    {
        let is_error =
            matches!(yields, Yield::Token(token) if vocabulary.variants[token].is_empty());
        let yields = if is_error { Yield::Error } else { yields };
        match groups.iter_mut().find(|group| group.0 == yields) {
            Some(group) => group.1.extend(rule),
            None => groups.push((yields, rule.into_iter().collect())),
        }
    }
    let mut taken = Names::without(super::RESERVED);
    let names: Vec<_> = table
        .definitions
        .iter()
        .map(|name| taken.numbered(snake_case(name, "pattern")))
        .collect();
    let spelling = patterns::Spelling {
        bytes: !lexicon.spec.utf8,
        names: &names,
    };
    let order: Vec<_> = groups.iter().flat_map(|group| &group.1).copied().collect();
    let writer = Writer {
        lexicon,
        entries,
        spelling,
        priorities: priorities(lexicon, entries, &order),
    };

    let mut text = String::from(DERIVE);
    if spelling.bytes {
        text += "#[lexer(utf8 = false)]\n";
    }
    text += &writer.subpatterns();
    for (yields, rules) in groups {
        let indent = if yields == Yield::Skip { "" } else { ITEM };
        for &rule in &rules {
            text += &comment(&entries[rule].source, indent);
            let _ = writeln!(text, "{indent}{}", writer.attribute(rule, yields));
        }
        let _ = match yields {
            Yield::Skip => writeln!(text, "pub enum {} {{", vocabulary.type_name()),
            Yield::Error => writeln!(
                text,
                "    {},",
                vocabulary.taken.numbered("Invalid".to_owned())
            ),
            Yield::Token(token) => {
                let shared = |text: &String| {
                    entries.iter().any(|other| {
                        other.yields != yields
                            && literal(other).is_some_and(|other| other.0 == *text)
                    })
                };
                let mut texts = rules
                    .iter()
                    .filter_map(|&rule| literal(&entries[rule]))
                    .map(|(text, _)| text);
                vocabulary.texts[token] = texts.next().filter(|text| {
                    matches!(rules[..], [only] if entries[only].modes[0].index() == 0)
                        && !shared(text)
                });
                if rules.is_empty() {
                    let _ = writeln!(text, "{UNMATCHED}");
                }
                let field = vocabulary.fields[token]
                    .as_ref()
                    .map(|value| format!("({value})"));
                writeln!(
                    text,
                    "    {}{},",
                    vocabulary.variants[token],
                    field.unwrap_or_default()
                )
            }
        };
    }
    text += "}\n";
    if !table.dropped.is_empty() {
        text += "\n// These rules could never match:\n";
        text.extend(table.dropped.iter().map(|source| comment(source, "")));
    }
    text + &writer.helpers()
}

/// The text of an entry that can be a `#[token]`, and whether it ignores case.
fn literal(entry: &Entry) -> Option<(String, bool)> {
    entry
        .pattern
        .literal()
        .filter(|_| !entry.line_start && entry.keep == Keep::All && entry.yields != Yield::Skip)
}

/// Flex gives a tie to the earlier rule. A rule gets a lower priority only where the derive would not.
fn priorities(
    lexicon: &Lexicon,
    entries: &IdVec<RuleId, Entry>,
    order: &[RuleId],
) -> IdVec<RuleId, i64> {
    let mut ranks = IdVec::filled((false, 0), entries.len());
    order
        .iter()
        .enumerate()
        .for_each(|(place, &rule)| ranks[rule] = (literal(&entries[rule]).is_none(), place));
    let mut rivals = IdVec::filled(HashSet::new(), entries.len());
    for state in lexicon.automaton.dfa.states.iter() {
        for (place, winner) in state.matches.iter().enumerate() {
            state.matches[place + 1..]
                .iter()
                .for_each(|loser| _ = rivals[loser.rule].insert(winner.rule));
            if winner.is_certain(&lexicon.spec) {
                break;
            }
        }
    }
    let mut priorities = IdVec::<RuleId, i64>::filled(0, entries.len());
    for rule in entries.ids() {
        let ceilings = rivals[rule]
            .iter()
            .map(|&winner| priorities[winner] - i64::from(ranks[rule] < ranks[winner]));
        priorities[rule] = ceilings.min().unwrap_or(0);
    }
    priorities
}

impl Writer<'_> {
    /// The definitions that are in use, each after those that it uses.
    fn subpatterns(&self) -> String {
        let mut used = BTreeMap::new();
        let entries = self.entries.iter().filter(|entry| literal(entry).is_none());
        for pattern in entries.flat_map(|entry| entry.followed_by.iter().chain([&entry.pattern])) {
            pattern.walk(&mut |part| {
                if let Pattern::Defined(index, body) = part {
                    let mut inner = 0;
                    body.walk(&mut |part| {
                        inner += usize::from(matches!(part, Pattern::Defined(..)))
                    });
                    used.entry((inner, *index))
                        .or_insert_with(|| body.spell(self.spelling));
                }
            });
        }
        let line = |((_, index), body): ((usize, usize), String)| {
            format!(
                "#[lexer(subpattern {} = {})]\n",
                self.spelling.names[index],
                string(&body)
            )
        };
        used.into_iter().map(line).collect()
    }

    fn attribute(&self, rule: RuleId, yields: Yield) -> String {
        let (entry, name) = (&self.entries[rule], |mode: ModeId| {
            self.lexicon.spec.modes[mode].name.as_str()
        });
        let literal = literal(entry);
        let mut options = vec![literal.as_ref().map_or_else(
            || string(&entry.regex(self.spelling)),
            |(text, _)| format!("{text:?}"),
        )];
        options.extend(match (yields, entry.keep) {
            (Yield::Error, _) => Some("|_| false".to_owned()),
            (_, Keep::All) => None,
            (_, Keep::First(count)) => Some(format!("|lex| keep(lex, {count})")),
            (_, Keep::AllBut(count)) => Some(format!("|lex| give_back(lex, {count})")),
        });
        options.extend(
            literal
                .as_ref()
                .filter(|literal| literal.1)
                .map(|_| "ignore(case)".to_owned()),
        );
        options.extend(
            entry
                .followed_by
                .as_ref()
                .map(|tail| format!("followed_by = {}", string(&tail.spell(self.spelling)))),
        );
        options.extend(match entry.modes[..] {
            [mode] if mode.index() == 0 => None,
            [mode] => Some(format!("mode = {}", name(mode))),
            _ => Some(format!(
                "mode({})",
                entry
                    .modes
                    .iter()
                    .map(|&mode| name(mode))
                    .collect::<Vec<_>>()
                    .join(", ")
            )),
        });
        options.extend(entry.change.map(|change| match change {
            ModeChange::Push(mode) => format!("push = {}", name(mode)),
            ModeChange::Switch(mode) => format!("switch = {}", name(mode)),
            ModeChange::Pop => "pop".to_owned(),
        }));
        options.extend(
            (self.priorities[rule] != 0).then(|| format!("priority = {}", self.priorities[rule])),
        );
        match (yields, literal, &options[..]) {
            (Yield::Skip, _, [pattern]) => format!("#[lexer(skip = {pattern})]"),
            (Yield::Skip, ..) => format!("#[lexer(skip({}))]", options.join(", ")),
            (_, Some(_), _) => format!("#[token({})]", options.join(", ")),
            (_, None, _) => format!("#[regex({})]", options.join(", ")),
        }
    }

    /// The callbacks that stand for trailing context and `yyless`.
    fn helpers(&self) -> String {
        let uses = |wanted: fn(Keep) -> bool| {
            self.entries
                .iter()
                .any(|entry| entry.yields != Yield::Error && wanted(entry.keep))
        };
        let (unit, first, last) = match self.spelling.bytes {
            true => ("bytes", "count.min(lex.slice().len())", "count"),
            false => (
                "characters",
                "lex.slice().chars().take(count).map(char::len_utf8).sum()",
                "lex.slice().chars().rev().take(count).map(char::len_utf8).sum()",
            ),
        };
        let helper = |name: &str, what: &str, length: &str, kept: &str| {
            format!(
                "\n/// {what} `count` {unit} of the match.\nfn {name}(lex: &mut lexparse::Scanner<'_, Token>, count: usize) {{\n    let length: usize = {length};\n    lex.truncate({kept});\n}}\n"
            )
        };
        let keep = uses(|keep| matches!(keep, Keep::First(_)))
            .then(|| helper("keep", "Keeps only the first", first, "length"));
        let give_back = uses(|keep| matches!(keep, Keep::AllBut(_))).then(|| {
            helper(
                "give_back",
                "Gives back the last",
                last,
                "lex.slice().len() - length",
            )
        });
        keep.into_iter().chain(give_back).collect()
    }
}
