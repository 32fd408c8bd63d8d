//! The numbers that a program can give.

use rug::Rational;

use crate::format::text::counted;

/// A result whose fault is a cause with no place.
pub(super) type Checked<T> = Result<T, String>;

/// A number with an exact value. A float means its exact binary value, so `0.1` is not quite 1/10.
pub trait Number {
    /// The value; or, as the error, the infinity or NaN that this is.
    fn exact(&self) -> Result<Rational, f64>;
}

impl Number for f64 {
    fn exact(&self) -> Result<Rational, f64> {
        Rational::from_f64(*self).ok_or(*self)
    }
}

impl Number for f32 {
    fn exact(&self) -> Result<Rational, f64> {
        f64::from(*self).exact()
    }
}

impl<T: Number> Number for &T {
    fn exact(&self) -> Result<Rational, f64> {
        T::exact(self)
    }
}

macro_rules! always_finite {
    ($($number:ty),*) => {$(
        impl Number for $number {
            fn exact(&self) -> Result<Rational, f64> {
                Ok(Rational::from(self.to_owned()))
            }
        }
    )*};
}
always_finite!(i32, i64, u32, u64, usize, Rational);

/// The value of the number with this name.
pub(super) fn scalar(name: &str, number: impl Number) -> Checked<Rational> {
    number.exact().map_err(|value| not_finite(name, value))
}

/// The values of the vector with this name.
pub(super) fn vector(name: &str, numbers: &[impl Number]) -> Checked<Vec<Rational>> {
    let fault = |i, value| not_finite(&format!("{name}[{i}]"), value);
    let numbers = numbers.iter().enumerate();
    numbers
        .map(|(i, number)| number.exact().map_err(|value| fault(i, value)))
        .collect()
}

/// The values of a vector of limits, in which the infinity `absent` stands for no limit.
pub(super) fn limits(
    name: &str,
    numbers: &[impl Number],
    absent: f64,
) -> Checked<Vec<Option<Rational>>> {
    let limit = |i, number: &dyn Number| match number.exact() {
        Ok(value) => Ok(Some(value)),
        Err(value) if value == absent => Ok(None),
        Err(value) => Err(format!(
            "{name}[{i}] is {value}; it must be finite, or {absent} for no limit"
        )),
    };
    let numbers = numbers.iter().enumerate();
    numbers.map(|(i, number)| limit(i, number)).collect()
}

pub(super) fn not_finite(name: &str, value: f64) -> String {
    format!("{name} is {value}; only finite numbers can stand here")
}

/// Refuses a vector that does not have one entry for each of `count` things.
pub(super) fn check_entries(name: &str, found: usize, count: usize, thing: &str) -> Checked<()> {
    match found == count {
        true => Ok(()),
        false => Err(format!(
            "{name} has {}, for {}",
            counted(found, "entry"),
            counted(count, thing)
        )),
    }
}
