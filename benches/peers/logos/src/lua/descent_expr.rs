//! Lua by recursive descent: expressions, by precedence climbing.

use std::mem;

use bench_common::lua::ast::{BinaryOp, Call, Expr, Field, UnaryOp};

use super::descent::Parser;
use super::lexer::Token;
use crate::descent::Parsed;

/// How tightly an operator holds an operand.
type Power = u8;

const UNARY: Power = 12;

/// The operator, and its power to the left and to the right.
#[inline]
fn binary_op(token: &Token<'_>) -> Option<(BinaryOp, Power, Power)> {
    Some(match token {
        Token::Or => (BinaryOp::Or, 1, 1),
        Token::And => (BinaryOp::And, 2, 2),
        Token::Less => (BinaryOp::Less, 3, 3),
        Token::Greater => (BinaryOp::Greater, 3, 3),
        Token::LessOrEqual => (BinaryOp::LessOrEqual, 3, 3),
        Token::GreaterOrEqual => (BinaryOp::GreaterOrEqual, 3, 3),
        Token::NotEqual => (BinaryOp::NotEqual, 3, 3),
        Token::Equal => (BinaryOp::Equal, 3, 3),
        Token::Bar => (BinaryOp::BitOr, 4, 4),
        Token::Tilde => (BinaryOp::BitXor, 5, 5),
        Token::Ampersand => (BinaryOp::BitAnd, 6, 6),
        Token::ShiftLeft => (BinaryOp::ShiftLeft, 7, 7),
        Token::ShiftRight => (BinaryOp::ShiftRight, 7, 7),
        Token::Concat => (BinaryOp::Concat, 9, 8),
        Token::Plus => (BinaryOp::Add, 10, 10),
        Token::Minus => (BinaryOp::Subtract, 10, 10),
        Token::Star => (BinaryOp::Multiply, 11, 11),
        Token::Slash => (BinaryOp::Divide, 11, 11),
        Token::DoubleSlash => (BinaryOp::FloorDivide, 11, 11),
        Token::Percent => (BinaryOp::Modulo, 11, 11),
        Token::Caret => (BinaryOp::Power, 14, 13),
        _ => return None,
    })
}

impl<'s> Parser<'s> {
    pub fn exprs(&mut self) -> Parsed<Vec<Expr<'s>>> {
        let first = self.expr()?;
        self.list(first, &Token::Comma, Self::expr)
    }

    #[inline]
    pub fn expr(&mut self) -> Parsed<Expr<'s>> {
        self.tighter_than(0)
    }

    fn tighter_than(&mut self, floor: Power) -> Parsed<Expr<'s>> {
        self.nested(|parser| {
            let left = parser.operand()?;
            parser.operators(left, floor)
        })
    }

    #[inline]
    fn operators(&mut self, mut left: Expr<'s>, floor: Power) -> Parsed<Expr<'s>> {
        while let Some(Ok(token)) = &self.next
            && let Some((op, left_power, right_power)) = binary_op(token)
            && left_power > floor
        {
            self.advance();
            left = Expr::binary(left, op, self.tighter_than(right_power)?);
        }
        Ok(left)
    }

    #[inline]
    fn operand(&mut self) -> Parsed<Expr<'s>> {
        let literal = match &mut self.next {
            Some(Ok(Token::Nil)) => Expr::Nil,
            Some(Ok(Token::True)) => Expr::Bool(true),
            Some(Ok(Token::False)) => Expr::Bool(false),
            Some(Ok(Token::Ellipsis)) => Expr::Varargs(self.offset()),
            Some(Ok(Token::Number(number))) => Expr::Number(*number),
            Some(Ok(Token::String(string))) => Expr::String(mem::take(string)),
            Some(Ok(Token::Minus)) => return self.unary(UnaryOp::Negate),
            Some(Ok(Token::Not)) => return self.unary(UnaryOp::Not),
            Some(Ok(Token::Hash)) => return self.unary(UnaryOp::Length),
            Some(Ok(Token::Tilde)) => return self.unary(UnaryOp::BitNot),
            Some(Ok(Token::OpenBrace)) => return self.table(),
            Some(Ok(Token::Function)) => {
                self.advance();
                return self.function().map(Expr::Function);
            }
            _ => return self.prefix(),
        };
        self.advance();
        Ok(literal)
    }

    fn unary(&mut self, op: UnaryOp) -> Parsed<Expr<'s>> {
        self.advance();
        Ok(Expr::unary(op, self.tighter_than(UNARY)?))
    }

    pub fn prefix(&mut self) -> Parsed<Expr<'s>> {
        let head = if self.eat(&Token::OpenParen) {
            let inner = self.expr()?;
            self.expect(&Token::CloseParen)?;
            Expr::Parenthesised(Box::new(inner))
        } else {
            Expr::Name(self.name()?)
        };
        self.suffixes(head)
    }

    #[inline]
    fn suffixes(&mut self, mut expr: Expr<'s>) -> Parsed<Expr<'s>> {
        loop {
            expr = match self.next {
                Some(Ok(Token::Dot)) => {
                    self.advance();
                    Expr::field(expr, self.name()?)
                }
                Some(Ok(Token::OpenBracket)) => Expr::index(expr, self.key()?),
                Some(Ok(Token::Colon)) => {
                    self.advance();
                    Expr::Call(Call::new(expr, Some(self.name()?), self.arguments()?))
                }
                Some(Ok(Token::OpenParen | Token::OpenBrace | Token::String(_))) => {
                    Expr::Call(Call::new(expr, None, self.arguments()?))
                }
                _ => return Ok(expr),
            };
        }
    }

    /// An expression in square brackets.
    fn key(&mut self) -> Parsed<Expr<'s>> {
        self.advance();
        let key = self.expr()?;
        self.expect(&Token::CloseBracket)?;
        Ok(key)
    }

    fn arguments(&mut self) -> Parsed<Vec<Expr<'s>>> {
        if matches!(self.next, Some(Ok(Token::OpenBrace | Token::String(_)))) {
            return Ok(vec![self.operand()?]);
        }
        self.expect(&Token::OpenParen)?;
        let arguments = if self.at(&Token::CloseParen) {
            Vec::new()
        } else {
            self.exprs()?
        };
        self.expect(&Token::CloseParen)?;
        Ok(arguments)
    }

    fn table(&mut self) -> Parsed<Expr<'s>> {
        self.advance();
        let mut fields = Vec::new();
        while !self.at(&Token::CloseBrace) {
            fields.push(self.field()?);
            if !self.eat(&Token::Comma) && !self.eat(&Token::Semicolon) {
                break;
            }
        }
        self.expect(&Token::CloseBrace)?;
        Ok(Expr::Table(fields))
    }

    #[inline]
    fn field(&mut self) -> Parsed<Field<'s>> {
        match self.next {
            Some(Ok(Token::OpenBracket)) => {
                let key = self.key()?;
                self.expect(&Token::Assign)?;
                Ok(Field::Keyed(key, self.expr()?))
            }
            // Only the token after a name tells a key from a value.
            Some(Ok(Token::Name(_))) => {
                let name = self.name()?;
                if self.eat(&Token::Assign) {
                    return Ok(Field::Named(name, self.expr()?));
                }
                let left = self.nested(|parser| parser.suffixes(Expr::Name(name)))?;
                self.operators(left, 0).map(Field::Positional)
            }
            _ => self.expr().map(Field::Positional),
        }
    }
}
