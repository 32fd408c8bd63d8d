//! What users want from a matrix variable: its entries, and a cut or clusters.

use std::collections::BTreeMap;

use rug::{Float, Integer, Rational};

use crate::certificate::{Evidence, Multipliers, Point};
use crate::matrix::{self, Labelling};
use crate::num::{Matrix, vector};
use crate::problem::{Body, Elliptope, Problem, packed};
use crate::solve::answer::Answer;

/// Pivots of X below this do not affect the rounding, and an entry of K this near its kink may be put there.
const NEGLIGIBLE: f64 = 1e-3;

/// The value of a matrix variable X. For a cut or a clustering, it comes with the labels that it rounds to.
///
/// ```
/// use proxpath::{MatrixSolution, Options, Problem, solve};
///
/// let pentagon = Problem::parse("5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1")?;
/// let answer = solve(&pentagon, &Options::default())?;
/// let solution = MatrixSolution::of(&pentagon, &answer).unwrap();
/// assert_eq!(solution.value, 4);
/// assert!((solution.entry(0, 1).to_f64() + 0.809).abs() < 1e-3);
/// # Ok::<(), proxpath::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MatrixSolution {
    /// The part or the cluster of each node, numbered from 0 in order of first appearance. It is empty for a
    /// problem that was not read from a graph or from affinities.
    pub labels: Vec<usize>,
    /// The objective of the labels: the weight of the cut, or the sum of `|K - A|` for the K that is 1 within clusters
    /// and 0 between them. Without labels, it is the objective at X.
    pub value: Rational,
    point: Point,
    size: usize,
    /// For clustering, the entries of K that the multipliers hold at their kink, by row and column.
    held: BTreeMap<(usize, usize), Rational>,
}

impl MatrixSolution {
    /// Rounds the matrix `x`, given row by row. `None` unless it is finite and is of the size of the problem's X.
    pub fn new(problem: &Problem, x: &[Float]) -> Option<Self> {
        let size = problem.size();
        let x = vector::exact(x).filter(|x| x.len() == size * size)?;
        let entries = packed::positions(size).map(|(i, j)| x[i * size + j].clone());
        Self::rounded(problem, Point::Dense(entries.collect()))
    }

    /// Rounds the matrix of the answer's certificate, which is feasible or has a feasible one nearby. `None` if there is none.
    pub fn of(problem: &Problem, answer: &Answer) -> Option<Self> {
        match &answer.certificate.as_ref()?.evidence {
            Evidence::Bounds {
                point, multipliers, ..
            } => Some(Self {
                held: held(problem, multipliers.as_ref()),
                ..Self::rounded(problem, point.clone()?)?
            }),
            _ => None,
        }
    }

    fn rounded(problem: &Problem, point: Point) -> Option<Self> {
        let (Body::Matrix(form), size) = (&*problem.body, problem.size()) else {
            return None;
        };
        let fits = match &point {
            Point::Gram { rows, .. } => rows.len() == size,
            Point::Dense(x) | Point::Vector { x, .. } => x.len() == packed::len(size),
        };
        let (labels, value) = match form.application.as_ref().map(Labelling::new) {
            _ if !fits => return None,
            Some(labelling) => {
                let labels = labelling.round(&factor(&point, size));
                let value = labelling.objective(&labels);
                (labels, value)
            }
            None => (
                Vec::new(),
                form.terms(|i, j| matrix::entry(&point, i, j))
                    .sum::<Rational>()
                    + &form.constant,
            ),
        };
        Some(Self {
            value: problem.reported(value),
            labels,
            point,
            size,
            held: BTreeMap::new(),
        })
    }

    /// The number of rows of X. For clustering it is twice the number p of nodes, and `K_ij` is `X[i, p + j]`.
    pub fn size(&self) -> usize {
        self.size
    }

    /// `X[i, j]`, exactly.
    ///
    /// # Panics
    ///
    /// Unless both indices are below [`Self::size`].
    pub fn entry(&self, i: usize, j: usize) -> Rational {
        assert!(i.max(j) < self.size, "X has no entry [{i},{j}]");
        matrix::entry(&self.point, i, j)
    }

    /// For clustering, `K_ij`: exactly `A_ij` where the prox of g puts it there, and otherwise `X[i, p + j]`. The two
    /// differ only after a search in factored form, and then by no more than its residual.
    ///
    /// # Panics
    ///
    /// Unless both indices are below p, which is half of [`Self::size`].
    pub fn similarity(&self, i: usize, j: usize) -> Rational {
        let p = self.size / 2;
        assert!(i.max(j) < p, "K has no entry [{i},{j}]");
        let entry = self.entry(i, p + j);
        match (&self.point, self.held.get(&(i, j))) {
            (Point::Gram { .. }, Some(kink))
                if Rational::from(&entry - kink).abs() < NEGLIGIBLE =>
            {
                kink.clone()
            }
            _ => entry,
        }
    }
}

/// A V with few rows, for which `V' V` is about X.
fn factor(point: &Point, size: usize) -> Matrix<f64> {
    if let Point::Gram { rows, shift } = point {
        let entry = |entry: &Integer| (Float::with_val(53, entry) >> *shift).to_f64();
        let rank = rows.iter().map(Vec::len).max().unwrap_or(0);
        return Matrix::from_fn(rank, size, |k, i| rows[i].get(k).map_or(0.0, entry));
    }
    let x = Matrix::from_fn(size, size, |i, j| matrix::entry(point, i, j).to_f64());
    matrix::thin_factor(&x, &NEGLIGIBLE)
}

/// The entries of A whose multiplier lies strictly between the slopes of the absolute value.
fn held(
    problem: &Problem,
    multipliers: Option<&Multipliers>,
) -> BTreeMap<(usize, usize), Rational> {
    let (Some(Elliptope::Cluster(a)), Some(Multipliers::Slack { slack, .. })) =
        (problem.application(), multipliers)
    else {
        return BTreeMap::new();
    };
    let inside = slack
        .iter()
        .filter(|entry| *entry.2.as_abs() < 0.5 - f64::EPSILON.sqrt());
    let kink = |(i, j, _): &(usize, usize, Rational)| {
        let column = i.checked_sub(a.len())?;
        Some(((*j, column), a.get(*j)?.get(column)?.clone()))
    };
    inside.filter_map(kink).collect()
}
