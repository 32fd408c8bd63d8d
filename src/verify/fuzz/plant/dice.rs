//! The dials of one problem, and the random numbers that follow them.

use std::ops::RangeInclusive;

use rug::Rational;

use crate::format::Format;
use crate::format::text::power_of_ten;
use crate::random::Random;
use crate::verify::fuzz::family::Family;
use crate::verify::fuzz::generator::Generator;

/// The status that a problem is built to have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Optimal,
    Infeasible,
    Unbounded,
}

pub(super) struct Dice {
    random: Random,
    pub(super) size: usize,
    pub(super) aim: Aim,
    pub(super) conditioning: i32,
    pub(super) scaling: i32,
    pub(super) thinness: i32,
    pub(super) degenerate: bool,
    /// Whether to do without equalities, a constant and maximisation.
    pub(super) bare: bool,
}

impl Dice {
    pub(super) fn new(generator: &Generator, family: Family, index: u64) -> Self {
        let mut random =
            Random::new(Random::new(Random::new(generator.seed).bits() ^ index).bits());
        let mut level = |limit: u32| {
            let level = random.range(1..=limit.max(1).into()) as i32;
            if random.range(0..=2) == 0 && limit > 0 {
                level
            } else {
                0
            }
        };
        let [conditioning, scaling, thinness] = [
            generator.conditioning,
            generator.scaling,
            generator.thinness,
        ]
        .map(&mut level);
        let graph = family == Family::MaxCut;
        let aim = match random.range(0..=99) as u32 {
            _ if matches!(family, Family::MaxCut | Family::Weak | Family::Gap) => Aim::Optimal,
            roll if roll < generator.infeasible => Aim::Infeasible,
            roll if roll < generator.infeasible + generator.unbounded => Aim::Unbounded,
            _ => Aim::Optimal,
        };
        Self {
            size: random.range(2..=generator.size as i64) as usize,
            aim,
            conditioning,
            scaling,
            thinness: if graph || family == Family::Matrix {
                0
            } else {
                thinness
            },
            degenerate: random.range(0..=99) < i64::from(generator.degeneracy),
            bare: matches!(generator.format, Format::Sdpa | Format::SdpaDense),
            random,
        }
    }

    pub(super) fn describe(&self) -> String {
        let levels = [
            ("conditioning", self.conditioning),
            ("scaling", self.scaling),
            ("thinness", self.thinness),
        ];
        let flags = [
            ("degenerate", self.degenerate),
            ("infeasible", self.aim == Aim::Infeasible),
            ("unbounded", self.aim == Aim::Unbounded),
        ];
        let levels = levels
            .iter()
            .filter(|(_, level)| *level > 0)
            .map(|(name, level)| format!("{name} {level}"));
        let flags = flags
            .iter()
            .filter(|(_, on)| *on)
            .map(|(name, _)| name.to_string());
        let on: Vec<_> = levels.chain(flags).collect();
        if on.is_empty() {
            "plain".into()
        } else {
            on.join(", ")
        }
    }

    pub(super) fn count(&mut self, range: RangeInclusive<usize>) -> usize {
        self.random
            .range(*range.start() as i64..=*range.end() as i64) as usize
    }

    pub(super) fn one_in(&mut self, times: usize) -> bool {
        self.count(1..=times) == 1
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.count(0..=choices.len() - 1)]
    }

    /// A whole number up to `limit` in size.
    pub(super) fn whole(&mut self, limit: i64) -> Rational {
        self.random.range(-limit..=limit).into()
    }

    pub(super) fn wholes(&mut self, length: usize, limit: i64) -> Vec<Rational> {
        (0..length).map(|_| self.whole(limit)).collect()
    }

    /// A number above zero, which conditioning can make tiny.
    pub(super) fn positive(&mut self) -> Rational {
        let digits = if self.one_in(3) { self.conditioning } else { 0 };
        power_of_ten(-digits) * self.random.range(1..=5)
    }

    /// A slack or a multiplier: above zero, unless the problem is degenerate.
    pub(super) fn margin(&mut self) -> Rational {
        if self.degenerate && self.one_in(3) {
            Rational::new()
        } else {
            self.positive()
        }
    }

    /// A power of ten within the scaling dial.
    pub(super) fn scale(&mut self) -> Rational {
        let limit = i64::from(self.scaling);
        power_of_ten(self.random.range(-limit..=limit) as i32)
    }

    /// A vector with a whole norm above zero, and that norm.
    pub(super) fn pythagorean(&mut self, length: usize) -> (Vec<Rational>, Rational) {
        let (mut vector, t) = (self.wholes(length - 1, 2), self.random.range(1..=2));
        let square: Rational = vector.iter().map(|entry| entry.clone().square()).sum();
        vector.iter_mut().for_each(|entry| *entry *= 2 * t);
        vector.push(square.clone() - t * t);
        (vector, square + t * t)
    }

    /// Orthogonal vectors of one norm, which is given too: the columns of a multiple of a reflection.
    pub(super) fn basis(&mut self, size: usize) -> (Vec<Vec<Rational>>, Rational) {
        let mut normal = self.wholes(size, 1);
        normal[0] = self.random.range(1..=2).into();
        let norm: Rational = normal.iter().map(|entry| entry.clone().square()).sum();
        let entry = |i: usize, j: usize| {
            norm.clone() * u32::from(i == j) - normal[i].clone() * &normal[j] * 2
        };
        let columns = (0..size).map(|j| (0..size).map(|i| entry(i, j)).collect());
        (columns.collect(), norm)
    }
}
