//! Problems for quickcheck.

use std::fmt;
use std::ops::Deref;

use quickcheck::{Arbitrary, Gen};

use super::family::Family;
use super::generator::Generator;
use super::shrink::{native_format, neighbours};
use crate::problem::Problem;

fn generated(source: &mut Gen, families: &[Family]) -> Problem {
    let default = Generator::default();
    let generator = Generator {
        seed: u64::arbitrary(source),
        families: families.into(),
        size: source.size().isqrt().clamp(2, 4 * default.size),
        ..default
    };
    generator
        .problem(u64::arbitrary(source))
        .expect("the settings are in range")
        .problem
}

/// A problem of any default family, at the default dials, with at most `sqrt(Gen::size)` variables. It shrinks to fewer variables
/// and constraints and to shorter numbers, which need not keep its status.
impl Arbitrary for Problem {
    fn arbitrary(source: &mut Gen) -> Self {
        generated(source, Family::DEFAULT)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(neighbours(self.clone()))
    }
}

macro_rules! arbitrary_family {
    ($($name:ident),*) => {$(
        #[doc = concat!("An [`Arbitrary`] problem of [`Family::", stringify!($name), "`]. `Debug` shows it as a file.")]
        #[derive(Clone)]
        pub struct $name(pub Problem);

        impl Arbitrary for $name {
            fn arbitrary(source: &mut Gen) -> Self {
                Self(generated(source, &[Family::$name]))
            }

            fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
                Box::new(self.0.shrink().map(Self))
            }
        }

        impl Deref for $name {
            type Target = Problem;

            fn deref(&self) -> &Problem {
                &self.0
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                show(&self.0, formatter)
            }
        }
    )*};
}

arbitrary_family!(
    Lp, Qp, Socp, Sdp, MaxCut, Composite, Power, Squares, Weak, Gap
);

fn show(problem: &Problem, formatter: &mut fmt::Formatter) -> fmt::Result {
    match problem.write(native_format(problem)) {
        Ok(written) => formatter.write_str(&written.text),
        Err(_) => fmt::Debug::fmt(problem, formatter),
    }
}
