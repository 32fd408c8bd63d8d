//! Each fast kernel against its plain twin.

use quickcheck::{Arbitrary, Gen, QuickCheck};
use rug::{Float, Rational};

use super::{Cholesky, Kernels, Matrix, Op, Real, identity, is_definite, plain, vector, wide};

fn holds(cases: u64, property: fn(u64) -> bool) {
    let seeded = Gen::from_size_and_seed(100, 1603);
    QuickCheck::new()
        .rng(seeded)
        .tests(cases)
        .quickcheck(property);
}

/// A source of sizes and matrices.
struct Draw(Gen);

impl Draw {
    fn new(seed: u64) -> Self {
        Self(Gen::from_size_and_seed(100, seed))
    }

    fn below(&mut self, limit: usize) -> usize {
        (u64::arbitrary(&mut self.0) % 1_000_003) as usize % limit
    }

    fn pick<V: Copy>(&mut self, values: &[V]) -> V {
        values[self.below(values.len())]
    }

    fn bits(&mut self) -> u32 {
        self.pick(&[24, 64, 100, 128, 256, 333, 1100])
    }

    /// Entries that fill their significands, some of them zero, with exponents spread over `spread`.
    fn matrix<T: Real>(
        &mut self,
        rows: usize,
        columns: usize,
        spread: usize,
        bits: u32,
    ) -> Matrix<T> {
        let zero_share = self.pick(&[0, 0, 5, 9]);
        Matrix::from_fn(rows, columns, |_, _| {
            let size = (T::from_f64(self.below(1000) as f64 + 0.1, bits) / 1009.0).sqrt();
            let sign = if self.below(10) < zero_share {
                0.0
            } else {
                self.pick(&[-1.0, 1.0])
            };
            (size * sign).scale(-(self.below(spread + 1) as i32))
        })
    }

    /// `D (I + B B') D`, for a badly scaled diagonal D.
    fn definite<T: Real>(&mut self, n: usize, bits: u32) -> Matrix<T> {
        let b = self.matrix::<T>(n, n, 3, bits);
        let a = plain::product(&b, Op::Plain, &b, Op::Transposed);
        let spread = self.pick(&[1, 200]);
        let d: Vec<i32> = (0..n).map(|_| self.below(spread) as i32).collect();
        Matrix::from_fn(n, n, |i, j| {
            (a[(i, j)].clone() + f64::from(i == j)).scale(d[i] + d[j])
        })
    }
}

/// Whether `c = op_a(a) op_b(b)` to within `ulps` last places of each entry of `|a| |b|`.
fn is_product<T: Real>(
    c: &Matrix<T>,
    (a, op_a): (&Matrix<T>, Op),
    (b, op_b): (&Matrix<T>, Op),
    ulps: usize,
) -> bool {
    let bits = plain::bits(a);
    let [a, b] = [a, b].map(|m| m.map(|v| v.convert::<Float>(bits + 64)));
    let exact = plain::product(&a, op_a, &b, op_b);
    let sizes = plain::product(&a.map(Float::abs), op_a, &b.map(Float::abs), op_b);
    let close = |((c, exact), size): ((&T, &Float), &Float)| {
        (exact.clone() - c.to_float()).abs() <= (size.clone() * ulps as f64) >> bits
    };
    c.shape() == exact.shape() && c.iter().zip(exact.iter()).zip(sizes.iter()).all(close)
}

fn product_is_right<T: Real>(seed: u64) -> bool {
    let mut draw = Draw::new(seed);
    let (bits, spread) = (draw.bits(), draw.pick(&[0, 0, 30, 99, 400]));
    let [rows, inner, columns] = [60, 70, 80].map(|most| 1 + draw.below(most));
    let mut operand = |rows, columns| match draw.pick(&[Op::Plain, Op::Transposed]) {
        Op::Plain => (draw.matrix::<T>(rows, columns, spread, bits), Op::Plain),
        op => (draw.matrix::<T>(columns, rows, spread, bits), op),
    };
    let ((a, op_a), (b, op_b)) = (operand(rows, inner), operand(inner, columns));
    let flipped = if op_b == Op::Plain {
        Op::Transposed
    } else {
        Op::Plain
    };
    let gram = T::symmetric_product(&b, flipped, &b, op_b);
    is_product(
        &T::product(&a, op_a, &b, op_b),
        (&a, op_a),
        (&b, op_b),
        inner + 8,
    ) && is_product(&gram, (&b, flipped), (&b, op_b), inner + 8)
}

fn factors_are_right<T: Real>(seed: u64) -> bool {
    let mut draw = Draw::new(seed);
    let (n, bits) = (1 + draw.below(90), draw.bits());
    let mut a = draw.definite::<T>(n, bits);
    let cholesky = Cholesky::new(&a).unwrap();
    let (lower, ulps) = (&cholesky.lower, 4 * n + 16);
    let columns = 1 + draw.below(20);
    let b = draw.matrix::<T>(n, columns, 99, bits);
    let solves = [Op::Plain, Op::Transposed].into_iter().all(|op| {
        let mut x = b.clone();
        T::solve_triangular(lower, op, &mut x);
        is_product(&b, (lower, op), (&x, Op::Plain), ulps)
    });
    let one = identity(n, bits);
    let inverts = is_product(
        &one,
        (&a, Op::Plain),
        (&cholesky.inverse(), Op::Plain),
        1 << 16,
    );
    let factors = is_product(&a, (lower, Op::Plain), (lower, Op::Transposed), ulps);
    let spoiled = draw.below(n);
    a[(spoiled, spoiled)] *= draw.pick(&[-1.0, f64::NAN, f64::INFINITY]);
    solves && inverts && factors && T::cholesky(&a).is_none() && plain::cholesky(&a).is_none()
}

fn spectrum_is_right<T: Real>(seed: u64) -> bool {
    let mut draw = Draw::new(seed);
    let (n, bits) = (1 + draw.below(14), draw.bits());
    // Often of low rank, so with a repeated eigenvalue.
    let (rank, spread, scale) = (
        1 + draw.below(n),
        draw.pick(&[0, 60]),
        draw.pick(&[-300, 0, 300]),
    );
    let b = draw.matrix::<T>(n, rank, spread, bits);
    let a = plain::product(&b, Op::Plain, &b, Op::Transposed).map(|v| (v - 0.25).scale(scale));
    let (fast, twin) = (T::eigen(&a).unwrap(), plain::eigen(&a).unwrap());
    let close = |x: &[T], y: &[T], scale| {
        let error = vector::max_abs(&vector::difference(x, y), bits);
        error <= error.epsilon().scale(scale) * (64 * n * n) as f64
    };
    let q = &fast.vectors;
    let stretched = Matrix::from_fn(n, n, |i, j| q[(i, j)].clone() * &fast.values[j]);
    close(&fast.values, &twin.values, scale)
        && close(&T::eigenvalues(&a).unwrap(), &twin.values, scale)
        && close(
            plain::product(&a, Op::Plain, q, Op::Plain).as_slice(),
            stretched.as_slice(),
            scale,
        )
        && close(
            plain::product(q, Op::Transposed, q, Op::Plain).as_slice(),
            identity(n, bits).as_slice(),
            0,
        )
}

#[test]
fn products_match_the_plain_one_entry_by_entry() {
    holds(20, product_is_right::<f64>);
    holds(50, product_is_right::<Float>);
}

/// Entries whose bits are nearly all ones fill every slice, and so bring the sums to their limit.
#[test]
fn large_products_are_right_with_full_slices() {
    let mut draw = Draw::new(1603);
    for (bits, inner, signs) in [(128, 64, [1, 1]), (256, 73, [1, 1]), (333, 120, [1, -1])] {
        let [a, b] = [45, 70].map(|columns| {
            Matrix::from_fn(inner, columns, |_, _| {
                let hole = Float::with_val(bits, 1) >> (1 + draw.below(bits as usize));
                (1u8 - hole) * draw.pick(&signs)
            })
        });
        let (left, right) = ((&a, Op::Transposed), (&b, Op::Plain));
        let product = Float::product(left.0, left.1, right.0, right.1);
        assert!(is_product(&product, left, right, inner + 8), "{bits}");
    }
}

#[test]
fn factorisations_are_backward_stable() {
    holds(20, factors_are_right::<f64>);
    holds(20, factors_are_right::<Float>);
}

/// The last pivot of a leading block is moved to just above zero, or to just below it.
fn definiteness_is_right(seed: u64) -> bool {
    let mut draw = Draw::new(seed);
    let n = 1 + draw.below(170);
    let mut a = draw.definite::<f64>(n, 53);
    let (lower, any) = (plain::cholesky(&a).unwrap(), draw.below(n));
    let k = draw.pick(&[any, n - 1]);
    a[(k, k)] -= lower[(k, k)].powi(2) * draw.pick(&[0.0, 0.999, 1.001, f64::NAN]);
    plain::cholesky(&a).is_some() == is_definite(a)
}

#[test]
fn definiteness_matches_the_plain_factorisation() {
    holds(60, definiteness_is_right);
}

#[test]
fn a_factorisation_that_can_be_halted_is_the_same() {
    let a = Draw::new(1).definite::<f64>(600, 53);
    approx::assert_relative_eq!(
        f64::cholesky_until(&a, &|| false).unwrap(),
        f64::cholesky(&a).unwrap(),
        epsilon = 1e-9
    );
    assert!(f64::cholesky_until(&a, &|| true).is_none());
}

#[test]
fn eigensolvers_match_jacobi() {
    holds(60, spectrum_is_right::<f64>);
    holds(40, spectrum_is_right::<Float>);
}

#[test]
fn a_product_keeps_what_is_not_finite() {
    let mut a = Draw::new(1).matrix::<Float>(20, 20, 0, 128);
    a[(3, 4)] *= f64::NAN;
    let c = Float::product(&a, Op::Plain, &identity(20, 128), Op::Plain);
    assert!(c[(3, 0)].is_nan() && c[(2, 0)] == a[(2, 0)]);
    assert!(Float::eigen(&a).is_none());
}

/// Against exact rationals. Significands of ones, and terms that cancel, make the carries and the long shifts.
fn fused_sum_is_right(seed: u64) -> bool {
    let mut draw = Draw::new(seed);
    let (bits, spread) = (
        draw.pick(&[2, 53, 64, 65, 127, 128, 192, 256, 333, 384, 448, 512]),
        draw.pick(&[0, 2, 70, 700]),
    );
    let count = 1 + draw.below(6);
    let mut numbers = draw.matrix::<Float>(2 * count + 1, 1, spread, bits);
    for number in numbers.iter_mut() {
        match draw.below(6) {
            0 => number.next_down(),
            1 => *number = number.like(draw.pick(&[1.0, -1.0])),
            2 => *number = number.like(1.0) - number.epsilon() / 2u8,
            _ => {}
        }
        // The least positive number, which `next_down` makes of zero, has no exact form worth making.
        if number.get_exp().is_some_and(|exponent| exponent < -10_000) {
            *number = number.like(0.0);
        }
    }
    let (a, b) = numbers.as_slice()[1..].split_at(count);
    let mut sum = draw.pick(&[&numbers[0], &-(a[0].clone() * &b[0])]).clone();
    let exact = |value: &Float| value.to_rational().unwrap();
    let terms: Vec<_> = (a.iter().zip(b).map(|(a, b)| exact(a) * exact(b)))
        .chain([exact(&sum)])
        .collect();
    let total: Rational = terms.iter().sum();
    let largest = terms.into_iter().map(Rational::abs).max().unwrap();
    Float::add_dot(&mut sum, a, b);
    let is_valid = Float::with_val(bits, exact(&sum)) == sum;
    is_valid && (exact(&sum) - &total).abs() <= (total.abs() + (largest >> 54u32)) >> bits
}

#[test]
fn fused_sums_are_rounded_once() {
    holds(20_000, fused_sum_is_right);
}

#[test]
fn sums_that_are_not_fused_keep_their_meaning() {
    let number = |bits, value: f64| Float::with_val(bits, value);
    let sum = |a: Float, b: Float| vector::dot(&[number(128, 1.0), a], &[number(128, 1.0), b], 128);
    assert_eq!(sum(number(53, 3.0), number(999, 2.0)), 7);
    assert_eq!(
        sum(
            number(128, 1.0) << 500_000_000,
            number(128, 1.0) >> 499_999_999
        ),
        3
    );
    assert!(sum(number(128, f64::INFINITY), number(128, 0.0)).is_nan());
    assert_eq!(
        sum(number(128, f64::INFINITY), number(128, -1.0)),
        f64::NEG_INFINITY
    );
}

fn wide_passes_are_right(seed: u64) -> bool {
    let mut draw = Draw::new(seed);
    let (rows, n, spread) = (1 + draw.below(30), 1 + draw.below(40), draw.pick(&[0, 99]));
    let [v, c] = [rows, n].map(|rows| draw.matrix::<f64>(rows, n, spread, 53));
    let nonzero = |j: usize| {
        (0..n)
            .map(|i| [i as u32, (j * n + i) as u32])
            .filter(|entry| c[entry[1] as usize] != 0.0)
            .collect()
    };
    let sparse: Vec<Vec<_>> = (0..n).map(nonzero).collect();
    let [a, b, mut x] = [(); 3].map(|()| draw.matrix::<f64>(rows * n, 1, spread, 53));
    let is_dot = |sum| {
        is_product(
            &Matrix::repeat(1, 1, sum),
            (&a, Op::Transposed),
            (&b, Op::Plain),
            rows * n,
        )
    };
    let expected = &x + &a * 3.0 - &b;
    wide::add_scaled(x.as_mut_slice(), 3.0, a.as_slice());
    wide::update(x.as_mut_slice(), [b.as_slice()], |x, [b]| x - b);
    let mut product = v.clone();
    wide::sparse_product(product.as_mut_slice(), &v, &sparse, c.as_slice());
    is_product(&product, (&v, Op::Plain), (&c, Op::Plain), n)
        && is_dot(wide::dot(a.as_slice(), b.as_slice()))
        && is_dot(wide::sum(a.component_mul(&b).as_slice()))
        && x == expected
}

#[test]
fn wide_passes_match_the_plain_sums() {
    holds(200, wide_passes_are_right);
}

#[test]
fn a_fraction_rounds_to_the_double_that_mpfr_gives() {
    holds(2000, |seed| {
        let mut draw = Draw::new(seed);
        let mut part = || i64::arbitrary(&mut draw.0) >> draw.pick(&[0, 9, 10, 11, 30, 60]);
        let value = Rational::from((part(), part() | 1));
        f64::from_rational(&value, 0) == Float::with_val(53, &value).to_f64()
    });
}
