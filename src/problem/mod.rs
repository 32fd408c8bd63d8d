//! The problem, in exact rationals.

mod affine;
pub(crate) mod conic;
mod echelon;
pub(crate) mod elliptope;
mod lowering;
mod lu;
pub(crate) mod matrix;
mod model;
pub(crate) mod packed;
mod slice;
mod stop;
mod sum;
mod template;
mod widening;

use std::sync::Arc;

use rug::Rational;

pub(crate) use crate::sparse::Sparse;
pub(crate) use affine::Affine;
pub(crate) use echelon::Echelon;
pub(crate) use elliptope::Elliptope;
pub(crate) use lowering::Lowered;
pub(crate) use lu::{Field, Lu, Pivoting};
use matrix::{MatrixForm, Symmetric};
pub use model::Model;
pub(crate) use slice::Slice;
pub(crate) use stop::{Stop, Stopped};
pub(crate) use sum::sum_of_products;
pub(crate) use template::{Kind, Piece, Template};

/// Whether the objective is minimised or maximised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// Minimise `<c,x> + g(x)`.
    Min,
    /// Maximise `<c,x> - g(x)`.
    Max,
}

/// A problem, held exactly. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The sense as written. `body` and `offset` are always those of the minimisation.
    pub(crate) sense: Sense,
    /// The constant added to the minimised objective.
    pub(crate) offset: Rational,
    pub(crate) body: Arc<Body>,
    /// Whether the file's integer variables were made continuous.
    pub(crate) relaxed: bool,
    /// Takes the multipliers (of the equalities, then of each set entry) to the dual values in the file's own order and
    /// signs. `None` when they are the same.
    pub(crate) dual_order: Option<Arc<Affine>>,
    pub(crate) names: Arc<Names>,
    /// The number of last variables that are not the file's. In their order, each is the u2 of a power cone in the set.
    pub(crate) partial_means: usize,
    /// The E of [`Problem::loosened`], if this is its result.
    pub(crate) loosening: Option<Rational>,
}

/// What a file calls the parts of its problem. A list is empty if the file only numbers them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    /// In the order of the reported dual values.
    pub(crate) rows: Vec<String>,
    /// The variables, or the nodes of a graph.
    pub(crate) columns: Vec<String>,
    /// The entries of the set, and those of g. One with no name has an empty one.
    pub(crate) set: Vec<String>,
    pub(crate) g: Vec<String>,
}

impl Names {
    /// The name of an entry of the set, if it has one.
    pub(crate) fn of_set(&self, place: usize) -> Option<&str> {
        Self::given(&self.set, place)
    }

    /// The same for an entry of g.
    pub(crate) fn of_term(&self, place: usize) -> Option<&str> {
        Self::given(&self.g, place)
    }

    fn given(names: &[String], place: usize) -> Option<&str> {
        names
            .get(place)
            .map(String::as_str)
            .filter(|name| !name.is_empty())
    }
}

/// The two shapes of variable.
#[derive(Clone, Debug, PartialEq)]
#[expect(
    clippy::large_enum_variant,
    reason = "a problem has one, behind an `Arc`"
)]
pub(crate) enum Body {
    Vector(Template),
    Matrix(MatrixForm),
}

impl Problem {
    /// The problem that minimises `offset` plus the objective of `body`, and reports its values in `sense`.
    pub(crate) fn new(sense: Sense, offset: Rational, body: Body) -> Self {
        Self {
            sense,
            offset,
            body: Arc::new(body),
            relaxed: false,
            dual_order: None,
            names: Arc::default(),
            partial_means: 0,
            loosening: None,
        }
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The model, if the variable is a matrix.
    pub fn model(&self) -> Option<Model> {
        match &*self.body {
            Body::Vector(_) => None,
            Body::Matrix(_) => Some(self.application().map_or(Model::Matrix, Elliptope::model)),
        }
    }

    /// The length of a vector variable, or the number of rows of a matrix variable.
    pub fn size(&self) -> usize {
        match &*self.body {
            Body::Vector(template) => template.c.len(),
            Body::Matrix(form) => form.size,
        }
    }

    /// The names of the variables, or of the nodes of a graph. There are none if its file only numbers them.
    pub fn names(&self) -> &[String] {
        &self.names.columns
    }

    /// The names of the rows of an MPS or LP file, in the order of the dual values.
    pub fn row_names(&self) -> &[String] {
        &self.names.rows
    }

    /// The graph or the affinities that the problem was made from.
    pub(crate) fn application(&self) -> Option<&Elliptope> {
        match &*self.body {
            Body::Vector(_) => None,
            Body::Matrix(form) => form.application.as_ref(),
        }
    }

    /// A cut or a clustering as a problem of the model [`Model::Matrix`], which JSON holds without slack variables. The
    /// certificates of either check against the other. `None` if the variable is a vector.
    pub fn matrix_form(&self) -> Option<Self> {
        let Body::Matrix(form) = &*self.body else {
            return None;
        };
        let mut form = form.clone();
        if form.application.take().is_some() && form.lower.is_some() {
            // A box with both its sides, of which this one excludes nothing.
            form.upper = Some(Symmetric::constant(1));
        }
        Some(Self::new(
            self.sense,
            self.offset.clone(),
            Body::Matrix(form),
        ))
    }

    /// The same problem with a vector variable. A matrix becomes its lower triangle, row by row.
    pub(crate) fn vector_form(&self) -> Self {
        match &*self.body {
            Body::Vector(_) => self.clone(),
            Body::Matrix(form) => Self::new(
                self.sense,
                self.offset.clone() + &form.constant,
                Body::Vector(form.template()),
            ),
        }
    }

    /// A value of the body's objective, as the user's objective: with the offset, in the problem's own sense.
    pub(crate) fn reported(&self, value: Rational) -> Rational {
        match self.sense {
            Sense::Min => value + &self.offset,
            Sense::Max => -(value + &self.offset),
        }
    }
}

impl From<Elliptope> for Problem {
    fn from(elliptope: Elliptope) -> Self {
        let sense = if elliptope.model() == Model::Cluster {
            Sense::Min
        } else {
            Sense::Max
        };
        Self::new(sense, Rational::new(), Body::Matrix(elliptope.into()))
    }
}
