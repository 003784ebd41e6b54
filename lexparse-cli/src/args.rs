//! The command line. Every flag here is supported for good.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser, Subcommand, ValueEnum};
use lexparse_core::lr::Algorithm;

use crate::limits;
use crate::read::Format;

/// See, step through and import grammars: lexparse macros (.rs), yacc (.y), flex (.l), LALRPOP
/// (.lalrpop), ANTLR (.g4), BNF (.bnf) and EBNF (.ebnf)
#[derive(Debug, Parser)]
#[command(
    name = "lexparse",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  echo 'E -> E + T | T; T -> id' > sum.bnf
  lexparse trace sum.bnf 'id + id'
  lexparse check src/parser.rs
  lexparse report parse.y -o parse.html
  lexparse import parse.y --lexer scan.l -o src/parser.rs

Exit status: 0 fine, 1 the grammar or the parsed input is at fault, 2 a bad call or an unreadable file."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Print a grammar's size and warnings, and explain its conflicts
    #[command(after_help = "\
Examples:
  lexparse check src/parser.rs
  lexparse check parse.y --json
  lexparse check expr.bnf --classify")]
    Check(Check),
    /// Print which rules are nullable, and their FIRST and FOLLOW sets
    #[command(after_help = "\
Examples:
  lexparse sets expr.bnf
  echo 'S -> a S b | ε' | lexparse sets - --json")]
    Sets(Sets),
    /// Print the item sets with ACTION and GOTO, or the LL(1) table
    #[command(after_help = "\
Examples:
  lexparse table expr.bnf --algorithm slr
  lexparse table expr.bnf --algorithm ll1
  lexparse table parse.y --state 42")]
    Table(Table),
    /// Parse an input step by step, then print its derivation and tree
    #[command(after_help = "\
Examples:
  lexparse trace expr.bnf 'id * id + id'
  lexparse trace expr.bnf 'int * int' --algorithm descent
  lexparse trace parse.y --lexer scan.l --input program.txt
  lexparse trace scan.l 'x = 1'          # a lexer alone lists the tokens")]
    Trace(Trace),
    /// Parse whole files with the real engine, and print every error
    #[command(after_help = "\
Examples:
  lexparse parse src/parser.rs tests/*.txt
  lexparse parse parse.y --lexer scan.l program.txt --tree
  lexparse parse expr.bnf --algorithm glr input.txt --json")]
    Parse(Parse),
    /// Write DOT for an automaton or a parse tree
    #[command(after_help = "\
Examples:
  lexparse graph expr.bnf --algorithm lr0 | dot -Tsvg > states.svg
  lexparse graph src/lexer.rs --kind min-dfa
  lexparse graph expr.bnf --kind tree 'id + id'")]
    Graph(Graph),
    /// Write one offline HTML page with railroad diagrams, sets, states and conflicts
    #[command(after_help = "\
Examples:
  lexparse report parse.y -o parse.html")]
    Report(Report),
    /// Remove left recursion and left-factor, and print the result as BNF
    #[command(after_help = "\
With neither flag, it does both.

Examples:
  lexparse transform expr.bnf --left-recursion
  lexparse transform expr.bnf | lexparse check - --algorithm ll1")]
    Transform(Transform),
    /// Print random sentences of a grammar
    #[command(after_help = "\
Examples:
  lexparse generate src/parser.rs --count 100 --seed 7
  lexparse generate parse.y --lexer scan.l --cover --json")]
    Generate(Generate),
    /// Turn a grammar or a lexer in another notation into Rust source
    #[command(after_help = "\
Examples:
  lexparse import parse.y --lexer scan.l -o src/parser.rs
  lexparse import scan.l
  lexparse import src/calc.lalrpop -o src/calc.rs
  lexparse import SQLiteParser.g4 -o src/sql.rs")]
    Import(Import),
}

/// The files to read.
#[derive(Debug, Args)]
#[command(next_help_heading = "Reading the grammar")]
pub struct Files {
    /// The grammar or lexer: .rs, .y, .l, .lalrpop, .g4, .bnf or .ebnf, or - for standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,
    /// The lexer of FILE: a flex file, an ANTLR lexer grammar, or the Rust file that defines the token enum
    #[arg(long, value_name = "FILE")]
    pub lexer: Option<PathBuf>,
    /// The notation of FILE [default: by its extension, or else by its content]
    #[arg(long)]
    pub format: Option<Format>,
    /// Which parser or token enum to read, where a Rust file has several
    #[arg(long)]
    pub name: Option<String>,
    /// Make this rule the only entry point
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
}

/// The text to parse.
#[derive(Debug, Args)]
pub struct Input {
    /// The text to parse, or - for standard input. Without a lexer, it is the names of terminals
    #[arg(allow_hyphen_values = true, help_heading = None)]
    pub text: Option<String>,
    /// Parse the text in this file, or - for standard input
    #[arg(short, long, value_name = "FILE", conflicts_with = "text")]
    pub input: Option<PathBuf>,
    /// Read the text as names of terminals, even if there is a lexer
    #[arg(long)]
    pub tokens: bool,
    /// Give up after this many steps of the parser
    #[arg(long, value_name = "N", default_value_t = limits::STEPS)]
    pub max_steps: usize,
}

#[derive(Debug, Args)]
pub struct Choice {
    /// How to parse [default: what the file asks for; else lalr for yacc and ielr otherwise]
    #[arg(short, long, ignore_case = true)]
    pub algorithm: Option<Method>,
}

#[derive(Debug, Args)]
pub struct Json {
    /// Print one JSON object
    #[arg(long = "json")]
    pub wanted: bool,
}

#[derive(Debug, Args)]
pub struct Output {
    /// Write to this file instead of standard output
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub path: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Check {
    #[command(flatten)]
    pub choice: Choice,
    /// Also say which of LL(1), LR(0), SLR, LALR and LR(1) the grammar is
    #[arg(long)]
    pub classify: bool,
    #[command(flatten)]
    pub json: Json,
    #[command(flatten)]
    pub files: Files,
}

#[derive(Debug, Args)]
pub struct Sets {
    #[command(flatten)]
    pub json: Json,
    #[command(flatten)]
    pub files: Files,
}

#[derive(Debug, Args)]
pub struct Table {
    #[command(flatten)]
    pub choice: Choice,
    /// Print only this LR state, with nothing shortened. May be repeated
    #[arg(long, value_name = "N")]
    pub state: Vec<usize>,
    #[command(flatten)]
    pub json: Json,
    #[command(flatten)]
    pub files: Files,
}

#[derive(Debug, Args)]
pub struct Trace {
    #[command(flatten)]
    pub choice: Choice,
    #[command(flatten)]
    pub json: Json,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten, next_help_heading = "Parsing")]
    pub input: Input,
}

#[derive(Debug, Args)]
pub struct Parse {
    #[command(flatten)]
    pub choice: Choice,
    /// Print the tree of each file
    #[arg(long)]
    pub tree: bool,
    /// Read the files as names of terminals, even if there is a lexer
    #[arg(long)]
    pub tokens: bool,
    #[command(flatten)]
    pub json: Json,
    #[command(flatten)]
    pub files: Files,
    /// The files to parse, or - for standard input. Without a lexer, they hold the names of terminals
    #[arg(required = true, value_name = "INPUT", help_heading = None)]
    pub inputs: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Graph {
    /// What to draw [default: tree if there is text to parse; else lr, or min-dfa for a lexer alone]
    #[arg(short, long)]
    pub kind: Option<GraphKind>,
    #[command(flatten)]
    pub choice: Choice,
    /// Refuse a graph with more nodes than this
    #[arg(long, value_name = "N", default_value_t = limits::GRAPH_NODES)]
    pub max_nodes: usize,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten, next_help_heading = "Parsing, for a tree")]
    pub input: Input,
}

#[derive(Debug, Args)]
pub struct Report {
    #[command(flatten)]
    pub choice: Choice,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub files: Files,
}

#[derive(Debug, Args)]
pub struct Transform {
    /// Remove direct and indirect left recursion
    #[arg(long)]
    pub left_recursion: bool,
    /// Factor out the prefixes that alternatives share
    #[arg(long)]
    pub left_factor: bool,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub files: Files,
}

#[derive(Debug, Args)]
pub struct Generate {
    /// How many sentences to print
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The most tokens in a sentence [default: 30 more than the shortest has]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(..=limits::SENTENCE_TOKENS as u64))]
    pub max_tokens: Option<usize>,
    /// Print short sentences that together use every production
    #[arg(long, conflicts_with = "count")]
    pub cover: bool,
    /// Print the names of terminals, even if there is a lexer
    #[arg(long)]
    pub tokens: bool,
    #[command(flatten)]
    pub json: Json,
    #[command(flatten)]
    pub files: Files,
}

#[derive(Debug, Args)]
pub struct Import {
    /// Lex bytes, as flex does, even if no pattern names one past ASCII
    #[arg(long)]
    pub bytes: bool,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub files: Files,
}

/// A way to parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Method {
    Lr0,
    Slr,
    Lalr,
    Ielr,
    Lr1,
    Glr,
    Ll1,
    Descent,
}

impl Method {
    /// The LR construction that this is, if it is one.
    pub fn lr(self) -> Option<Algorithm> {
        match self {
            Self::Lr0 => Some(Algorithm::Lr0),
            Self::Slr => Some(Algorithm::Slr),
            Self::Lalr => Some(Algorithm::Lalr),
            Self::Ielr => Some(Algorithm::Ielr),
            Self::Lr1 => Some(Algorithm::Lr1),
            Self::Glr => Some(Algorithm::Glr),
            Self::Ll1 | Self::Descent => None,
        }
    }
}

/// What `graph` can draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum GraphKind {
    Lr,
    Tree,
    Nfa,
    Dfa,
    MinDfa,
}
