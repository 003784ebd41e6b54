//! Writes a grammar for Bison and for grmtools, and its fixed tokens for re2c and flex.

use crate::actions::sum;
use crate::bnf::{Grammar, Symbol, variant};

impl Grammar {
    /// A `.y` file without actions.
    pub fn yacc(&self) -> String {
        self.yacc_with(|_| String::new())
    }

    /// A `.y` file whose actions count nodes, and give the total to `*result`.
    pub fn yacc_counter(&self) -> String {
        let text = self.yacc_with(|sum| format!(" {{ $$ = {sum}; }}"));
        text.replacen(
            "%%\n",
            &format!("%%\nstart: {} {{ *result = $1; }};\n", self.rules[0].name),
            1,
        )
    }

    fn yacc_with(&self, action: impl Fn(String) -> String) -> String {
        let mut out = format!("%token {}\n", self.token_names().join(" "));
        for (side, tokens) in &self.levels {
            out += &format!("%{side} {}\n", names(tokens));
        }
        out += "%%\n";
        for rule in &self.rules {
            let productions = rule.productions.iter().map(|production| {
                let level = production
                    .precedence
                    .iter()
                    .map(|level| format!(" %prec {level}"));
                let action = action(sum(production, |position| format!("${position}")));
                format!(
                    "{}{}{action}",
                    names(&production.symbols),
                    level.collect::<String>()
                )
            });
            out += &format!(
                "{}: {};\n",
                rule.name,
                productions.collect::<Vec<_>>().join("\n    | ")
            );
        }
        out
    }

    /// A rule for each fixed token, as both flex and re2c read them.
    pub fn literal_rules(&self) -> String {
        let rules = self
            .literals
            .iter()
            .map(|text| format!("{text:?} {{ return {}; }}\n", variant(text)));
        rules.collect()
    }
}

fn names(symbols: &[Symbol]) -> String {
    let names = symbols.iter().map(|symbol| match symbol {
        Symbol::Literal(text) => variant(text),
        other => other.spelling(),
    });
    names.collect::<Vec<_>>().join(" ")
}
