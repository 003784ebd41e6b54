//! `lexparse generate`: sentences that the real lexer and parser accept.
//!
//! Precedence and conflicts make a parser refuse some sentences of its grammar, and a lexer may
//! read two texts side by side as one token. So each sentence is read back before it is printed.

use std::io::Write;

use fastrand::Rng;
use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{ProductionId, Sets, TerminalId};
use lexparse_core::id::IdVec;
use serde_json::{Value, json};

use super::{Session, build, remark};
use crate::args::Generate;
use crate::engine::{Engine, Input};
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::lexicon::{Speller, Token, TokenKind};
use crate::source::Problem;
use crate::theory::recogniser::Recogniser;
use crate::theory::sentences::{Generator, Sentence, up_to};
use crate::{limits, progress, text};
use lexparse_core::lr::Algorithm;

/// How many tokens more than the shortest sentence one may have by default.
const DEFAULT_SLACK: usize = 30;
/// How many sentences are tried for each that is printed.
const ATTEMPTS: usize = 200;

struct Writer<'a> {
    language: &'a Language,
    generator: Generator<'a>,
    parser: Option<Recogniser<'a>>,
    /// Takes the place of `parser` under `glr`.
    forking: Option<Engine>,
    speller: Option<Speller<'a>>,
    rng: Rng,
}

pub fn run(session: &mut Session, args: &Generate) -> Outcome {
    let subject = session.subject(&args.files)?;
    let language = subject.language()?;
    let grammar = &language.grammar;
    // A textbook grammar means all its sentences, whether or not it is LR.
    let is_plain = language.dialect == Dialect::Bnf && grammar.levels.is_empty();
    let table = (!is_plain)
        .then(|| build(language, language.algorithm))
        .transpose()?;
    let lexicon = subject.text_lexer().filter(|_| !args.tokens);
    let speller = lexicon.map(Speller::new);
    let has_text =
        |id| id == TerminalId::END || speller.as_ref().is_none_or(|speller| speller.can_spell(id));
    let generator = Generator::new(grammar, |id| Some(id) != grammar.error && has_text(id));
    let Some(least) = generator.least_length() else {
        return Err(no_sentence(language, has_text));
    };
    if let Some(most) = args.max_tokens.filter(|&most| most < least) {
        return Err(Failure::Usage(format!(
            "--max-tokens is {most}, but the shortest sentence has {}",
            text::count(least, "token")
        )));
    }
    let (parser, forking) = match &table {
        Some(table) if table.algorithm == Algorithm::Glr => {
            (None, Some(Engine::new(language, table)?))
        }
        Some(table) => (
            Some(Recogniser::new(grammar, &table.automaton).steering(&language.contextual)),
            None,
        ),
        None => (None, None),
    };
    let mut writer = Writer {
        language,
        generator,
        parser,
        forking,
        speller,
        rng: Rng::with_seed(args.seed),
    };

    let (mut sentences, mut uncovered) = (Vec::new(), Vec::new());
    if args.cover {
        let most = args.max_tokens.unwrap_or(limits::SENTENCE_TOKENS);
        (sentences, uncovered) =
            progress::during("covering the productions", || writer.cover(most));
    }
    let slack = args.max_tokens.map_or(DEFAULT_SLACK, |most| most - least);
    let random = (0..if args.cover { 0 } else { args.count }).map(|_| writer.random(slack));
    let texts = sentences.into_iter().map(Ok).chain(random);
    if args.json.wanted {
        let mut object = json!({"sentences": texts.collect::<Outcome<Vec<_>>>()?});
        if args.cover {
            object["uncovered"] = uncovered
                .iter()
                .map(|&id| text::production(grammar, id))
                .collect::<Value>();
        }
        return session.print_json(&object);
    }
    for text in texts {
        writeln!(session.out, "{}", text?)?;
    }
    if let Some(&first) = uncovered.first() {
        session.out.flush()?;
        let names: Vec<_> = uncovered
            .iter()
            .take(20)
            .map(|&id| text::production(grammar, id))
            .collect();
        let message = format!(
            "no sentence uses {}",
            text::count(uncovered.len(), "production")
        );
        let warning =
            Diagnostic::error(grammar.productions[first].location, message).note(names.join("\n"));
        let help = "each needs `error`, a token that has no text, more tokens, or a way that the parser never takes; --json lists all";
        remark(&Problem::warning(warning.help(help)).render(&session.sources));
    }
    Ok(())
}

fn no_sentence(language: &Language, has_text: impl Fn(TerminalId) -> bool) -> Failure {
    let grammar = &language.grammar;
    if Generator::new(grammar, |id| Some(id) != grammar.error)
        .least_length()
        .is_none()
    {
        return Failure::Refused(format!(
            "the grammar has no sentence within the limit of {} tokens; see `lexparse check`",
            limits::SENTENCE_TOKENS
        ));
    }
    let missing = grammar
        .terminals
        .entries()
        .filter(|&(id, _)| !has_text(id) && Some(id) != grammar.error);
    let names: Vec<_> = missing
        .map(|(_, terminal)| terminal.name.as_str())
        .take(10)
        .collect();
    Failure::Refused(format!(
        "every sentence needs a token that the lexer has no text for, such as {}; --tokens prints names instead",
        names.join(", ")
    ))
}

impl Writer<'_> {
    /// The text of `sentence` and the productions that parsing it uses, if it reads back.
    fn write(
        &mut self,
        sentence: Sentence,
        wanted: Option<ProductionId>,
    ) -> Option<(String, Vec<ProductionId>)> {
        let Sentence {
            terminals,
            mut productions,
        } = sentence;
        if let Some(parser) = &self.parser {
            productions = parser.clone().parse(&terminals)?;
        }
        if let Some(engine) = &self.forking {
            let token = |&id| Token {
                kind: TokenKind::Terminal(id),
                range: 0..0,
            };
            let tokens: Vec<_> = terminals.iter().map(token).collect();
            let reading = engine.reading(&[], Input::Given(&tokens));
            reading.error.is_none().then_some(())?;
            productions = reading.moves.into_iter().flatten().collect();
        }
        if wanted.is_some_and(|wanted| !productions.contains(&wanted)) {
            return None;
        }
        let context = self
            .parser
            .as_ref()
            .filter(|_| !self.language.contextual.is_empty());
        let text = match &mut self.speller {
            Some(speller) => speller.spell(&terminals, context, &mut self.rng)?,
            None => terminals
                .iter()
                .map(|&id| self.language.word(id))
                .collect::<Vec<_>>()
                .join(" "),
        };
        Some((text, productions))
    }

    fn random(&mut self, slack: usize) -> Outcome<String> {
        let attempt = |attempt| {
            // A short sentence is likelier to read back.
            let slack = up_to(slack >> (attempt / 20), &mut self.rng);
            let sentence = self.generator.random(slack, &mut self.rng);
            self.write(sentence, None)
        };
        let failed = || {
            Failure::Refused(format!(
                "the lexer and parser refused {ATTEMPTS} sentences in a row; see `lexparse check`, or try --tokens"
            ))
        };
        (0..ATTEMPTS)
            .find_map(attempt)
            .map(|(text, _)| text)
            .ok_or_else(failed)
    }

    /// Sentences of at most `most` tokens, and the productions that none of them uses.
    fn cover(&mut self, most: usize) -> (Vec<String>, Vec<ProductionId>) {
        let mut grammar = self.language.grammar.clone();
        grammar.entries.truncate(1);
        let sets = Sets::new(&grammar);
        let is_goal = |&id: &ProductionId| {
            !grammar.accepts(id) && sets.reachable(grammar.productions[id].rule)
        };
        let (mut texts, mut covered) =
            (Vec::new(), IdVec::filled(false, grammar.productions.len()));
        for production in grammar.productions.ids().filter(is_goal) {
            if covered[production] || !self.generator.can_use(production) {
                continue;
            }
            let attempt = |attempt: usize| {
                let sentence =
                    self.generator
                        .using(production, attempt.div_ceil(20), &mut self.rng);
                (sentence.terminals.len() <= most)
                    .then(|| self.write(sentence, Some(production)))?
            };
            if let Some((text, productions)) = (0..ATTEMPTS).find_map(attempt) {
                productions.into_iter().for_each(|id| covered[id] = true);
                texts.push(text);
            }
        }
        (
            texts,
            grammar
                .productions
                .ids()
                .filter(|id| is_goal(id) && !covered[*id])
                .collect(),
        )
    }
}
