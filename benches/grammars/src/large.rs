//! Generates a grammar with the shape of PostgreSQL's.
//!
//! What makes that grammar costly is kept: hundreds of keywords that may also be names, so that
//! every state that expects a name or an expression has hundreds of transitions; optional clauses,
//! through which lookaheads flow; and statements nested in expressions.
//!
//! It has no conflict by construction. A rule's alternatives start with different keywords, a
//! keyword follows every operand, and optional clauses start with keywords that nothing else uses.

use fastrand::Rng;

use crate::Operators;

#[derive(Debug, Clone, Copy)]
pub struct Size {
    keywords: usize,
    productions: usize,
    operators: Operators,
}

impl Size {
    /// About 3,400 productions and 6,500 states.
    pub const POSTGRESQL: Self = Self {
        keywords: 500,
        productions: 3400,
        operators: Operators::Precedence,
    };

    /// A smaller one that LALRPOP can also build in a bearable time.
    pub const LALRPOP: Self = Self {
        keywords: 140,
        productions: 900,
        operators: Operators::Tiers,
    };
}

/// The binary operators, loosest first.
const LEVELS: [&str; 6] = [
    r#""or""#,
    r#""and""#,
    r#""=" "<>" "<" ">" "<=" ">=" "like""#,
    r#""||""#,
    r#""+" "-""#,
    r#""*" "/" "%""#,
];

/// The rules that do not depend on the size.
const FIXED: &str = r#"script = () | script statement ";"
name = Name | unreserved
label = Name | label_keyword
qualified = name | qualified "." label
list names = name | names "," name
list exprs = expr | exprs "," expr
operand = Number | String | "null" | qualified | qualified "(" ")" | qualified "(" exprs ")"
    | "(" expr ")" | "exists" "(" statement ")" | "cast" "(" expr "as" qualified ")"
    | "case" whens "end" | "case" whens "else" expr "end"
whens = "when" expr "then" expr | whens "when" expr "then" expr
"#;

const OPERANDS: [&str; 8] = [
    "name",
    "name",
    "qualified",
    "qualified",
    "expr",
    r#""(" names ")""#,
    "String",
    "Number",
];

pub(crate) fn rules(size: Size, all_keywords: Vec<String>) -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = FIXED.to_owned() + &operators(size.operators);
    let (reserved, mut keywords): (Vec<_>, Vec<_>) = all_keywords
        .into_iter()
        .partition(|word| text.contains(word));
    rng.shuffle(&mut keywords);
    keywords.truncate(size.keywords - reserved.len());
    text += &format!(
        "label_keyword = {}\n",
        [&reserved[..], &keywords].concat().join(" | ")
    );
    let option_keywords = keywords.split_off(keywords.len() * 9 / 10);
    let (unreserved, target_keywords) = keywords.split_at(keywords.len() * 9 / 10);
    text += &format!("unreserved = {}\n", unreserved.join(" | "));
    let target_keywords = target_keywords.to_vec();

    let productions = text.matches(" | ").count() + text.matches(" = ").count();
    let mut generator = Generator {
        rng,
        text,
        productions,
        keywords,
        option_keywords,
        target_keywords,
        clauses: Vec::new(),
        options: Vec::new(),
    };
    let mut statements = Vec::new();
    let mut verbs = generator.keywords.clone();
    while generator.productions + statements.len() < size.productions {
        let verb = verbs
            .pop()
            .expect("there are more keywords than kinds of statement");
        statements.push(format!("{verb} {}", generator.clause(0)));
    }
    format!("{}statement = {}\n", generator.text, statements.join(" | "))
}

fn operators(style: Operators) -> String {
    let mut text = String::new();
    let mut ambiguous = "expr = operand".to_owned();
    let tier = |level| match level {
        0 => "expr".to_owned(),
        _ if level == LEVELS.len() => "operand".to_owned(),
        _ => format!("tier_{level}"),
    };
    for (level, operators) in LEVELS.iter().enumerate() {
        let alternatives = |left: &str, right: &str| -> String {
            operators
                .split(' ')
                .map(|operator| format!(" | {left} {operator} {right}"))
                .collect()
        };
        let (this, next) = (tier(level), tier(level + 1));
        text += &match style {
            Operators::Precedence => format!("%left {operators}\n"),
            Operators::Tiers => format!("{this} = {next}{}\n", alternatives(&this, &next)),
        };
        ambiguous += &alternatives("expr", "expr");
    }
    match style {
        Operators::Precedence => format!("{text}{ambiguous}\n"),
        Operators::Tiers => text,
    }
}

struct Generator {
    rng: Rng,
    text: String,
    productions: usize,
    keywords: Vec<String>,
    option_keywords: Vec<String>,
    /// The keywords that cannot be names.
    target_keywords: Vec<String>,
    /// The finished rules, which later ones may use too.
    clauses: Vec<String>,
    options: Vec<String>,
}

impl Generator {
    fn add(&mut self, kind: &str, alternatives: &[String]) -> String {
        let name = format!("{kind}_{}", self.productions);
        self.text += &format!("{name} = {}\n", alternatives.join(" | "));
        self.productions += alternatives.len();
        name
    }

    fn clause(&mut self, depth: usize) -> String {
        let count = self.rng.usize(2..=6);
        let heads = self.rng.choose_multiple(self.keywords.clone(), count);
        let alternatives: Vec<_> = heads
            .into_iter()
            .map(|head| head + &self.tail(depth))
            .collect();
        let name = self.add("clause", &alternatives);
        self.clauses.push(name.clone());
        name
    }

    /// What follows an alternative's first keyword. Deeper clauses are shorter.
    fn tail(&mut self, depth: usize) -> String {
        let mut tail = String::new();
        for index in 0..self.rng.usize(0..=[3, 2, 2, 1][depth]) {
            if index > 0 {
                if self.rng.u8(..3) == 0 {
                    tail += &format!(" {}", self.option());
                }
                tail += &format!(" {}", pick(&mut self.rng, &self.keywords));
            }
            tail += &format!(" {}", self.operand(depth));
        }
        tail
    }

    fn operand(&mut self, depth: usize) -> String {
        match self.rng.u8(..10) {
            0..=2 if depth < 3 => self.clause(depth + 1),
            3 if !self.clauses.is_empty() => pick(&mut self.rng, &self.clauses),
            4 => self.target(),
            _ => pick(&mut self.rng, &OPERANDS).to_owned(),
        }
    }

    /// A name or a keyword, as in `TO name | TO DEFAULT`. Each gives the table a new, dense row.
    fn target(&mut self) -> String {
        let keyword = pick(&mut self.rng, &self.target_keywords);
        let marked = format!("{keyword} {}", pick(&mut self.rng, &OPERANDS));
        self.add("target", &["qualified".to_owned(), marked])
    }

    fn option(&mut self) -> String {
        if self.options.is_empty() || self.rng.bool() {
            let keyword = pick(&mut self.rng, &self.option_keywords);
            let present = format!("{keyword} {}", pick(&mut self.rng, &OPERANDS));
            let name = self.add("option", &["()".to_owned(), present]);
            self.options.push(name.clone());
            return name;
        }
        pick(&mut self.rng, &self.options)
    }
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}
