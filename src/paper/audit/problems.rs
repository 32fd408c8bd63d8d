//! The problems on which the witnesses run, and how their numbers are read.

use std::fmt::Display;
use std::sync::Arc;

use rug::{Float, Rational};

use crate::error::{Error, Result};
use crate::num::{Matrix, Real};
use crate::options::{Method, Options, Precision};
use crate::paper::barrier::{Barrier, Derivatives};
use crate::paper::custom::Custom;
use crate::paper::deadline::Deadline;
use crate::paper::run::Run;
use crate::paper::run::build::Builder;
use crate::paper::run::value::Value;
use crate::paper::setup::Setup;
use crate::paper::setup::oracle::NoOracle;
use crate::paper::theory::one_minus;
use crate::paper::theory::parameters::beta_limit;
use crate::problem::elliptope::Graph;
use crate::problem::{Affine, Body, Elliptope, Kind, Piece, Problem, Sense, Template};

pub(super) const BITS: u32 = 128;

/// Minimise `<c,x> + g(x - center)` over the sets, each of which acts on all of x.
fn problem(c: Vec<Rational>, set: &[Kind], g: &[Kind], center: Rational) -> Custom {
    let piece = |kind: &Kind, center: &Rational| Piece {
        kind: kind.clone(),
        map: Affine::selection(0..c.len()).plus(vec![-center.clone(); c.len()]),
    };
    let template = Template {
        set: set.iter().map(|kind| piece(kind, &0.into())).collect(),
        g: g.iter().map(|kind| piece(kind, &center)).collect(),
        c,
        ..Template::default()
    };
    Custom::new(&Problem::new(Sense::Min, 0.into(), Body::Vector(template)))
}

fn interval() -> Kind {
    let (lower, upper) = (vec![(-1).into()], vec![1.into()]);
    Kind::Box { lower, upper }
}

/// Box: minimise x over [-1, 1].
pub(super) fn boxed() -> Custom {
    problem(vec![1.into()], &[interval()], &[], 0.into())
}

/// The same set with its barrier counted twice, so that the Hessian at 0 is 4.
pub(super) fn double_box() -> Custom {
    problem(vec![1.into()], &[interval(), interval()], &[], 0.into())
}

/// Kink: minimise `x/2 + |x|` over [-1, 1].
pub(super) fn kink() -> Custom {
    let weights = vec![1.into()];
    problem(
        vec![(1, 2).into()],
        &[interval()],
        &[Kind::L1 { weights }],
        0.into(),
    )
}

/// Disc: minimise `2 x0 + x1/4 + |x - 1/4|_1 / 2` over the unit disc.
pub(super) fn disc() -> Custom {
    let (c, radius, weights) = (
        vec![2.into(), (1, 4).into()],
        1.into(),
        vec![(1, 2).into(); 2],
    );
    problem(
        c,
        &[Kind::Ball { radius }],
        &[Kind::L1 { weights }],
        (1, 4).into(),
    )
}

/// Max-Cut on some graph with this many nodes and unit edges.
pub(super) fn graph(nodes: usize, edges: usize) -> Custom {
    let pairs = (0..nodes).flat_map(|i| (0..i).map(move |j| (i, j, 1.into())));
    let edges = pairs.take(edges).collect();
    let body = Body::Matrix(Elliptope::MaxCut(Graph { nodes, edges }).into());
    Custom::new(&Problem::new(Sense::Max, 0.into(), body))
}

/// `-log x - log(1 - x) - x` on (0, 1).
struct Tilted;

impl<T: Real> Barrier<T> for Tilted {
    fn nu(&self) -> f64 {
        1.0
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let (x, rest) = (u[0].clone(), one_minus(&u[0]));
        (x > 0.0 && rest > 0.0).then(|| {
            let value = -(x.clone() * &rest).ln() - &x;
            let (left, right) = (x.recip(), rest.recip());
            let slope = right.clone() - &left - 1.0;
            Derivatives::new(
                value,
                vec![slope],
                Matrix::from_element(1, 1, left.square() + right.square()),
            )
        })
    }
}

/// The problem of erratum 5: minimise x over [0, 1], with the barrier `-log x - log(1 - x) - x`.
pub fn tilted() -> Custom {
    let custom = problem(vec![1.into()], &[], &[], 0.into()).barrier(&[0], Tilted);
    let custom = custom.and_then(|custom| custom.inside(&[(1, 2).into()]));
    custom.expect("the problem is fixed, and valid")
}

/// The method's largest beta, and its spelling.
pub(super) fn widest_beta(method: Method) -> (Rational, String) {
    let beta = beta_limit(method);
    let text = match method {
        Method::Exact => format!("beta = {:.6}", beta.to_f64()),
        _ => format!("beta = {beta}"),
    };
    (beta, text)
}

/// The method at a fixed precision, with checks made only when asked for.
pub(super) fn options(method: Method, t0: Option<Rational>) -> Options {
    Options {
        method,
        t0,
        precision: Precision::Bits(BITS),
        checks: false,
        ..Options::default()
    }
}

pub(super) fn start(problem: &Custom, options: &Options) -> Result<Run> {
    let deadline = &Deadline::default();
    let builder = Builder {
        setup: &Arc::new(Setup::new(problem, options, &NoOracle, deadline)?),
        options,
        deadline,
        saved: None,
    };
    Ok(builder.begin(&NoOracle)?)
}

/// The run `steps` steps later.
pub(super) fn after(run: &Run, steps: usize) -> Result<Run> {
    (0..steps).try_fold(run.clone(), |run, _| run.step().map_err(broken))
}

/// The scalar quantity of this name.
pub(super) fn scalar(run: &Run, name: &str) -> Result<Float> {
    match run.value(name).map_err(broken)? {
        Value::Scalar(value) => Ok(value),
        _ => Err(broken(format!("{name} is not a number"))),
    }
}

pub(super) fn named(run: &Run, name: &'static str) -> Result<(&'static str, Float)> {
    Ok((name, scalar(run, name)?))
}

pub(super) fn fraction(numerator: u32, denominator: u32) -> Float {
    Float::with_val(BITS, numerator) / denominator
}

pub(super) fn broken(cause: impl Display) -> Error {
    Error::Usage(format!(
        "a witness of the audit could not be computed: {cause}"
    ))
}
