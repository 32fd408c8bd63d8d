//! From tokens to a tree, by precedence climbing.

use std::iter::Peekable;
use std::ops::Range;

use rug::Rational;

use super::token::{Token, tokens};
use crate::format::algebra::fault::{Fault, Outcome};

/// How tightly `not` and a sign bind.
const NOT: u8 = 3;
const SIGN: u8 = 8;
/// The deepest nesting of brackets, signs, powers and indices.
const DEEPEST: usize = 200;

/// An expression.
#[derive(Clone, Debug)]
pub struct Tree {
    /// Its outermost operation.
    pub node: Node,
    /// Its bytes in the line.
    pub place: Range<usize>,
}

/// An operation. Operators are in ASCII, however they were typed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Node {
    /// A number, exactly as it is spelt.
    Number(Rational),
    /// A name.
    Name(String),
    /// `name(a, b)`.
    Call(String, Vec<Tree>),
    /// `[a, b]`.
    List(Vec<Tree>),
    /// `a[i, j]`.
    Index(Box<Tree>, Vec<Tree>),
    /// `from:to`, as an index. Either end may be left out.
    Slice(Option<Box<Tree>>, Option<Box<Tree>>),
    /// `a'`.
    Transpose(Box<Tree>),
    /// `-a` or `not a`.
    Prefix(&'static str, Box<Tree>),
    /// Operators that bind equally, from left to right: `a + b - c`, or `a <= b <= c`.
    Infix(Box<Tree>, Vec<(&'static str, Tree)>),
}

/// The expressions between the commas of `text`, which lies at byte `start` of its line.
pub fn parse(text: &str, start: usize) -> Result<Vec<Tree>, Fault> {
    let mut parser = Parser {
        tokens: tokens(text, start)?.into_iter().peekable(),
        last: start..start,
        depth: 0,
    };
    let trees = parser.list(Parser::whole)?;
    let (token, place) = match parser.tokens.next() {
        None => return Ok(trees),
        Some(next) => next,
    };
    let fault = Fault::new("expected an operator, a comma or the end of the line").at(&place);
    Err(match token {
        Token::Symbol(")" | "]") => Fault::new("this bracket was not opened").at(&place),
        Token::Name(_) | Token::Symbol("(") if place.start == parser.last.end => {
            fault.hint("a product needs its `*`")
        }
        _ => fault,
    })
}

/// How tightly an operator holds its left and its right operand.
fn binding(operator: &str) -> Option<(u8, u8)> {
    Some(match operator {
        "or" => (1, 2),
        "and" => (2, 3),
        "<" | "<=" | ">" | ">=" | "==" | "!=" | "<<" | ">>" | "in" => (4, 5),
        "+" | "-" => (5, 6),
        "*" | "/" => (6, 7),
        "@" => (7, SIGN),
        "^" => (9, SIGN),
        _ => return None,
    })
}

struct Parser {
    tokens: Peekable<std::vec::IntoIter<(Token, Range<usize>)>>,
    /// The place of the last token that was taken.
    last: Range<usize>,
    depth: usize,
}

type Rule = fn(&mut Parser) -> Outcome<Tree>;

impl Parser {
    fn next(&mut self) -> Option<Token> {
        let (token, place) = self.tokens.next()?;
        self.last = place;
        Some(token)
    }

    fn symbol(&mut self) -> Option<&'static str> {
        match self.tokens.peek() {
            Some((Token::Symbol(symbol), _)) => Some(symbol),
            _ => None,
        }
    }

    fn take(&mut self, symbol: &str) -> bool {
        self.symbol() == Some(symbol) && self.next().is_some()
    }

    fn tree(&self, start: usize, node: Node) -> Tree {
        Tree {
            node,
            place: start..self.last.end,
        }
    }

    fn descend(&mut self) -> Outcome<()> {
        self.depth += 1;
        match self.depth > DEEPEST {
            true => {
                Err(Fault::new(format!("the nesting passes the limit of {DEEPEST}")).at(&self.last))
            }
            false => Ok(()),
        }
    }

    fn list(&mut self, item: Rule) -> Outcome<Vec<Tree>> {
        let mut trees = vec![item(self)?];
        while self.take(",") {
            trees.push(item(self)?);
        }
        Ok(trees)
    }

    /// What `inside` reads between the bracket that was just taken and `close`.
    fn enclosed<T>(
        &mut self,
        close: &str,
        inside: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let open = self.last.clone();
        let value = inside(self)?;
        if self.take(close) {
            return Ok(value);
        }
        let place = self.tokens.peek().map_or(&open, |(_, place)| place);
        Err(Fault::new(format!("a closing `{close}` is missing")).at(place))
    }

    fn whole(&mut self) -> Outcome<Tree> {
        self.expression(0)
    }

    fn expression(&mut self, least: u8) -> Outcome<Tree> {
        let depth = self.depth;
        self.descend()?;
        let mut left = self.suffixed()?;
        while let Some((level, right)) = self.symbol().and_then(binding)
            && level >= least
        {
            let mut rest = Vec::new();
            while let Some(operator) = self.symbol()
                && binding(operator) == Some((level, right))
            {
                self.next();
                rest.push((operator, self.expression(right)?));
            }
            left = self.tree(left.place.start, Node::Infix(left.into(), rest));
            self.descend()?;
        }
        self.depth = depth;
        Ok(left)
    }

    /// An operand with its indices and transposes.
    fn suffixed(&mut self) -> Outcome<Tree> {
        let mut tree = self.operand()?;
        loop {
            let start = tree.place.start;
            let node = if self.take("[") {
                let indices = self.enclosed("]", |parser| parser.list(Self::index))?;
                Node::Index(tree.into(), indices)
            } else if self.take("'") {
                Node::Transpose(tree.into())
            } else {
                return Ok(tree);
            };
            tree = self.tree(start, node);
            self.descend()?;
        }
    }

    fn index(&mut self) -> Outcome<Tree> {
        let from = match self.symbol() {
            Some(":") => None,
            _ => Some(self.whole()?),
        };
        let from = match (self.take(":"), from) {
            (false, Some(index)) => return Ok(index),
            (_, from) => from,
        };
        let start = from.as_ref().map_or(&self.last, |from| &from.place).start;
        let to = match self.symbol() {
            Some("," | "]") => None,
            _ => Some(self.whole()?.into()),
        };
        Ok(self.tree(start, Node::Slice(from.map(Box::new), to)))
    }

    fn operand(&mut self) -> Outcome<Tree> {
        let token = self.next();
        let Range { start, end } = self.last;
        let missing = || Fault::new("expected a number or a name");
        let items = |parser: &mut Self| parser.list(Self::whole);
        let node = match token {
            Some(Token::Number(value)) => Node::Number(value),
            Some(Token::Name(name)) if self.take("(") => {
                Node::Call(name, self.enclosed(")", items)?)
            }
            Some(Token::Name(name)) => Node::Name(name),
            Some(Token::Symbol("(")) => self.enclosed(")", Self::whole)?.node,
            Some(Token::Symbol("[")) => Node::List(self.enclosed("]", items)?),
            Some(Token::Symbol("+")) => self.expression(SIGN)?.node,
            Some(Token::Symbol("-")) => Node::Prefix("-", self.expression(SIGN)?.into()),
            Some(Token::Symbol("not")) => Node::Prefix("not", self.expression(NOT)?.into()),
            Some(_) => return Err(missing().at(&(start..end))),
            None => return Err(missing().at(&(end..end))),
        };
        Ok(self.tree(start, node))
    }
}
