//! From tokens to a tree, by precedence climbing.

use std::iter::Peekable;
use std::ops::Range;

use proxpath::Rational;

use super::token::{Token, tokens};
use crate::line::{Fault, Outcome, Piece};

/// How tightly `not` and a sign bind.
const NOT: u8 = 3;
const SIGN: u8 = 7;

#[derive(Clone, Debug)]
pub struct Tree {
    pub node: Node,
    pub place: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Node {
    Number(Rational),
    Name(String),
    Call(String, Vec<Tree>),
    List(Vec<Tree>),
    Index(Box<Tree>, Vec<Tree>),
    Prefix(&'static str, Box<Tree>),
    Infix(&'static str, Box<Tree>, Box<Tree>),
}

/// The expressions between the commas of a text.
pub fn parse(source: Piece) -> Outcome<Vec<Tree>> {
    let mut parser = Parser {
        tokens: tokens(source)?.into_iter().peekable(),
        last: source.start..source.start,
    };
    let trees = parser.list()?;
    match parser.tokens.next() {
        None => Ok(trees),
        Some((Token::Symbol(")" | "]"), place)) => {
            Err(Fault::new("this bracket was not opened").at(&place))
        }
        Some((_, place)) => {
            Err(Fault::new("expected an operator, a comma or the end of the line").at(&place))
        }
    }
}

/// How tightly an operator holds its left and its right operand.
fn binding(operator: &str) -> Option<(u8, u8)> {
    Some(match operator {
        "or" => (1, 2),
        "and" => (2, 3),
        "<" | "<=" | ">" | ">=" | "==" | "!=" => (4, 5),
        "+" | "-" => (5, 6),
        "*" | "/" => (6, 7),
        "^" => (8, SIGN),
        _ => return None,
    })
}

struct Parser {
    tokens: Peekable<std::vec::IntoIter<(Token, Range<usize>)>>,
    /// The place of the last token that was taken.
    last: Range<usize>,
}

impl Parser {
    fn next(&mut self) -> Option<Token> {
        let (token, place) = self.tokens.next()?;
        self.last = place;
        Some(token)
    }

    fn take(&mut self, symbol: &'static str) -> bool {
        let next = self.tokens.peek();
        next.is_some_and(|(token, _)| *token == Token::Symbol(symbol)) && self.next().is_some()
    }

    fn tree(&self, start: usize, node: Node) -> Tree {
        Tree {
            node,
            place: start..self.last.end,
        }
    }

    fn list(&mut self) -> Outcome<Vec<Tree>> {
        let mut trees = vec![self.expression(0)?];
        while self.take(",") {
            trees.push(self.expression(0)?);
        }
        Ok(trees)
    }

    /// What `inside` reads between the bracket that was just taken and `close`.
    fn enclosed<T>(
        &mut self,
        close: &'static str,
        inside: fn(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let open = self.last.clone();
        let value = inside(self)?;
        if self.take(close) {
            return Ok(value);
        }
        let place = self.tokens.peek().map_or(&open, |(_, place)| place);
        Err(Fault::new(format!("a closing `{close}` is missing")).at(place))
    }

    fn expression(&mut self, least: u8) -> Outcome<Tree> {
        let mut left = self.operand()?;
        while let Some(&(Token::Symbol(operator), _)) = self.tokens.peek() {
            let start = left.place.start;
            let node = match binding(operator) {
                _ if self.take("[") => Node::Index(left.into(), self.enclosed("]", Self::list)?),
                Some((before, after)) if before >= least && self.take(operator) => {
                    Node::Infix(operator, left.into(), self.expression(after)?.into())
                }
                _ => break,
            };
            left = self.tree(start, node);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Outcome<Tree> {
        let token = self.next();
        let Range { start, end } = self.last;
        let missing = Fault::new("expected a number or a name");
        let node = match token {
            Some(Token::Number(value)) => Node::Number(value),
            Some(Token::Name(name)) if self.take("(") => {
                Node::Call(name, self.enclosed(")", Self::list)?)
            }
            Some(Token::Name(name)) => Node::Name(name),
            Some(Token::Symbol("(")) => self.enclosed(")", |parser| parser.expression(0))?.node,
            Some(Token::Symbol("[")) => Node::List(self.enclosed("]", Self::list)?),
            Some(Token::Symbol("+")) => self.expression(SIGN)?.node,
            Some(Token::Symbol("-")) => Node::Prefix("-", self.expression(SIGN)?.into()),
            Some(Token::Symbol("not")) => Node::Prefix("not", self.expression(NOT)?.into()),
            Some(_) => return Err(missing.at(&(start..end))),
            None => return Err(missing.at(&(end..end))),
        };
        Ok(self.tree(start, node))
    }
}
