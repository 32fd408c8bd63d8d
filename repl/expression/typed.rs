//! An expression as it was typed, and what its form says of it.

use proxpath::algebra::{Node, Tree, parse};

use super::evaluate;
use super::scope::Scope;
use super::synonyms::unhyphenated;
use super::value::Value;
use crate::line::{Fault, Outcome, Piece};

/// An expression, with the text that it was typed as.
#[derive(Clone, Debug)]
pub struct Expression {
    pub text: String,
    pub tree: Tree,
}

impl Expression {
    /// One or more expressions, between commas.
    pub fn list(source: Piece) -> Outcome<Vec<Self>> {
        let typed = |tree: Tree| {
            let text = &source.text[tree.place.start - source.start..tree.place.end - source.start];
            let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
            Self { text, tree }
        };
        let trees = parse(&unhyphenated(source.text), source.start)?;
        Ok(trees.into_iter().map(typed).collect())
    }

    pub fn one(source: Piece) -> Outcome<Self> {
        let list = <[Self; 1]>::try_from(Self::list(source)?);
        let [expression] = list.map_err(|list| list[1].fault("expected one expression"))?;
        Ok(expression)
    }

    /// An expression that the program itself holds. Its names have their `$`, so that nothing hides them.
    pub fn fixed(text: &str) -> Self {
        let parsed = Self::one(Piece::of_line(text));
        Self {
            text: text.replace('$', ""),
            ..parsed.expect("a built-in expression is well formed")
        }
    }

    pub fn value(&self, scope: &dyn Scope) -> Outcome<Value> {
        evaluate::value(&self.tree, scope)
    }

    /// The name, in ASCII, if that is all there is.
    pub fn name(&self) -> Option<&str> {
        match &self.tree.node {
            Node::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The place among the entries of its array, if this is one entry, such as `X[0, 1]`.
    pub fn entry(&self, scope: &dyn Scope) -> Outcome<Option<usize>> {
        let Node::Index(array, indices) = &self.tree.node else {
            return Ok(None);
        };
        let whole = evaluate::value(array, scope)?;
        let (places, lengths) = evaluate::selection(&whole, array, indices, scope)?;
        Ok(lengths.is_empty().then(|| places[0]))
    }

    /// Every name in it, with those of its functions.
    pub fn names(&self) -> Vec<&str> {
        self.gather_names(true)
    }

    /// The names that are read at the present step, and not at another one by `@`.
    pub fn present_names(&self) -> Vec<&str> {
        self.gather_names(false)
    }

    fn gather_names(&self, at_any_step: bool) -> Vec<&str> {
        let (mut names, mut pending) = (Vec::new(), vec![&self.tree]);
        while let Some(tree) = pending.pop() {
            match &tree.node {
                Node::Name(name) => names.push(name.as_str()),
                Node::Call(name, items) => {
                    names.push(name);
                    pending.extend(items);
                }
                Node::List(items) => pending.extend(items),
                Node::Index(array, indices) => pending.extend(indices.iter().chain([&**array])),
                Node::Slice(from, to) => pending.extend(from.iter().chain(to).map(|end| &**end)),
                Node::Transpose(operand) | Node::Prefix(_, operand) => pending.push(operand),
                Node::Infix(first, rest) => {
                    pending.extend(rest.iter().map(|(_, tree)| tree));
                    pending.extend((at_any_step || rest[0].0 != "@").then_some(&**first));
                }
                _ => {}
            }
        }
        names
    }

    /// The expression of one entry of this vector.
    pub fn indexed(&self, index: usize) -> Self {
        let tree = |node| Tree {
            node,
            place: self.tree.place.clone(),
        };
        Self {
            text: match self.name() {
                Some(_) => format!("{}[{index}]", self.text),
                None => format!("({})[{index}]", self.text),
            },
            tree: tree(Node::Index(
                self.tree.clone().into(),
                vec![tree(Node::Number(index.into()))],
            )),
        }
    }

    /// The same expression in the run that a trace is set against.
    pub fn in_reference(&self) -> Self {
        let node = Node::Call("reference".into(), vec![self.tree.clone()]);
        Self {
            text: format!("reference({})", self.text),
            tree: Tree {
                node,
                place: self.tree.place.clone(),
            },
        }
    }

    /// Whether its form makes it a truth value.
    pub fn is_condition(&self) -> bool {
        match &self.tree.node {
            Node::Name(name) | Node::Call(name, _) => {
                matches!(name.as_str(), "violation" | "failed")
            }
            Node::Prefix(operator, _) => *operator == "not",
            Node::Infix(_, rest) => !"+-*/^@".contains(rest[0].0),
            _ => false,
        }
    }

    /// Whether its form makes it change by jumps, and so only now and then.
    pub fn is_discrete(&self) -> bool {
        let jumps = ["active", "labels", "bits", "cut", "failing", "len", "floor"];
        self.is_condition()
            || matches!(&self.tree.node, Node::Name(name) | Node::Call(name, _) if jumps.contains(&name.as_str()))
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(message).at(&self.tree.place)
    }
}

#[cfg(test)]
mod tests {
    use proxpath::Float;

    use super::*;

    struct Fixed;

    impl Scope for Fixed {
        fn bits(&self) -> u32 {
            200
        }

        fn name(&self, name: &str) -> Outcome<Value> {
            let floats = |values: &[f64]| values.iter().map(|x| Float::with_val(53, x)).collect();
            match name {
                "lambda" => Ok(Value::Number(Float::with_val(53, 0.1))),
                "x" => Ok(Value::Vector(floats(&[3.0, -4.0]))),
                "X" => Ok(Value::Matrix(2, floats(&[1.0, 2.0, 3.0, 4.0]))),
                "Delta" => Ok(Value::Undefined("not yet".into())),
                _ => Err(Fault::new("unknown")),
            }
        }

        fn local_norm(&self, _: &[Float], _: bool) -> Value {
            Value::Undefined("no barrier".into())
        }

        fn check(&self, _: &str, _: &str) -> Outcome<Value> {
            Err(Fault::new("no checks"))
        }

        fn in_reference(&self, _: &Tree) -> Outcome<Value> {
            Err(Fault::new("no trace"))
        }

        fn at_step(&self, k: usize, _: &Tree) -> Outcome<Value> {
            Ok(Value::Number(Float::with_val(53, 100 * k)))
        }
    }

    fn shown(text: &str) -> Outcome<String> {
        let value = Expression::one(Piece::of_line(text))?.value(&Fixed)?;
        Ok(value.inline(30, 80))
    }

    #[test]
    fn operators_bind_as_in_mathematics() {
        for (text, expected) in [
            ("1 - 2 - 3", "-4"),
            ("-2^2 + 2^3^2 / 2^-1", "1020"),
            ("1/3", "0.333333333333333333333333333333"),
            ("λ", "0.10000000000000001"),
            ("λ == 0.1 and not 2 ≤ 1", "true"),
            ("norm(x) * −x[1]", "20"),
            ("X * x + 1", "[-4, -6]"),
            ("X[1][0] + X[0, 1] + trace(X * X)", "34"),
            ("max(abs(x - [1, 1]))", "5"),
            ("Δ > 1 or 1 < 2", "true"),
            ("1 + 2 * x^2 @ 3 - 1", "600"),
            ("x @ -1", "undefined (there is no step -1)"),
            ("1 < 2 < 3 and not 1 < 3 < 2", "true"),
            ("X'[0] + X[:, 1] + [1, 2, 3][1:]", "[5, 10]"),
            ("Δ + 1 > 1", "undefined (not yet)"),
        ] {
            assert_eq!(shown(text).as_deref(), Ok(expected), "{text}");
        }
    }

    #[test]
    fn a_fault_points_at_its_place() {
        for (text, blamed) in [
            ("1 + lamda * 2", "lamda"),
            ("x[1 + 1]", "1 + 1"),
            ("2 * (1 + 3", "("),
            ("2 $ 3", "$"),
            ("1 + (x + X)", "(x + X)"),
            ("sqr(2)", "sqr(2)"),
        ] {
            assert_eq!(&text[shown(text).unwrap_err().place.unwrap()], blamed);
        }
    }
}
