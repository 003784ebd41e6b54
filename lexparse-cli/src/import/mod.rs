//! `lexparse import`: other notations as Rust source.
//!
//! Actions in another language become comments, and then no token or rule has a value yet.

mod extended;
mod grammar;
mod lalrpop;
mod lexer;
mod settle;

use crate::read::extended::Extended;
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{Symbol, TerminalId};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::{self, Algorithm};

use crate::failure::{Failure, Outcome};
use crate::language::Spelling;
use crate::lexicon::Yield;
use crate::names::{Names, camel_case, snake_case};
use crate::read::Subject;
use crate::source::Problem;

/// The names of the ASCII characters from space on that are no letters or digits.
const PUNCTUATION: &str = "space bang quote hash dollar percent ampersand apostrophe open_paren close_paren \
    star plus comma minus dot slash colon semicolon less equals greater question at open_bracket backslash \
    close_bracket caret underscore backtick open_brace bar close_brace tilde";

/// Words that cannot name a rule: those of Rust, and those of `grammar!`.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield error sep sep1 sep_end";

/// The token enum as the grammar refers to it.
struct Vocabulary {
    /// Its name.
    name: String,
    /// The type of each token's value, if it has one.
    fields: IdVec<TerminalId, Option<String>>,
    /// The variant of each token.
    variants: IdVec<TerminalId, String>,
    /// The text of each token that has a `#[token]` of its own.
    texts: IdVec<TerminalId, Option<String>>,
    /// The variants' names, which the names of precedence levels must differ from.
    taken: Names,
}

impl Vocabulary {
    /// Its name, with the lifetime of the text that its values borrow.
    fn type_name(&self) -> String {
        let borrows = self.fields.iter().any(Option::is_some);
        format!("{}{}", self.name, if borrows { "<'input>" } else { "" })
    }

    /// How a rule writes `terminal`.
    fn symbol(&self, terminal: TerminalId) -> String {
        let text = self.texts[terminal].as_ref();
        text.map_or_else(
            || self.variants[terminal].clone(),
            |text| format!("{text:?}"),
        )
    }
}

/// The Rust source for `subject`, and what is worth a warning.
pub fn source(subject: &Subject) -> Outcome<(String, Vec<Problem>)> {
    let language = subject.language.as_ref();
    let spellings = match (&subject.patterns, language, &subject.lexicon) {
        (Some(flex), ..) => &flex.spellings,
        (None, Some(language), None) => &language.spellings,
        _ => {
            return Err(Failure::Usage(
                "this is Rust already: `import` reads the other notations".into(),
            ));
        }
    };
    let mut taken = Names::without("Self Error Extras Source");
    let is_returned = |id| {
        subject
            .lexicon
            .iter()
            .flat_map(|lexicon| lexicon.effects.iter())
            .any(|effect| effect.0 == Yield::Token(id))
    };
    // `error` is a word of `grammar!`, and a name that only `%prec` uses is a level.
    let is_no_token = |id: TerminalId| {
        language
            .map(|language| &language.grammar)
            .is_some_and(|grammar| {
                let has_level = grammar
                    .terminals
                    .get(id.index())
                    .is_some_and(|terminal| terminal.precedence.is_some());
                Some(id) == grammar.error
                    || has_level
                        && !is_returned(id)
                        && !grammar
                            .productions
                            .iter()
                            .any(|production| production.symbols.contains(&Symbol::Terminal(id)))
            })
    };
    let variant = |(id, spelling)| {
        if id == TerminalId::END || is_no_token(id) {
            String::new()
        } else {
            taken.numbered(variant_name(spelling))
        }
    };
    let variants = spellings.entries().map(variant).collect();
    let mut vocabulary = Vocabulary {
        name: "Token".to_owned(),
        fields: IdVec::filled(None, spellings.len()),
        variants,
        texts: IdVec::filled(None, spellings.len()),
        taken,
    };

    if let Some(grammar) = &subject.lalrpop {
        return Ok((lalrpop::write(grammar, subject, vocabulary)?, Vec::new()));
    }
    let mut text = String::from(
        "// Made by `lexparse import`. The old actions are in comments: give tokens and rules values to port them.\n\n",
    );
    text += if language.is_some() {
        "use lexparse::{Lexer, grammar};\n\n"
    } else {
        "use lexparse::Lexer;\n\n"
    };
    text += &match subject.lexicon.as_ref().zip(subject.patterns.as_ref()) {
        Some((lexicon, flex)) => lexer::from_patterns(lexicon, flex, &mut vocabulary),
        None => lexer::from_spellings(spellings, subject.yacc.is_none(), &mut vocabulary),
    };
    let mut warnings = Vec::new();
    if let Some((grammar, language)) = subject.extended.as_ref().zip(language) {
        let faults = language.faults();
        if faults.iter().any(|fault| fault.is_error) {
            return Err(Failure::Problems(faults));
        }
        if language.algorithm != Algorithm::Glr
            && !lr::build(&language.grammar, language.algorithm)?
                .conflicts
                .is_empty()
        {
            let start = &language.grammar.productions[language.grammar.entries[0]];
            let warning = Diagnostic::error(
                start.location,
                "the grammar has conflicts, so it is imported with `algorithm glr;`, and the first reading wins",
            );
            warnings.push(Problem::warning(
                warning.help("`lexparse check` explains them"),
            ));
            text += &extended::write(
                &Extended {
                    algorithm: Algorithm::Glr,
                    ..grammar.clone()
                },
                &mut vocabulary,
            );
        } else {
            text += &extended::write(grammar, &mut vocabulary);
        }
    } else if let Some(language) = language {
        text += &grammar::write(
            language,
            subject.yacc.as_ref(),
            &mut vocabulary,
            &mut warnings,
        )?;
    }
    Ok((text, warnings))
}

fn variant_name(spelling: &Spelling) -> String {
    let spell_out = |c: char| match (' '..='~')
        .filter(|c| !c.is_ascii_alphanumeric())
        .position(|known| known == c)
    {
        Some(index) => format!(
            "_{}_",
            PUNCTUATION.split(' ').nth(index).unwrap_or_default()
        ),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None if c == '\n' => "_newline_".to_owned(),
        None => format!("_u{:x}_", u32::from(c)),
    };
    let literal = spelling.literal.as_deref().unwrap_or_default();
    let is_words = literal.contains(|c: char| c.is_ascii_alphanumeric());
    let name = spelling.identifier.clone().unwrap_or_else(|| {
        if is_words {
            literal.to_owned()
        } else {
            literal.chars().map(spell_out).collect()
        }
    });
    camel_case(&name, "token")
}

/// A name in snake_case for the rule `name`, which is not yet `taken`.
fn rule_name(name: &str, taken: &mut Names) -> String {
    let name = snake_case(
        name,
        if name.starts_with('$') {
            "action"
        } else {
            "rule"
        },
    );
    let is_reserved = RESERVED.split(' ').any(|word| word == name);
    taken.numbered(if is_reserved { name + "_rule" } else { name })
}

/// The lines of an alternative, with `code` as a comment beside it or below it.
fn alternative(symbols: &str, code: &str) -> String {
    match code {
        "" => format!("        {symbols},\n"),
        _ if code.contains('\n') => format!("        {symbols},\n{}", comment(code, "        ")),
        _ => format!("        {symbols},{}", comment(code, " ")),
    }
}

/// `code` as line comments at `indent`. Its later lines keep their indentation among themselves.
fn comment(code: &str, indent: &str) -> String {
    let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = code
        .lines()
        .skip(1)
        .filter(|line| !line.trim().is_empty() && !line.starts_with("TODO"))
        .map(margin)
        .min()
        .unwrap_or(0);
    let line = |line: &str| {
        // Rust refuses characters that change the direction of text, even in a comment.
        let line = line[shared.min(margin(line))..].replace('\t', "    ");
        let is_hidden = |c: char| {
            c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
        };
        format!("{indent}// {}", line.replace(is_hidden, "\u{FFFD}"))
            .trim_end()
            .to_owned()
            + "\n"
    };
    code.lines().map(line).collect()
}

/// `pattern` as a Rust string, raw if that is easier to read.
fn string(pattern: &str) -> String {
    if !pattern.contains(['\\', '"'])
        || pattern.contains(|c: char| c.is_control() || !c.is_ascii())
        || pattern.contains("\"#")
    {
        format!("{pattern:?}")
    } else if pattern.contains('"') {
        format!("r#\"{pattern}\"#")
    } else {
        format!("r\"{pattern}\"")
    }
}
