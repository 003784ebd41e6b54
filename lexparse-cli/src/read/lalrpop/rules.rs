//! From the text of a rule to its syntax.

use super::parse::Parser;
use super::syntax::{
    About, Alternative, Binding, Condition, Definition, Head, Item, Special, Symbol, Terminal,
};
use crate::read::Fault;
use crate::read::extended::Repeat;

impl Parser<'_, '_> {
    /// Reads a rule or a macro.
    pub fn definition(&mut self) -> Result<Definition<Symbol>, Fault> {
        let attributes = self.attributes()?;
        let start = self.cursor.at;
        if self.cursor.eat("pub") && self.cursor.eat("(") {
            self.code("a path", &[], false)?;
            self.cursor.expect(")")?;
        }
        let (visibility, start) = (self.cursor.taken(start).to_owned(), self.cursor.at);
        let name = self.name("a rule")?;
        let location = self.place.locate(&self.cursor.since(start));
        let (mut parameters, mut value) = (Vec::new(), None);
        if self.cursor.eat("<") {
            parameters = self.list(">", |parser| parser.name("a parameter"))?;
        }
        if self.cursor.eat(":") {
            value = Some(self.code("a type", &["="], true)?);
        }
        self.cursor.expect("=")?;
        let alternatives = if self.cursor.eat("{") {
            let all = self.list("}", Self::alternative)?;
            self.cursor.eat(";");
            all
        } else {
            let only = self.alternative()?;
            self.cursor.expect(";")?;
            vec![only]
        };
        Ok(Definition {
            head: Head {
                name,
                location,
                visibility,
                parameters,
                value,
                attributes,
            },
            alternatives,
        })
    }

    fn name(&mut self, what: &str) -> Result<String, Fault> {
        match self
            .cursor
            .rest()
            .strip_prefix('`')
            .and_then(|rest| rest.split_once('`'))
        {
            Some((escaped, _)) => Ok(self
                .cursor
                .take(escaped.len() + 2)
                .trim_matches('`')
                .to_owned()),
            None => self.cursor.word(what).map(str::to_owned),
        }
    }

    fn alternative(&mut self) -> Result<Alternative<Symbol>, Fault> {
        let mut attributes = self.attributes()?;
        let start = self.cursor.at;
        let mut items = self.items()?;
        let location = self.place.locate(&self.cursor.since(start));
        let condition = self
            .cursor
            .eat("if")
            .then(|| self.condition())
            .transpose()?;
        let can_fail = self.cursor.eat("=>?");
        let mut has_action = can_fail || self.cursor.eat("=>");
        if has_action && self.cursor.sees("@") {
            items.push(Item {
                symbol: self.symbol()?,
                binding: Binding::Chosen,
            });
            has_action = false;
        } else if items.is_empty() && !has_action {
            return Err(self.cursor.expected("a symbol or `=>`"));
        }
        let mut action = None;
        if has_action {
            attributes.comment = format!("{}\n{}", attributes.comment, self.comments())
                .trim()
                .to_owned();
            action = Some(self.code("an action", &[",", ";"], false)?);
        }
        self.comment_beside(&mut attributes.comment);
        Ok(Alternative {
            items,
            about: About {
                location,
                action,
                can_fail,
                condition,
                attributes,
            },
        })
    }

    fn condition(&mut self) -> Result<Condition, Fault> {
        let parameter = self.name("a parameter")?;
        let operator = ["==", "!=", "~~", "!~"]
            .into_iter()
            .find(|operator| self.cursor.eat(operator));
        match (operator, self.quoted()?) {
            (Some(operator), Some(Terminal::Literal(operand) | Terminal::Regex(operand))) => {
                Ok(Condition {
                    parameter,
                    operator,
                    operand,
                })
            }
            _ => Err(self
                .cursor
                .expected("`==`, `!=`, `~~` or `!~`, and a string")),
        }
    }

    fn items(&mut self) -> Result<Vec<Item<Symbol>>, Fault> {
        let mut items = Vec::new();
        while ![",", ";", "}", ")", "=>", "if"]
            .iter()
            .any(|end| self.cursor.sees(end))
        {
            items.push(self.item()?);
        }
        Ok(items)
    }

    fn item(&mut self) -> Result<Item<Symbol>, Fault> {
        if !self.cursor.eat("<") {
            return Ok(Item {
                symbol: self.symbol()?,
                binding: Binding::None,
            });
        }
        let (start, mut ahead) = (self.cursor.at, self.cursor.clone());
        while ahead.eat("(") || ahead.eat(")") || ahead.eat(",") || ahead.word("a name").is_ok() {}
        let mut binding = Binding::Chosen;
        if ahead.sees(":") {
            binding = Binding::Pattern(ahead.taken(start).to_owned());
            ahead.eat(":");
            self.cursor = ahead;
        }
        let symbol = self.symbol()?;
        self.cursor.expect(">")?;
        Ok(Item { symbol, binding })
    }

    fn symbol(&mut self) -> Result<Symbol, Fault> {
        self.cursor.enter()?;
        let specials = [
            ("@L", Special::Left),
            ("@R", Special::Right),
            ("!", Special::Error),
        ];
        let mut symbol =
            if let Some((_, special)) = specials.iter().find(|(mark, _)| self.cursor.eat(mark)) {
                Symbol::Special(*special)
            } else if let Some(quoted) = self.quoted()? {
                Symbol::Quoted(quoted)
            } else if self.cursor.eat("(") {
                let items = self.items()?;
                self.cursor.expect(")")?;
                Symbol::Group(items)
            } else {
                let (name, mut arguments) = (self.name("a symbol")?, Vec::new());
                // `List<X>` is a macro, and `List <X>` two symbols.
                if self.cursor.gap().is_empty() && self.cursor.eat("<") {
                    arguments = self.list(">", |parser| Ok(parser.item()?.symbol))?;
                }
                Symbol::Name(name, arguments)
            };
        let mut levels = 1;
        while let Some(repeat) = self.cursor.rest().chars().next().and_then(Repeat::of) {
            self.cursor.take(1);
            self.cursor.enter()?;
            (symbol, levels) = (Symbol::Repeat(Box::new(symbol), repeat), levels + 1);
        }
        self.cursor.leave(levels);
        Ok(symbol)
    }
}
