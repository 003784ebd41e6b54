//! The file that `editor.py` opens and changes.

use lexparse::{Lexer, grammar};

pub struct Node {
    pub weight: i64,
}

#[derive(Lexer)]
pub enum Token {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[regex("[0-9]+")]
    Int(i64),
}

grammar! {
    pub parser Calc;
    tokens Token;
    left Plus;

    pub total -> i64 {
        first:total Plus second:total => first + second,
        #[cfg(debug_assertions)] "-" "-" Int,
        node:leaf => node.weight,
        "-" leaf => |other| -other.weight,
    }

    /// One number.
    leaf -> Node {
        number:Int => Node { weight: number },
    }
}

pub fn run(text: &str) -> Option<i64> {
    Calc::total().parse(text).ok()
}

pub enum Foreign {
    Text(String),
}

grammar! {
    pub parser Mapped;
    tokens Foreign {
        Word(letters: String) => Foreign::Text(letters),
    }

    pub size -> usize {
        word:Word => word.len(),
    }
}

grammar! {
    pub parser Outline;
    tokens Foreign { Text => Foreign::Text(_) }
    nodes cst;

    /// Two things.
    pub couple { front:Text back:Text }
}

pub fn has_front(view: cst::Couple) -> bool {
    cst::Kind::of(*view) == Some(cst::Kind::Couple) && view.front().is_some()
}
