//! Lua by recursive descent with one token of lookahead: the parser's state, and statements.

use std::mem::discriminant;

use bench_common::lua::ast::{
    Attribute, Block, Expr, Function, FunctionName, GenericFor, Guarded, Local, Name, NumericFor,
    Statement,
};
use logos::{Lexer, Logos};

use super::lexer::Token;
use crate::descent::{MAX_DEPTH, Parsed, fail};

pub fn parse(source: &[u8]) -> Parsed<Block<'_>> {
    let mut parser = Parser {
        lexer: Token::lexer(source),
        next: None,
        depth: 0,
    };
    parser.advance();
    let block = parser.block()?;
    match parser.next {
        None => Ok(block),
        Some(_) => parser.fail("expected the end of input"),
    }
}

pub struct Parser<'s> {
    lexer: Lexer<'s, Token<'s>>,
    /// A lexical error matches nothing that is expected, so `advance` need not look for one.
    pub next: Option<Result<Token<'s>, &'static str>>,
    depth: u32,
}

impl<'s> Parser<'s> {
    pub fn advance(&mut self) {
        self.next = self.lexer.next();
    }

    pub fn offset(&self) -> usize {
        self.lexer.span().start
    }

    pub fn fail<T>(&self, message: &'static str) -> Parsed<T> {
        fail(message, self.lexer.span())
    }

    #[inline(always)]
    pub fn at(&self, token: &Token<'s>) -> bool {
        matches!(&self.next, Some(Ok(next)) if discriminant(next) == discriminant(token))
    }

    #[inline(always)]
    pub fn eat(&mut self, token: &Token<'s>) -> bool {
        let found = self.at(token);
        if found {
            self.advance();
        }
        found
    }

    #[inline(always)]
    pub fn expect(&mut self, token: &Token<'s>) -> Parsed<()> {
        if self.eat(token) {
            Ok(())
        } else {
            self.fail("unexpected token")
        }
    }

    #[inline(always)]
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return self.fail("nested too deeply");
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// `first`, and then an item after each `separator`.
    #[inline(always)]
    pub fn list<T>(
        &mut self,
        first: T,
        separator: &Token<'s>,
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![first];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// An item, if `marker` announces one.
    #[inline(always)]
    fn after<T>(
        &mut self,
        marker: &Token<'s>,
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.eat(marker).then(|| item(self)).transpose()
    }

    #[inline]
    pub fn name(&mut self) -> Parsed<Name<'s>> {
        let Some(Ok(Token::Name(text))) = self.next else {
            return self.fail("expected a name");
        };
        let name = Name {
            text,
            offset: self.offset(),
        };
        self.advance();
        Ok(name)
    }

    fn at_block_end(&self) -> bool {
        matches!(
            self.next,
            None | Some(Ok(Token::End | Token::Else | Token::Elseif | Token::Until))
        )
    }

    fn block(&mut self) -> Parsed<Block<'s>> {
        self.nested(|parser| {
            let mut block = Block::default();
            while !parser.at_block_end() {
                if parser.eat(&Token::Return) {
                    let bare = parser.at_block_end() || parser.at(&Token::Semicolon);
                    block.returns = Some(if bare { Vec::new() } else { parser.exprs()? });
                    parser.eat(&Token::Semicolon);
                    break;
                }
                block.statements.push(parser.statement()?);
            }
            Ok(block)
        })
    }

    fn do_block(&mut self) -> Parsed<Block<'s>> {
        self.expect(&Token::Do)?;
        let block = self.block()?;
        self.expect(&Token::End)?;
        Ok(block)
    }

    #[inline]
    fn statement(&mut self) -> Parsed<Statement<'s>> {
        let Some(Ok(token)) = &self.next else {
            return self.fail("expected a statement");
        };
        Ok(match token {
            Token::Semicolon => {
                self.advance();
                Statement::Empty
            }
            Token::DoubleColon => {
                self.advance();
                let name = self.name()?;
                self.expect(&Token::DoubleColon)?;
                Statement::Label(name)
            }
            Token::Break => {
                let offset = self.offset();
                self.advance();
                Statement::Break(offset)
            }
            Token::Goto => {
                self.advance();
                Statement::Goto(self.name()?)
            }
            Token::Do => Statement::Do(self.do_block()?),
            Token::While => {
                self.advance();
                Statement::While(Box::new(Guarded {
                    condition: self.expr()?,
                    body: self.do_block()?,
                }))
            }
            Token::Repeat => {
                self.advance();
                let body = self.block()?;
                self.expect(&Token::Until)?;
                Statement::Repeat(Box::new(Guarded {
                    condition: self.expr()?,
                    body,
                }))
            }
            Token::If => {
                self.advance();
                let first = self.branch()?;
                let branches = self.list(first, &Token::Elseif, Self::branch)?;
                let otherwise = self.after(&Token::Else, Self::block)?;
                self.expect(&Token::End)?;
                Statement::If(branches, otherwise.map(Box::new))
            }
            Token::For => return self.for_statement(),
            Token::Function => {
                self.advance();
                let first = self.name()?;
                let path = self.list(first, &Token::Dot, Self::name)?;
                let method = self.after(&Token::Colon, Self::name)?;
                Statement::Function(FunctionName { path, method }, self.function()?)
            }
            Token::Local => {
                self.advance();
                if self.eat(&Token::Function) {
                    return Ok(Statement::LocalFunction(self.name()?, self.function()?));
                }
                let first = self.local()?;
                let locals = self.list(first, &Token::Comma, Self::local)?;
                Statement::Local(
                    locals,
                    self.after(&Token::Assign, Self::exprs)?.unwrap_or_default(),
                )
            }
            _ => match self.prefix()? {
                Expr::Call(call) => Statement::Call(call),
                first => {
                    let targets = self.list(first, &Token::Comma, Self::prefix)?;
                    if targets
                        .iter()
                        .any(|e| matches!(e, Expr::Call(_) | Expr::Parenthesised(_)))
                    {
                        return self.fail("only a variable can be assigned");
                    }
                    self.expect(&Token::Assign)?;
                    Statement::Assign(targets, self.exprs()?)
                }
            },
        })
    }

    fn branch(&mut self) -> Parsed<Guarded<'s>> {
        let condition = self.expr()?;
        self.expect(&Token::Then)?;
        Ok(Guarded {
            condition,
            body: self.block()?,
        })
    }

    fn for_statement(&mut self) -> Parsed<Statement<'s>> {
        self.advance();
        let name = self.name()?;
        if self.eat(&Token::Assign) {
            let start = self.expr()?;
            self.expect(&Token::Comma)?;
            let (end, step) = (self.expr()?, self.after(&Token::Comma, Self::expr)?);
            let body = self.do_block()?;
            return Ok(Statement::NumericFor(Box::new(NumericFor {
                name,
                start,
                end,
                step,
                body,
            })));
        }
        let names = self.list(name, &Token::Comma, Self::name)?;
        self.expect(&Token::In)?;
        let (values, body) = (self.exprs()?, self.do_block()?);
        Ok(Statement::GenericFor(Box::new(GenericFor {
            names,
            values,
            body,
        })))
    }

    fn local(&mut self) -> Parsed<Local<'s>> {
        let name = self.name()?;
        let attribute = self.after(&Token::Less, |parser| {
            let text = parser.name()?.text;
            parser.expect(&Token::Greater)?;
            Attribute::named(text).or_else(|message| parser.fail(message))
        })?;
        Ok(Local { name, attribute })
    }

    pub fn function(&mut self) -> Parsed<Box<Function<'s>>> {
        self.expect(&Token::OpenParen)?;
        let (mut parameters, mut variadic) = (Vec::new(), false);
        let mut more = !self.at(&Token::CloseParen);
        while more {
            variadic = self.eat(&Token::Ellipsis);
            if !variadic {
                parameters.push(self.name()?);
            }
            more = !variadic && self.eat(&Token::Comma);
        }
        self.expect(&Token::CloseParen)?;
        let body = self.block()?;
        self.expect(&Token::End)?;
        Ok(Box::new(Function {
            parameters,
            variadic,
            body,
        }))
    }
}
