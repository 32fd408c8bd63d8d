//! A problem while it is being written.

use std::sync::Arc;

use rug::Rational;

use super::array::{Array, Shape};
use super::expression::{Budget, Data, FUNCTIONS, Scope, common_shape, forms};
use super::fault::{Fault, Outcome};
use super::form::Form;
use super::lower::{CONSTRAINTS, Objective, Part, constraints, relocated};
use super::matrix;
use super::print::Listing;
use super::statement::{Statement, Words};
use super::syntax::Tree;
use super::variables::{Variable, Variables, name_and_indices, too_many};
use crate::error::{Error, Result};
use crate::format::{Format, Loaded, limits};
use crate::problem::{Body, Problem, Sense, Template};

/// A problem that statements can be added to. x holds its variables in order, and then those that lowering adds.
#[derive(Clone, Debug)]
pub struct Draft {
    variables: Variables,
    objective: Objective,
    constraints: Vec<Arc<Part>>,
    /// Whether it comes from a file whose integer variables were made continuous.
    is_relaxed: bool,
}

impl Default for Draft {
    fn default() -> Self {
        let objective = Objective {
            sense: Sense::Min,
            affine: Form::default(),
            part: Part::default(),
        };
        Self {
            variables: Variables::default(),
            objective,
            constraints: Vec::new(),
            is_relaxed: false,
        }
    }
}

impl Draft {
    /// A problem from any source. A matrix variable becomes the symmetric variable X.
    ///
    /// # Errors
    ///
    /// If a matrix variable has more entries than a vector may.
    pub fn of(problem: &Problem) -> Result<Self> {
        let (variables, template, offset) = match &*problem.body {
            Body::Vector(template) => (
                Variables::labelled(&problem.names.columns, template.c.len()),
                template.clone(),
                Rational::new(),
            ),
            Body::Matrix(body) => matrix::entrywise(body)?,
        };
        let Template {
            c,
            equalities,
            set,
            g,
        } = template;
        let (indicators, terms) = g.into_iter().partition(|piece| piece.kind.is_indicator());
        let linear = c
            .into_iter()
            .enumerate()
            .filter(|(_, cost)| !cost.is_zero());
        let minimised = Form {
            linear: linear.collect(),
            constant: offset + &problem.offset,
        };
        let objective = Objective {
            sense: problem.sense,
            affine: if problem.sense == Sense::Max {
                minimised.negated()
            } else {
                minimised
            },
            part: Part {
                g: terms,
                ..Part::default()
            },
        };
        let constraints = vec![Arc::new(Part {
            added: 0,
            equalities,
            set,
            g: indicators,
        })];
        Ok(Self {
            variables,
            objective,
            constraints,
            is_relaxed: problem.relaxed,
        })
    }

    /// Takes one line: `variable`, `minimize`, `maximize` or `subject to`. An objective replaces the one before it.
    ///
    /// # Errors
    ///
    /// If the line is malformed or is not convex. The draft is then as it was.
    pub fn state(&mut self, line: &str, data: &Data) -> std::result::Result<(), Fault> {
        self.take(
            Statement::read(Words::of(line))?,
            data,
            &Budget::for_text(line),
        )
    }

    pub(super) fn take(
        &mut self,
        statement: Statement,
        data: &Data,
        budget: &Budget,
    ) -> Outcome<()> {
        let scope = self.scope(data, budget);
        match statement {
            Statement::Variables(trees, is_symmetric) => {
                let count = self.variables.all().len();
                let mut declare = |tree: &Tree| {
                    self.declare(tree, is_symmetric, data, budget)
                        .map_err(|fault| fault.at(&tree.place))
                };
                trees
                    .iter()
                    .try_for_each(&mut declare)
                    .inspect_err(|_| self.variables.truncate(count))?;
            }
            Statement::Objective(sense, tree) => {
                let objective = match scope.value(&tree)? {
                    value if value.entries.len() == 1 => {
                        Objective::new(sense, &value.entries[0], budget)
                    }
                    value => Err(Fault::new(format!(
                        "the objective must be a number, and this is {}",
                        value.shape
                    ))
                    .hint("use `sum` or `dot`")),
                };
                self.objective = objective.map_err(|fault| fault.at(&tree.place))?;
            }
            Statement::Constraints(trees, by_prox) => {
                let part = constraints(&trees, by_prox, &scope)?;
                self.constraints.push(part.into());
            }
        }
        Ok(())
    }

    pub(super) fn scope<'a>(&'a self, data: &'a Data, budget: &'a Budget) -> Scope<'a> {
        Scope {
            variables: &self.variables,
            data,
            budget,
        }
    }

    fn declare(
        &mut self,
        tree: &Tree,
        is_symmetric: bool,
        data: &Data,
        budget: &Budget,
    ) -> Outcome<()> {
        let expected = || {
            Fault::new("expected a name and its sizes")
                .hint("as in `variable y, x[3]` or `variable X[3, 3] symmetric`")
        };
        let (name, sizes) = name_and_indices(tree).ok_or_else(expected)?;
        let scope = self.scope(data, budget);
        let shape = match sizes {
            [] => Shape::Scalar,
            [length] => Shape::Vector(scope.length(length)?),
            [rows, columns] => Shape::Matrix(scope.length(rows)?, scope.length(columns)?),
            _ => return Err(expected()),
        };
        if data.contains_key(name) {
            return Err(Fault::new(format!("{name} is already a constant")));
        }
        self.variables.admit(name, shape, is_symmetric)?;
        budget.spend(shape.count())?;
        self.variables.push(name, shape, is_symmetric);
        Ok(())
    }

    /// The problem, and its summary.
    ///
    /// # Errors
    ///
    /// If it has no variable, or too many.
    pub fn loaded(&self) -> Result<Loaded> {
        let Listing {
            variables,
            sense,
            offset,
            template,
            ..
        } = self.listing();
        match template.c.len() {
            0 => return Err(Error::Usage("the problem has no variable".into())),
            1..=limits::DIMENSION => {}
            _ => return Err(Error::Limit(too_many().message)),
        }
        let mut loaded = Loaded::vector(Format::Algebra, sense, offset, template);
        loaded.problem.relaxed = self.is_relaxed;
        if !matches!(variables.all(), [Variable { name, shape: Shape::Vector(_), .. }] if name == "x")
        {
            Arc::make_mut(&mut loaded.problem.names).columns = variables.labels();
        }
        Ok(loaded)
    }

    /// The lowered problem as statements, each with a comment on what is in f and what is in g. Large data are abridged.
    pub fn show(&self) -> String {
        self.listing().shown()
    }

    /// The template, with c and the offset in the problem's own sense.
    pub(super) fn listing(&self) -> Listing {
        let declared = self.variables.len();
        let mut template = Template {
            c: vec![Rational::new(); declared],
            ..Template::default()
        };
        self.parts().for_each(|part| part.add_to(&mut template));
        for (column, cost) in &self.objective.affine.linear {
            template.c[relocated(*column, declared)].clone_from(cost);
        }
        let mut variables = self.variables.clone();
        if let Some(added) = self.added() {
            variables.push(&added.name, added.shape, false);
        }
        let (sense, offset) = (self.objective.sense, self.objective.affine.constant.clone());
        Listing {
            variables,
            declared,
            sense,
            offset,
            template,
        }
    }

    fn parts(&self) -> impl Iterator<Item = &Part> {
        [&self.objective.part]
            .into_iter()
            .chain(self.constraints.iter().map(|part| &**part))
    }

    /// The variables that lowering adds, as one vector.
    fn added(&self) -> Option<Variable> {
        let count = Some(self.parts().map(|part| part.added).sum()).filter(|count| *count > 0)?;
        let mut names = ["aux".into()]
            .into_iter()
            .chain((2..).map(|number| format!("aux{number}")));
        let name = names.find(|name: &String| self.variables.named(name).is_none())?;
        Some(Variable {
            name,
            shape: Shape::Vector(count),
            is_symmetric: false,
            start: self.variables.len(),
        })
    }

    /// The names of the variables.
    pub fn names(&self) -> Vec<String> {
        let all = self.variables.all().iter().cloned().chain(self.added());
        all.map(|variable| variable.name).collect()
    }

    /// The place in x of each entry of a variable.
    pub fn columns(&self, name: &str) -> Option<Array<usize>> {
        let variable = self
            .variables
            .named(name)
            .cloned()
            .or_else(|| self.added().filter(|added| added.name == name))?;
        Some(Array::new(
            variable.shape,
            (0..variable.shape.count()).map(|k| variable.column(k)),
        ))
    }

    /// c has the shape of the variable, if that is one matrix, and is otherwise a vector over the declared variables.
    fn cost_variable(&self) -> Variables {
        match self.variables.all() {
            [
                Variable {
                    shape: shape @ Shape::Matrix(..),
                    is_symmetric,
                    ..
                },
            ] => Variables::only("c", *shape, *is_symmetric),
            _ => Variables::only("c", Shape::Vector(self.variables.len()), false),
        }
    }

    /// The c of the objective `<c, x>`, in the problem's own sense: a matrix if the only variable is one.
    pub fn costs(&self) -> Array<Rational> {
        let (costs, linear) = (self.cost_variable(), &self.objective.affine.linear);
        let c = &costs.all()[0];
        let cost = |k| match linear.binary_search_by_key(&c.column(k), |(column, _)| *column) {
            Ok(place) => linear[place].1.clone() / c.multiplicity(c.column(k)),
            Err(_) => Rational::new(),
        };
        Array::new(c.shape, (0..c.shape.count()).map(cost))
    }

    /// Changes the part of the [costs](Self::costs) that `target` names, such as `c`, `c[0]` or `c[1:3]`.
    ///
    /// # Errors
    ///
    /// If there is no such part, or `value` does not fit it.
    pub fn set_costs(
        &mut self,
        target: &Tree,
        value: &Array<Rational>,
        data: &Data,
    ) -> std::result::Result<(), Fault> {
        let expected = || Fault::new("expected c, or a part of it as in c[0]").at(&target.place);
        name_and_indices(target)
            .filter(|(name, _)| *name == "c" && self.variables.len() > 0)
            .ok_or_else(expected)?;
        let (variables, budget) = (self.cost_variable(), Budget::for_text(""));
        let places = forms(
            &Scope {
                variables: &variables,
                data,
                budget: &budget,
            }
            .value(target)?,
        )?;
        if common_shape([places.shape, value.shape])?.count() != places.entries.len()
            || value.entries.len() != value.shape.count()
        {
            return Err(Fault::new(format!(
                "expected {}, and this is {}",
                places.shape, value.shape
            )));
        }
        let mut costs = std::collections::BTreeMap::new();
        for (k, place) in places.entries.iter().enumerate() {
            let column = place.selected().ok_or_else(expected)?;
            let cost = value.spread(k).clone() * variables.all()[0].multiplicity(column);
            if *costs.entry(column).or_insert_with(|| cost.clone()) != cost {
                return Err(Fault::new(
                    "the costs of a symmetric variable must be symmetric",
                ));
            }
        }
        let affine = &mut self.objective.affine;
        affine
            .linear
            .retain(|(column, _)| !costs.contains_key(column));
        *affine = affine.plus(&Form {
            linear: costs.into_iter().collect(),
            constant: Rational::new(),
        });
        Ok(())
    }
}

/// The exact value of an expression that has no variable in it.
///
/// # Errors
///
/// If it is malformed, or its value is not plainly rational.
pub fn constant(tree: &Tree, data: &Data) -> std::result::Result<Array<Rational>, Fault> {
    Draft::default()
        .scope(data, &Budget::for_text(""))
        .constant(tree)
}

/// The functions and then the forms of constraint, each as it is typed and with what it means.
pub fn vocabulary() -> [&'static [(&'static str, &'static str)]; 2] {
    [FUNCTIONS, CONSTRAINTS]
}
