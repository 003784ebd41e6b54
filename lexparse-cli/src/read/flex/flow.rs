//! Which statements of an action are sure to run, and whether it can end without a `return`.

use std::ops::Range;

use crate::limits;

/// A statement with no others inside it, or the condition of one that has.
#[derive(Debug)]
pub struct Step {
    /// Its pieces.
    pub range: Range<usize>,
    /// Whether it runs every time that the action does.
    pub is_sure: bool,
    /// Where the innermost branch that it is in starts.
    pub branch: usize,
}

/// The control flow of an action.
#[derive(Debug, Default)]
pub struct Flow {
    /// The statements that can be reached, in order.
    pub steps: Vec<Step>,
    /// Whether some way through has no `return`.
    pub may_go_on: bool,
    /// Whether it jumps in a way that is not followed.
    pub is_lost: bool,
}

#[derive(Clone, Copy)]
struct Scope {
    is_sure: bool,
    branch: usize,
    /// Whether `break` stays within the action.
    in_loop: bool,
    depth: usize,
}

struct Walker<'a> {
    pieces: &'a [&'a str],
    at: usize,
    flow: Flow,
    /// Whether an earlier statement may have jumped past the rest, other than by `return`.
    may_have_left: bool,
}

/// The flow of `pieces`, whose brackets need not balance.
pub fn follow(pieces: &[&str]) -> Flow {
    let mut walker = Walker {
        pieces,
        at: 0,
        flow: Flow::default(),
        may_have_left: false,
    };
    let scope = Scope {
        is_sure: true,
        branch: 0,
        in_loop: false,
        depth: 0,
    };
    let mut goes_on = true;
    while goes_on && walker.at < pieces.len() {
        goes_on = walker.block(scope);
    }
    walker.flow.may_go_on |= goes_on;
    walker.flow
}

impl Walker<'_> {
    fn eat(&mut self, piece: &str) -> bool {
        let found = self.pieces.get(self.at) == Some(&piece);
        self.at += usize::from(found);
        found
    }

    /// The statements up to a `}`. Like the others, it says whether control can reach its end.
    fn block(&mut self, scope: Scope) -> bool {
        let mut goes_on = true;
        while self.at < self.pieces.len() && !self.eat("}") {
            let reached = self.flow.steps.len();
            let falls = self.statement(scope);
            // In a `switch`, what follows a `return` is the next case.
            if !goes_on && !scope.in_loop {
                self.flow.steps.truncate(reached);
            }
            goes_on &= falls;
        }
        goes_on
    }

    fn statement(&mut self, mut scope: Scope) -> bool {
        scope.depth += 1;
        if scope.depth > limits::NESTING {
            (self.flow.is_lost, self.at) = (true, self.pieces.len());
            return true;
        }
        let branch = Scope {
            is_sure: false,
            branch: self.at,
            ..scope
        };
        if self.eat("{") {
            self.block(scope)
        } else if self.eat("if") {
            self.condition(scope);
            let then = self.statement(branch);
            let otherwise = !self.eat("else")
                || self.statement(Scope {
                    branch: self.at,
                    ..branch
                });
            then || otherwise
        } else if self.eat("do") {
            let left = self.may_have_left;
            let body = self.statement(Scope {
                in_loop: true,
                ..scope
            });
            self.eat("while");
            self.condition(branch);
            body || std::mem::replace(&mut self.may_have_left, left)
        } else if ["while", "for", "switch", "try", "catch", "else"]
            .iter()
            .any(|word| self.eat(word))
        {
            let left = self.may_have_left;
            self.condition(scope);
            self.statement(Scope {
                in_loop: true,
                ..branch
            });
            self.may_have_left = left;
            true
        } else {
            self.simple(scope)
        }
    }

    fn condition(&mut self, scope: Scope) {
        if self.eat("(") {
            self.step(scope, ")");
        }
    }

    fn simple(&mut self, scope: Scope) -> bool {
        let start = self.at;
        self.step(scope, ";");
        let has = |word| self.pieces[start..self.at].contains(&word);
        let breaks = has("break") || has("continue") || has("YY_BREAK");
        self.flow.is_lost |= has("goto") || has("longjmp");
        self.flow.may_go_on |= breaks && !scope.in_loop;
        self.may_have_left |= breaks;
        !(breaks || has("return") || has("yyterminate"))
    }

    /// Reads up to `end` or the end of the block.
    fn step(&mut self, scope: Scope, end: &str) {
        let (start, mut depth, mut is_value) = (self.at, 0usize, false);
        while let Some(&piece) = self.pieces.get(self.at) {
            let opens = matches!(piece, "{" | "if") && self.at > start && end == ";";
            // A label, or a macro with no `;` after it, can come before a statement.
            is_value |= piece == "return";
            if depth == 0 && (piece == end || piece == "}" || opens && !is_value) {
                break;
            }
            depth = (depth + usize::from(matches!(piece, "(" | "{")))
                .saturating_sub(usize::from(matches!(piece, ")" | "}")));
            self.at += 1;
        }
        let is_sure = scope.is_sure && !self.may_have_left;
        self.flow.steps.push(Step {
            range: start..self.at,
            is_sure,
            branch: scope.branch,
        });
        self.eat(end);
    }
}
