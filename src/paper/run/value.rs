//! The values of a run's quantities.

use rug::Float;

use super::Run;
use crate::num::{Matrix, Real, vector};
use crate::options::Method;
use crate::paper::algorithm1::Algorithm1;
use crate::paper::iterate::Effort;
use crate::paper::point::Point;
use crate::paper::state::State;
use crate::paper::theory::distance::plain_distance;
use crate::paper::theory::schedule::Schedule;
use crate::paper::theory::start;

/// The value of a [`Quantity`](crate::Quantity).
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
    /// The value here of the [`Quantity`](crate::Quantity) with this name.
    pub fn value(&self, name: &str) -> Found<Value> {
        let scalar = match name {
            "k" => Ok(count(self.k(), self.bits())),
            "t" => Ok(self.t()),
            "objective" => self
                .objective()
                .ok_or(Undefined("the iterate is not feasible")),
            "gap" => self.gap().ok_or(NO_LEMMA),
            "eps" => Ok(self.eps()),
            "k_max" => each!(self, state => state.k_max(&self.eps())).ok_or(NO_LEMMA),
            "radius" => (self.setup.radius.as_ref())
                .map(|radius| Float::with_val(self.bits(), radius))
                .ok_or(Undefined("the set needs no ball")),
            "X" if self.problem().model().is_none() => {
                Err(Undefined("the variable is a vector, x"))
            }
            _ => return each!(self, state => self.of_state(state, name)),
        };
        scalar.map(Value::Scalar)
    }

    /// The local norm of `direction` at the iterate.
    pub fn norm(&self, direction: &[Float]) -> Found<Float> {
        self.require_length(direction)?;
        each!(self, state => {
            let point = inside(state)?;
            Ok(point.local.norm(&vector::convert(direction, self.bits())).to_float())
        })
    }

    /// The dual of [`Run::norm`], on the slice of the equalities.
    pub fn dual_norm(&self, direction: &[Float]) -> Found<Float> {
        self.require_length(direction)?;
        each!(self, state => Ok(inside(state)?.dual_norm(&vector::convert(direction, self.bits()))))
    }

    fn require_length(&self, direction: &[Float]) -> Found<()> {
        (direction.len() == self.setup.len())
            .then_some(())
            .ok_or(Undefined("it must have the shape of x"))
    }

    fn of_state<T: Real>(&self, state: &State<T>, name: &str) -> Found<Value> {
        let (now, algorithm) = (&state.now, &state.now.algorithm);
        let floats = |v: &[T]| v.iter().map(T::to_float).collect::<Vec<_>>();
        let size = self.problem().size();
        let like_x = |v: &[T]| match self.problem().model() {
            Some(_) => Value::Matrix(Matrix::from_vec(size, size, floats(v))),
            None => Value::Vector(floats(v)),
        };
        Ok(match name {
            "x" | "X" => like_x(&now.x),
            "x0" => like_x(&algorithm.start.x0.x),
            "xi0" => like_x(&algorithm.start.xi0),
            "zeta0" => like_x(&algorithm.zeta0),
            "x_star" => like_x(&now.central(Effort::Full).ok_or(NOT_FOUND)?.point.x),
            "x_bar" => like_x(&now.plain_central(Effort::Full).ok_or(NOT_FOUND)?.point.x),
            "y" => like_x(&now.warm.as_ref().ok_or(NO_STEP)?.y),
            "active" => Value::Indices(now.base.geometry.active(&now.x)),
            "gradient" => like_x(&inside(state)?.local.gradient()),
            "spectrum" => Value::Vector(floats(&inside(state)?.local.spectrum())),
            "hessian" => {
                let hessian = inside(state)?
                    .local
                    .hessian()
                    .ok_or(Undefined("it is too large to assemble"))?;
                Value::Matrix(hessian.map(|entry| entry.to_float()))
            }
            _ => Value::Scalar(measured(state, name)?),
        })
    }
}

fn inside<T: Real>(state: &State<T>) -> Found<&Point<T>> {
    state.now.point().ok_or(OUTSIDE)
}

fn count(count: usize, bits: u32) -> Float {
    Float::with_val(bits.max(usize::BITS), count)
}

fn measured<T: Real>(state: &State<T>, name: &str) -> Found<Float> {
    let (now, last) = (&state.now, state.last.as_ref().ok_or(NO_STEP));
    let singular = Undefined("the Hessian is singular at this precision");
    let no_bound = Undefined("it needs delta > 0 and a Hessian that is not singular");
    Ok(match name {
        "lambda" => now.lambda(Effort::Full).ok_or(NOT_FOUND)?.value,
        "lambda_before" => {
            last.and(state.lambda_before(Effort::Full).ok_or(NOT_FOUND))?
                .value
        }
        "Delta" => {
            last.and(state.big_delta(Effort::Full).ok_or(NOT_FOUND))?
                .value
        }
        "step_norm" => state.step_norm().ok_or(NO_STEP)?,
        "model_gap" => last?.gap.clone(),
        "inner" => count(last?.iterations, now.t.prec()),
        "fista_bound" => last.and(state.fista_bound().ok_or(no_bound))?.to_float(),
        "condition" => inside(state).and(now.condition().ok_or(singular))?,
        "rounding" => now.rounding().clone(),
        _ => constant(&now.algorithm, name)?,
    })
}

fn constant<T: Real>(algorithm: &Algorithm1<T>, name: &str) -> Found<Float> {
    let (schedule, kappa) = (&algorithm.schedule, &algorithm.start.kappa);
    let Schedule {
        parameters, nu, m, ..
    } = schedule;
    let beta = &parameters.beta;
    Ok(match name {
        "sigma" | "psi" if schedule.method == Method::Long => {
            Err(Undefined("`long` adapts its steps"))?
        }
        "beta" => beta.clone(),
        "q" => parameters.q.clone(),
        "delta" => parameters.delta.clone(),
        "c_beta" => parameters.c_beta.clone(),
        "model_gap_bound" => parameters.model_gap(),
        "sigma" => schedule.sigma.clone(),
        "psi" => schedule.psi.clone(),
        "g0" => plain_distance(&parameters.q, m),
        "g1" => plain_distance(beta, m),
        "nu" => nu.clone(),
        "n" => start::n_nu(nu),
        "a0" => start::a0(beta, nu),
        "kappa" => kappa.clone(),
        "kappa_bound" => start::kappa_bound(beta, nu),
        "c0" => algorithm.c0.clone(),
        "t0" => schedule.t0.clone(),
        "t0_bound" if *kappa < start::kappa_bound(beta, nu) => {
            start::t0_bound(beta, nu, kappa, &algorithm.c0)
        }
        "t0_bound" => Err(Undefined("no t0 is safe while kappa is above its bound"))?,
        "eta" => algorithm.eta.clone(),
        "m" => m.clone(),
        "m0" => algorithm.m0.clone(),
        _ => Err(UNKNOWN)?,
    })
}
