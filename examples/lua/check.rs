//! The rules of Lua that no grammar can state: where `break`, `goto` and `...` may stand, and which
//! variables may be assigned. `luac -p` applies the same ones.

use std::collections::HashMap;
use std::mem;

use super::ast::{Attribute, Block, Call, Expr, Field, Function, Local, Name, Offset, Statement};

/// Lua's limit on the local variables that one function has in scope.
const MAX_LOCALS: usize = 200;

/// What [`check`] found.
#[derive(Default)]
pub struct Findings {
    pub statements: usize,
    pub functions: usize,
    /// In the order of the source.
    pub errors: Vec<(Offset, String)>,
}

/// Walks the tree of a whole file.
pub fn check(chunk: &Block<'_>) -> Findings {
    let mut checker = Checker::default();
    checker.frame.variadic = true;
    checker.body(chunk);
    checker.findings.errors.sort();
    checker.findings
}

#[derive(Default)]
struct Checker<'s> {
    findings: Findings,
    /// The variables in scope, innermost last, with those of the enclosing functions.
    locals: Vec<Local<'s>>,
    frame: Frame<'s>,
}

/// The state of the function being walked.
#[derive(Default)]
struct Frame<'s> {
    /// Where its variables start in `Checker::locals`.
    base: usize,
    variadic: bool,
    in_loop: bool,
    /// The labels seen so far in the open blocks, each with the number of variables in scope there.
    labels: HashMap<&'s [u8], usize>,
    /// The jumps whose label is yet to come, likewise.
    jumps: Vec<(Name<'s>, usize)>,
}

impl<'s> Checker<'s> {
    fn error(&mut self, name: Name<'s>, problem: &str) {
        let message = format!("`{}` {problem}", name.text.escape_ascii());
        self.findings.errors.push((name.offset, message));
    }

    fn misplaced(&mut self, offset: Offset, message: &str) {
        self.findings.errors.push((offset, message.to_owned()));
    }

    fn declare(&mut self, name: Name<'s>, attribute: Option<Attribute>) {
        if self.locals.len() - self.frame.base == MAX_LOCALS {
            self.error(
                name,
                &format!("is past the limit of {MAX_LOCALS} local variables"),
            );
        }
        self.locals.push(Local { name, attribute });
    }

    fn assign(&mut self, name: Name<'s>) {
        // Past the limit on variables this search could take quadratic time, and the file is refused anyway.
        if self.locals.len() - self.frame.base > MAX_LOCALS {
            return;
        }
        let local = self
            .locals
            .iter()
            .rfind(|local| local.name.text == name.text);
        if local.is_some_and(|local| local.attribute.is_some()) {
            self.error(name, "is a constant, so it cannot be assigned");
        }
    }

    fn function(&mut self, function: &Function<'s>, method: Option<Name<'s>>) {
        self.findings.functions += 1;
        let base = self.locals.len();
        let frame = Frame {
            base,
            variadic: function.variadic,
            ..Frame::default()
        };
        let outer = mem::replace(&mut self.frame, frame);
        let receiver = method.map(|name| Name {
            text: b"self",
            ..name
        });
        for &name in receiver.iter().chain(&function.parameters) {
            self.declare(name, None);
        }
        self.body(&function.body);
        self.locals.truncate(base);
        self.frame = outer;
    }

    /// The outermost block of a function, which no jump can leave.
    fn body(&mut self, body: &Block<'s>) {
        self.block(body, None);
        for (label, _) in mem::take(&mut self.frame.jumps) {
            self.error(label, "is not a label that this `goto` can see");
        }
    }

    /// `until` is the condition of a `repeat`, which sees the block's variables.
    fn block(&mut self, block: &Block<'s>, until: Option<&Expr<'s>>) {
        let (outer_locals, outer_jumps) = (self.locals.len(), self.frame.jumps.len());
        // A variable's scope ends with the last statement that does something.
        let is_void = |s: &&Statement<'s>| matches!(s, Statement::Empty | Statement::Label(_));
        let mut scope_end = block.statements.len();
        if block.returns.is_none() && until.is_none() {
            scope_end -= block.statements.iter().rev().take_while(is_void).count();
        }
        let mut labels = Vec::new();
        for (index, statement) in block.statements.iter().enumerate() {
            if index == scope_end {
                self.locals.truncate(outer_locals);
            }
            if let Statement::Label(label) = *statement {
                labels.push(label.text);
            }
            self.statement(statement);
        }
        self.exprs(block.returns.iter().flatten().chain(until));
        self.locals.truncate(outer_locals);
        self.resolve_jumps(outer_jumps, &labels);
    }

    /// Ends a block that declared `labels`: settles its jumps, from `first` on, or passes them out.
    fn resolve_jumps(&mut self, first: usize, labels: &[&'s [u8]]) {
        let labels: HashMap<_, _> = labels
            .iter()
            .filter_map(|label| self.frame.labels.remove_entry(label))
            .collect();
        for (label, locals) in self.frame.jumps.split_off(first) {
            match labels.get(label.text) {
                None => self.frame.jumps.push((label, self.locals.len())),
                Some(&at_label) if at_label > locals => {
                    self.error(
                        label,
                        "is in the scope of a local variable that this `goto` would skip",
                    );
                }
                Some(_) => {}
            }
        }
    }

    fn loop_body(&mut self, body: &Block<'s>, until: Option<&Expr<'s>>) {
        let outer = mem::replace(&mut self.frame.in_loop, true);
        self.block(body, until);
        self.frame.in_loop = outer;
    }

    /// Lua keeps the state of a `for` loop in `hidden` variables, which count towards the limit.
    fn for_body(&mut self, hidden: usize, names: &[Name<'s>], body: &Block<'s>) {
        let (outer_locals, outer_jumps) = (self.locals.len(), self.frame.jumps.len());
        for _ in 0..hidden {
            self.declare(
                Name {
                    text: b"for",
                    ..names[0]
                },
                None,
            );
        }
        for &name in names {
            self.declare(name, None);
        }
        self.loop_body(body, None);
        self.locals.truncate(outer_locals);
        self.resolve_jumps(outer_jumps, &[]);
    }

    fn statement(&mut self, statement: &Statement<'s>) {
        self.findings.statements += 1;
        match statement {
            Statement::Empty => {}
            Statement::Assign(targets, values) => {
                for target in targets {
                    if let Expr::Name(name) = *target {
                        self.assign(name);
                    }
                }
                self.exprs(targets.iter().chain(values));
            }
            Statement::Call(call) => {
                let callee = self.arguments(call);
                self.expr(callee);
            }
            Statement::Label(label) => {
                if self
                    .frame
                    .labels
                    .insert(label.text, self.locals.len())
                    .is_some()
                {
                    self.error(*label, "is already a label here");
                }
            }
            Statement::Break(offset) => {
                if !self.frame.in_loop {
                    self.misplaced(*offset, "`break` is outside a loop");
                }
            }
            Statement::Goto(label) => {
                if !self.frame.labels.contains_key(label.text) {
                    self.frame.jumps.push((*label, self.locals.len()));
                }
            }
            Statement::Do(body) => self.block(body, None),
            Statement::While(guarded) => {
                self.expr(&guarded.condition);
                self.loop_body(&guarded.body, None);
            }
            Statement::Repeat(guarded) => self.loop_body(&guarded.body, Some(&guarded.condition)),
            Statement::If(branches, otherwise) => {
                for branch in branches {
                    self.expr(&branch.condition);
                    self.block(&branch.body, None);
                }
                if let Some(body) = otherwise {
                    self.block(body, None);
                }
            }
            Statement::NumericFor(range) => {
                self.exprs([&range.start, &range.end].into_iter().chain(&range.step));
                self.for_body(3, &[range.name], &range.body);
            }
            Statement::GenericFor(each) => {
                self.exprs(&each.values);
                self.for_body(4, &each.names, &each.body);
            }
            Statement::Function(name, function) => {
                if let (&[variable], None) = (&name.path[..], name.method) {
                    self.assign(variable);
                }
                self.function(function, name.method);
            }
            Statement::LocalFunction(name, function) => {
                self.declare(*name, None);
                self.function(function, None);
            }
            Statement::Local(locals, values) => {
                self.exprs(values);
                for local in locals {
                    self.declare(local.name, local.attribute);
                }
                let mut closed = locals
                    .iter()
                    .filter(|local| local.attribute == Some(Attribute::Close));
                if let Some(second) = closed.nth(1) {
                    self.error(
                        second.name,
                        "is a second `<close>` variable in one statement",
                    );
                }
            }
        }
    }

    /// Walks the arguments of a call, and returns what is called.
    fn arguments<'t>(&mut self, call: &'t Call<'s>) -> &'t Expr<'s> {
        self.exprs(&call.arguments);
        &call.callee.0
    }

    fn exprs<'t>(&mut self, exprs: impl IntoIterator<Item = &'t Expr<'s>>)
    where
        's: 't,
    {
        for expr in exprs {
            self.expr(expr);
        }
    }

    /// Recurses into nested expressions, but loops along a chain, which may have any length.
    fn expr(&mut self, mut expr: &Expr<'s>) {
        loop {
            expr = match expr {
                Expr::Binary(_, pair) | Expr::Index(pair) => {
                    self.expr(&pair.1);
                    &pair.0.0
                }
                Expr::Field(pair) => &pair.0.0,
                Expr::Call(call) => self.arguments(call),
                Expr::Unary(_, inner) | Expr::Parenthesised(inner) => inner,
                Expr::Function(function) => return self.function(function, None),
                Expr::Table(fields) => return self.fields(fields),
                Expr::Varargs(offset) if !self.frame.variadic => {
                    return self
                        .misplaced(*offset, "`...` is in a function that does not take `...`");
                }
                Expr::Nil
                | Expr::Bool(_)
                | Expr::Number(_)
                | Expr::String(_)
                | Expr::Varargs(_)
                | Expr::Name(_) => return,
            };
        }
    }

    fn fields(&mut self, fields: &[Field<'s>]) {
        for field in fields {
            match field {
                Field::Keyed(key, value) => self.exprs([key, value]),
                Field::Named(_, value) | Field::Positional(value) => self.expr(value),
            }
        }
    }
}
