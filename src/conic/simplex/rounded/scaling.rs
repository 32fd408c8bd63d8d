//! Powers of two that bring a program's numbers near 1, so that tolerances mean the same everywhere.

use rug::Rational;

use super::basis::Data;
use crate::conic::simplex::program::{Place, Program};
use crate::problem::Sparse;

/// The passes of geometric scaling.
const PASSES: usize = 4;
/// A bound further than this is left out, and no cost is larger.
const FAR: f64 = 1e15;
/// Refinement magnifies the largest error to two to this power.
const MAGNIFIED: i64 = -10;

/// The number `mantissa 2^exponent`, which may lie beyond the range of `f64`.
#[derive(Clone, Copy)]
struct Wide {
    mantissa: f64,
    exponent: i64,
}

impl Wide {
    fn new(value: &Rational) -> Self {
        let ((above, up), (below, down)) = (value.numer().to_f64_exp(), value.denom().to_f64_exp());
        Self {
            mantissa: above / below,
            exponent: i64::from(up) - i64::from(down),
        }
    }

    /// log2 of the size, to within a tenth.
    fn log2(self) -> f64 {
        let size = self.mantissa.abs();
        self.exponent as f64 + (size - 1.0) / size.min(1.0)
    }

    /// This times `2^shift`, kept within a range in which products are finite.
    fn shifted(self, shift: i64) -> f64 {
        self.mantissa * power(self.exponent + shift)
    }
}

fn power(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-400, 400) + 1023) as u64) << 52)
}

/// The units of a program.
pub(super) struct Scaling {
    /// Variable k is measured in units of `2^(variables[k] + primal)`, and its cost in units of `2^(dual - variables[k])`.
    variables: Vec<i64>,
    primal: i64,
    dual: i64,
}

impl Scaling {
    /// The scaling, and the scaled rows.
    pub(super) fn new(program: &Program) -> (Self, Sparse<f64>) {
        let size = program.size();
        let wide = program.rows.map(|value| Wide::new(value));
        let variables = equilibrate(&wide.map(|value| value.log2()), size);
        let rows =
            wide.map_entries(|i, j, value| value.shifted(variables[j] - variables[size + i]));
        let bounds = (program.bounds.iter().zip(&variables)).flat_map(|(bounds, unit)| {
            [Place::Lower, Place::Upper].map(|place| exponent(bounds.at(place)?, -unit))
        });
        let costs = (program.conic.c.iter().zip(&variables)).map(|(c, unit)| exponent(c, *unit));
        let scaling = Self {
            primal: median(bounds.flatten().collect()),
            dual: median(costs.flatten().collect()),
            variables,
        };
        (scaling, rows)
    }

    /// The scaled value of variable k.
    pub(super) fn value(&self, k: usize, value: f64) -> f64 {
        value * power(-self.variables[k] - self.primal)
    }

    /// The scaled cost of variable k.
    pub(super) fn cost(&self, k: usize, cost: f64) -> f64 {
        cost * power(self.variables[k] - self.dual)
    }

    /// The scaled program with these costs, in the variables less `origin`. Missing entries are zero.
    pub(super) fn data(&self, program: &Program, costs: &[Rational], origin: &[Rational]) -> Data {
        let bounds = |place, sign: f64| {
            let bound = |(k, unit): (usize, &i64)| {
                let bound = program.bounds[k].at(place)?;
                let distance = match origin.get(k) {
                    Some(origin) => Wide::new(&Rational::from(bound - origin)),
                    None => Wide::new(bound),
                };
                Some(distance.shifted(-unit - self.primal)).filter(|bound| sign * bound < FAR)
            };
            let bounds = self.variables.iter().enumerate().map(bound);
            (bounds.map(|bound| bound.unwrap_or(sign * f64::INFINITY))).collect()
        };
        let cost = |(k, unit): (usize, &i64)| {
            let cost = costs.get(k).map(|c| Wide::new(c).shifted(unit - self.dual));
            cost.unwrap_or_default().clamp(-FAR, FAR)
        };
        Data {
            costs: self.variables.iter().enumerate().map(cost).collect(),
            lower: bounds(Place::Lower, -1.0),
            upper: bounds(Place::Upper, 1.0),
        }
    }

    /// Changes the units so that the errors of a vertex are plain to see.
    pub(super) fn magnify(&mut self, program: &Program, values: &[Rational], reduced: &[Rational]) {
        let (mut primal, mut dual) = (None, None);
        for (k, (bounds, unit)) in program.bounds.iter().zip(&self.variables).enumerate() {
            if let Some(bound) = bounds.violated(&values[k]).and_then(|side| bounds.at(side)) {
                primal = primal.max(exponent(&Rational::from(bound - &values[k]), -unit));
            }
            if bounds.can_improve(&values[k], &reduced[k]) {
                dual = dual.max(exponent(&reduced[k], *unit));
            }
        }
        self.primal = primal.map_or(self.primal, |error| error - MAGNIFIED);
        self.dual = dual.map_or(self.dual, |error| error - MAGNIFIED);
    }
}

/// Roughly log2 of the size of `value 2^shift`, unless that is zero.
fn exponent(value: &Rational, shift: i64) -> Option<i64> {
    (!value.is_zero()).then(|| Wide::new(value).exponent + shift)
}

fn median(mut exponents: Vec<i64>) -> i64 {
    match exponents.len() {
        0 => 0,
        len => *exponents.select_nth_unstable((len - 1) / 2).1,
    }
}

/// The units of the columns and then of the rows, from the logarithms of the entries. In turn the rows and the columns
/// get extremes whose product is 1. At last each column's largest entry is brought to 1, and then each row's.
fn equilibrate(rows: &Sparse<f64>, size: usize) -> Vec<i64> {
    let columns = rows.transposed(size, |log| *log);
    let units = |lines: &Sparse<f64>, across: &[f64], middle: fn(f64, f64) -> f64| {
        let unit = |line: &[(usize, f64)]| {
            let logs = line.iter().map(|(k, log)| log - across[*k]);
            let ends = (logs.map(|log| (log, log))).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
            ends.map_or(0.0, |(least, most)| middle(least, most))
        };
        lines.iter().map(unit).collect::<Vec<f64>>()
    };
    let (mut of_rows, mut of_columns) = (Vec::new(), vec![0.0; size]);
    for _ in 0..PASSES {
        of_rows = units(rows, &of_columns, f64::midpoint);
        of_columns = units(&columns, &of_rows, f64::midpoint);
    }
    of_columns = units(&columns, &of_rows, |_, most| most.round());
    of_rows = units(rows, &of_columns, |_, most| most.round());
    let units = of_columns.into_iter().map(|unit| -unit).chain(of_rows);
    units.map(|unit| unit as i64).collect()
}
