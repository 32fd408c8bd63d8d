//! The values of a run's quantities.

use rug::Float;

use super::Run;
use crate::num::{Matrix, Real, vector};
use crate::options::Method;
use crate::paper::iterate::Iterate;
use crate::paper::plan::Plan;
use crate::paper::point::Point;
use crate::paper::station::Effort;
use crate::paper::theory::{distance, start};

/// The value of a [`Quantity`](super::Quantity).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Scalar(Float),
    /// A list of numbers.
    Vector(Vec<Float>),
    /// A matrix.
    Matrix(Matrix<Float>),
    /// Places in x; a matrix variable is counted row by row.
    Indices(Vec<usize>),
}

/// Why a quantity has no value at a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Undefined(&'static str);

const UNKNOWN: Undefined = Undefined("no quantity has this name");
const NO_STEP: Undefined = Undefined("no step leads here");
const OUTSIDE: Undefined = Undefined("the iterate is outside the set");
const NOT_FOUND: Undefined = Undefined("the central point was not found from this iterate");
const NO_LEMMA: Undefined = Undefined("Lemma 8 does not apply here");

type Found<V> = Result<V, Undefined>;

impl Run {
    /// The value here of the [`Quantity`](super::Quantity) with this name.
    pub fn value(&self, name: &str) -> Found<Value> {
        let scalar = match name {
            "k" => Ok(count(self.k(), self.bits())),
            "t" => Ok(self.t()),
            "objective" => self
                .objective()
                .ok_or(Undefined("the iterate is not feasible")),
            "gap" => self.gap().ok_or(NO_LEMMA),
            "eps" => Ok(self.eps()),
            "k_max" => each!(self.state, iterate => iterate.k_max(&self.eps())).ok_or(NO_LEMMA),
            "radius" => (self.setting.radius.as_ref())
                .map(|radius| Float::with_val(self.bits(), radius))
                .ok_or(Undefined("the set needs no ball")),
            "X" if self.problem().model().is_none() => {
                Err(Undefined("the variable is a vector, x"))
            }
            _ => constant(self.plan(), name),
        };
        match scalar {
            Err(UNKNOWN) => each!(self.state, iterate => self.of_iterate(iterate, name)),
            known => known.map(Value::Scalar),
        }
    }

    /// The local norm of `direction` at the iterate.
    pub fn norm(&self, direction: &[Float]) -> Found<Float> {
        self.require_length(direction)?;
        each!(self.state, iterate => {
            let point = inside(iterate)?;
            Ok(point.local.norm(&vector::convert(direction, self.bits())).to_float())
        })
    }

    /// The dual of [`Run::norm`], on the slice of the equalities.
    pub fn dual_norm(&self, direction: &[Float]) -> Found<Float> {
        self.require_length(direction)?;
        each!(self.state, iterate => Ok(inside(iterate)?.dual_norm(&vector::convert(direction, self.bits()))))
    }

    fn require_length(&self, direction: &[Float]) -> Found<()> {
        (direction.len() == self.setting.len())
            .then_some(())
            .ok_or(Undefined("it must have the shape of x"))
    }

    fn of_iterate<T: Real>(&self, iterate: &Iterate<T>, name: &str) -> Found<Value> {
        let (here, origin) = (&iterate.here, &iterate.course().origin);
        let floats = |v: &[T]| v.iter().map(T::to_float).collect::<Vec<_>>();
        let size = self.problem().size();
        let like_x = |v: &[T]| match self.problem().model() {
            Some(_) => Value::Matrix(Matrix::from_vec(size, size, floats(v))),
            None => Value::Vector(floats(v)),
        };
        Ok(match name {
            "x" | "X" => like_x(&here.x),
            "x0" => like_x(&origin.point.x),
            "xi0" => like_x(&origin.xi0),
            "zeta0" => like_x(&origin.zeta0(&iterate.plan().t0)),
            "x_star" => like_x(&here.central(Effort::Full).ok_or(NOT_FOUND)?.point.x),
            "x_bar" => like_x(&here.plain_central(Effort::Full).ok_or(NOT_FOUND)?.point.x),
            "y" => like_x(&here.warm.as_ref().ok_or(NO_STEP)?.y),
            "active" => Value::Indices(here.base.geometry.active(&here.x)),
            "gradient" => like_x(&inside(iterate)?.local.gradient()),
            "spectrum" => Value::Vector(floats(&inside(iterate)?.local.spectrum())),
            "hessian" => {
                let hessian = inside(iterate)?
                    .local
                    .hessian()
                    .ok_or(Undefined("it is too large to assemble"))?;
                Value::Matrix(hessian.map(|entry| entry.to_float()))
            }
            _ => Value::Scalar(measured(iterate, name)?),
        })
    }
}

fn inside<T: Real>(iterate: &Iterate<T>) -> Found<&Point<T>> {
    iterate.here.point().ok_or(OUTSIDE)
}

fn count(count: usize, bits: u32) -> Float {
    Float::with_val(bits.max(usize::BITS), count)
}

fn measured<T: Real>(iterate: &Iterate<T>, name: &str) -> Found<Float> {
    let (here, effort) = (&iterate.here, Effort::Full);
    let stride = iterate
        .last
        .as_ref()
        .map(|(_, stride)| stride)
        .ok_or(NO_STEP);
    let singular = Undefined("the Hessian is singular at this precision");
    match name {
        "lambda" => Ok(here.lambda(effort).ok_or(NOT_FOUND)?.value),
        "lambda_before" => Ok(stride
            .and_then(|_| iterate.lambda_before(effort).ok_or(NOT_FOUND))?
            .value),
        "Delta" => Ok(stride
            .and_then(|_| iterate.big_delta(effort).ok_or(NOT_FOUND))?
            .value),
        "step_norm" => iterate.step_norm().ok_or(NO_STEP),
        "model_gap" => Ok(stride?.gap.clone()),
        "inner" => Ok(count(stride?.iterations, here.t.prec())),
        "fista_bound" => Ok(stride
            .and_then(|_| {
                iterate.fista_bound().ok_or(Undefined(
                    "it needs delta > 0 and a Hessian that is not singular",
                ))
            })?
            .to_float()),
        "condition" => inside(iterate).and_then(|_| Iterate::condition(here).ok_or(singular)),
        "rounding" => Ok(here.rounding().clone()),
        _ => Err(UNKNOWN),
    }
}

fn constant(plan: &Plan, name: &str) -> Found<Float> {
    let parameters = &plan.parameters;
    Ok(match name {
        "sigma" | "psi" if plan.method == Method::Long => {
            return Err(Undefined("`long` adapts its steps"));
        }
        "beta" => parameters.beta.clone(),
        "q" => parameters.q.clone(),
        "delta" => parameters.delta.clone(),
        "c_beta" => parameters.c_beta.clone(),
        "model_gap_bound" => parameters.model_gap(),
        "sigma" => plan.sigma.clone(),
        "psi" => plan.psi.clone(),
        "g0" => distance::plain_distance(&parameters.q, &plan.m),
        "g1" => distance::plain_distance(&parameters.beta, &plan.m),
        "nu" => plan.nu.clone(),
        "n" => start::n_nu(&plan.nu),
        "a0" => start::a0(&parameters.beta, &plan.nu),
        "kappa" => plan.kappa.clone(),
        "kappa_bound" => start::kappa_bound(&parameters.beta, &plan.nu),
        "c0" => plan.c0.clone(),
        "t0" => plan.t0.clone(),
        "t0_bound" => plan
            .t0_bound()
            .ok_or(Undefined("no t0 is safe while kappa is above its bound"))?,
        "eta" => plan.eta.clone(),
        "m" => plan.m.clone(),
        "m0" => plan.m0.clone(),
        _ => return Err(UNKNOWN),
    })
}
