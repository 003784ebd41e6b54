//! Running a program.

use std::collections::HashMap;
use std::fmt::Write;

use lexparse::Span;

use crate::support::Fault;
use crate::syntax::ast::{Additive, Atom, Block, Expr, Multiplicative, Product, Statement, Sum};

#[derive(Default)]
pub struct Machine<'p> {
    variables: HashMap<&'p str, i64>,
    pub output: String,
}

fn checked(result: Option<i64>, at: &Span) -> Result<i64, Fault> {
    result.ok_or_else(|| (at.start, "overflow, or division by zero".into()))
}

impl<'p> Machine<'p> {
    pub fn block(&mut self, block: &'p Block) -> Result<(), Fault> {
        block.0.iter().try_for_each(|it| self.statement(it))
    }

    fn statement(&mut self, statement: &'p Statement) -> Result<(), Fault> {
        match statement {
            Statement::Assign(name, value) => _ = self.variables.insert(name, self.expr(value)?),
            Statement::Print(value) => {
                let value = self.expr(value)?;
                _ = write!(self.output, " {value}");
            }
            Statement::If(condition, then, _) if self.expr(condition)? != 0 => self.block(then)?,
            Statement::If(_, _, otherwise) => otherwise.iter().try_for_each(|it| self.block(it))?,
            Statement::While(condition, body) => {
                while self.expr(condition)? != 0 {
                    self.block(body)?;
                }
            }
        }
        Ok(())
    }

    fn expr(&self, expr: &Expr) -> Result<i64, Fault> {
        match expr {
            Expr::Value(sum) => self.sum(sum),
            Expr::Equal(a, b) => Ok((self.sum(a)? == self.sum(b)?).into()),
            Expr::Less(a, b) => Ok((self.sum(a)? < self.sum(b)?).into()),
        }
    }

    fn sum(&self, Sum(first, rest): &Sum) -> Result<i64, Fault> {
        rest.iter()
            .try_fold(self.product(first)?, |a, (operator, b)| {
                let b = self.product(b)?;
                match operator {
                    Additive::Add(at) => checked(a.checked_add(b), at),
                    Additive::Subtract(at) => checked(a.checked_sub(b), at),
                }
            })
    }

    fn product(&self, Product(first, rest): &Product) -> Result<i64, Fault> {
        rest.iter().try_fold(self.atom(first)?, |a, (operator, b)| {
            let b = self.atom(b)?;
            match operator {
                Multiplicative::Multiply(at) => checked(a.checked_mul(b), at),
                Multiplicative::Divide(at) => checked(a.checked_div(b), at),
                Multiplicative::Remainder(at) => checked(a.checked_rem(b), at),
            }
        })
    }

    fn atom(&self, atom: &Atom) -> Result<i64, Fault> {
        match atom {
            Atom::Number(value) => Ok(*value),
            Atom::Variable(name, at) => (self.variables.get(name.as_str()).copied())
                .ok_or_else(|| (at.start, format!("`{name}` has no value yet"))),
            Atom::Negate(inner, at) => checked(self.atom(inner)?.checked_neg(), at),
            Atom::Group(inner) => self.expr(inner),
        }
    }
}
