//! Every limit of the command that is not the core's. `docs/command.md` lists them.

/// The size of a grammar, lexer or input file.
pub const FILE_BYTES: u64 = 16 << 20;
/// How deep groups and definitions may nest in a flex pattern, and brackets in a Rust file.
pub const NESTING: usize = 100;
/// How deep groups and operators may nest in a rule of EBNF, ANTLR or LALRPOP.
pub const GROUP_NESTING: usize = 64;
/// How deep a lexer rule of ANTLR is followed into itself.
pub const TOKEN_RECURSION: usize = 5;
/// The different characters and classes in a grammar of EBNF that has classes.
pub const CLASSES: usize = 1_000;
/// The files that a grammar of ANTLR imports.
pub const IMPORTS: usize = 100;
/// The rules of a grammar of LALRPOP, with one for each use of a macro.
pub const INSTANCES: usize = 10_000;
/// The name of such a use with its arguments, and a type that is inferred.
pub const INSTANCE_BYTES: usize = 2_000;
/// The characters and operators of a flex pattern, with its definitions written out.
pub const PATTERN_SIZE: usize = 100_000;
/// The tokens in a macro's input with no `,`, `;` or block among them.
pub const EXPRESSION_TOKENS: usize = 5_000;
/// The terminals of a grammar. Each state has sets with a bit for every one.
pub const TERMINALS: usize = 10_000;
/// The symbols in one production. Each of its items is printed with all of them.
pub const PRODUCTION_SYMBOLS: usize = 1_000;
/// The terminals times the rules of a grammar, which is the size of its FIRST sets in bits.
pub const TERMINALS_TIMES_RULES: usize = 100_000_000;
/// The symbols in all productions of a transformed grammar.
pub const TRANSFORMED_SYMBOLS: usize = 1_000_000;
/// The default of `--max-steps`.
pub const STEPS: usize = 100_000;
/// The default of `--max-nodes`.
pub const GRAPH_NODES: usize = 5_000;
/// The greatest `--max-tokens`, and the longest shortest sentence.
pub const SENTENCE_TOKENS: usize = 100_000;
/// The errors, and the warnings, that are shown as snippets. JSON has them all.
pub const SNIPPETS: usize = 100;
/// The Rust files searched for a token enum.
pub const CRATE_FILES: usize = 10_000;
