//! Sums of products of short MPFR floats, in one fixed-point accumulator with one rounding.
//!
//! MPFR normalises and rounds after each product and each sum, which at a few limbs costs more than the arithmetic.
//! Here every term is aligned with the largest and keeps one limb more than the result. So the error is half a last
//! place of the result, plus under `2^-59` of a last place of the largest term for each term.

use gmp_mpfr_sys::gmp::limb_t;
use gmp_mpfr_sys::mpfr::exp_t;
use rug::{Assign, Float};

/// The most bits for which this is faster than MPFR.
pub(super) const MOST_BITS: u32 = 512;
/// Exponents up to this size leave the result far inside MPFR's range. Zero, infinity and NaN have larger ones.
const MODERATE: u64 = 1 << 28;

/// Adds the products of the `terms` to `sum`, or subtracts them. Returns `false`, and changes nothing, unless every
/// number is finite, of moderate size, and has as many limbs as `sum`, which has at most [`MOST_BITS`].
#[inline(always)]
pub(super) fn accumulate<'a>(
    sum: &mut Float,
    terms: impl Iterator<Item = (&'a Float, &'a Float)> + Clone,
    subtract: bool,
) -> bool {
    match sum.prec().div_ceil(limb_t::BITS) {
        _ if limb_t::BITS != u64::BITS => false,
        1 => accumulate_in::<3>(sum, terms, subtract),
        2 => accumulate_in::<4>(sum, terms, subtract),
        3 => accumulate_in::<5>(sum, terms, subtract),
        4 => accumulate_in::<6>(sum, terms, subtract),
        5 => accumulate_in::<7>(sum, terms, subtract),
        6 => accumulate_in::<8>(sum, terms, subtract),
        7 => accumulate_in::<9>(sum, terms, subtract),
        8 => accumulate_in::<10>(sum, terms, subtract),
        _ => false,
    }
}

/// A finite nonzero number: `2^exponent` times the fraction whose limbs these are, the least significant first.
struct Parts<'a> {
    limbs: &'a [u64],
    exponent: i64,
    is_negative: bool,
}

/// `None` unless `value` is nonzero, of moderate size, and has this many limbs of 64 bits.
#[inline(always)]
fn parts(value: &Float, count: usize) -> Option<Parts<'_>> {
    // SAFETY: a `Float` is a valid `mpfr_t`, which stays unchanged while it is borrowed.
    let raw = unsafe { &*value.as_raw() };
    let exponent = i128::from(raw.exp) as i64;
    let fits = limb_t::BITS == u64::BITS && (raw.prec as usize).div_ceil(64) == count;
    (fits && exponent.unsigned_abs() < MODERATE).then(|| Parts {
        // SAFETY: a nonzero finite number has one initialised limb for each 64 bits of its precision.
        limbs: unsafe { std::slice::from_raw_parts(raw.d.as_ptr().cast(), count) },
        exponent,
        is_negative: raw.sign < 0,
    })
}

/// `W` is the number of limbs of each float, plus one guard limb below and one for carries above.
#[inline]
fn accumulate_in<'a, const W: usize>(
    sum: &mut Float,
    terms: impl Iterator<Item = (&'a Float, &'a Float)> + Clone,
    subtract: bool,
) -> bool {
    let both = |(a, b): (&'a Float, &'a Float)| parts(a, W - 2).zip(parts(b, W - 2));
    let mut top = i64::MIN;
    for (a, b) in terms.clone() {
        match both((a, b)) {
            Some((a, b)) => top = top.max(a.exponent + b.exponent),
            None if (a.is_zero() && b.is_finite()) || (b.is_zero() && a.is_finite()) => {}
            None => return false,
        }
    }
    if top == i64::MIN {
        return true;
    }
    let mut total = [0; W];
    if let Some(start) = parts(sum, W - 2) {
        let mut limbs = [0; W];
        limbs[1..W - 1].copy_from_slice(start.limbs);
        top = top.max(start.exponent);
        add_shifted(&mut total, limbs, top - start.exponent, start.is_negative);
    } else if !sum.is_zero() {
        return false;
    }
    for (a, b) in terms.filter_map(both) {
        let is_negative = a.is_negative ^ b.is_negative ^ subtract;
        let shift = top - a.exponent - b.exponent;
        add_shifted(
            &mut total,
            high_product(a.limbs, b.limbs),
            shift,
            is_negative,
        );
    }
    store(sum, total, top);
    true
}

/// The top `W - 1` limbs of the product of two numbers of `W - 2` limbs, less under W units; and a zero above them.
#[inline(always)]
fn high_product<const W: usize>(a: &[u64], b: &[u64]) -> [u64; W] {
    let (n, mut product) = (W - 2, [0; W]);
    for i in 0..n {
        // `a[i] b[j]` lands on limb `i + j + 1 - n`. Of the one below limb 0, only the high half is kept.
        let mut carry = match n.checked_sub(i + 2) {
            Some(j) => (u128::from(a[i]) * u128::from(b[j])) >> 64,
            None => 0,
        };
        for place in 0..=i {
            carry +=
                u128::from(a[i]) * u128::from(b[place + n - 1 - i]) + u128::from(product[place]);
            (product[place], carry) = (carry as u64, carry >> 64);
        }
        product[i + 1] = carry as u64;
    }
    product
}

/// Adds `term / 2^shift`, or its negative, to a number in two's complement. The top limb of `term` is zero.
#[inline(always)]
fn add_shifted<const W: usize>(
    total: &mut [u64; W],
    mut term: [u64; W],
    shift: i64,
    is_negative: bool,
) {
    for _ in 0..(shift as usize / 64).min(W) {
        term = std::array::from_fn(|k| if k + 1 < W { term[k + 1] } else { 0 });
    }
    let (flip, mut carry) = (
        u64::from(is_negative).wrapping_neg(),
        u128::from(is_negative),
    );
    for k in 0..W {
        let above = if k + 1 < W { term[k + 1] } else { 0 };
        let limb = ((u128::from(above) << 64 | u128::from(term[k])) >> (shift & 63)) as u64;
        carry += u128::from(total[k]) + u128::from(limb ^ flip);
        (total[k], carry) = (carry as u64, carry >> 64);
    }
}

/// Rounds `total`, whose top limb has the weight `2^top`, to the nearest value of `sum`.
#[inline(always)]
fn store<const W: usize>(sum: &mut Float, total: [u64; W], top: i64) {
    let is_negative = (total[W - 1] as i64) < 0;
    let (flip, mut carry) = (
        u64::from(is_negative).wrapping_neg(),
        u128::from(is_negative),
    );
    let mut size = total.map(|limb| {
        let next = carry + u128::from(limb ^ flip);
        carry = next >> 64;
        next as u64
    });
    if size == [0; W] {
        return sum.assign(0);
    }
    let raise = |size: [u64; W], by: bool| -> [u64; W] {
        std::array::from_fn(|k| {
            std::hint::select_unpredictable(by, if k > 0 { size[k - 1] } else { 0 }, size[k])
        })
    };
    let mut exponent = top + 64 * i64::from(size[W - 1] != 0);
    size = raise(size, size[W - 1] == 0);
    while size[W - 1] == 0 {
        (size, exponent) = (raise(size, true), exponent - 64);
    }
    let zeros = size[W - 1].leading_zeros();
    let limb = |k: usize| {
        ((u128::from(size[k]) << 64 | u128::from(size[k - 1])) << (zeros & 63) >> 64) as u64
    };
    let spare = sum.prec().wrapping_neg() % 64;
    // Half a last place is added, and what lies below the last place is dropped.
    let mut carry = (u128::from(limb(1)) + (1 << 63 << spare)) >> 64;
    let mut rounded = [0; W];
    for (k, entry) in rounded.iter_mut().enumerate().skip(2) {
        carry += u128::from(limb(k));
        (*entry, carry) = (carry as u64, carry >> 64);
    }
    rounded[2] &= u64::MAX << spare;
    rounded[W - 1] |= 1 << 63;
    // SAFETY: `sum` owns `W - 2` limbs of 64 bits. They get a significand whose top bit is set and whose bits beyond
    // the precision are clear, and the exponent is within MPFR's range.
    unsafe {
        let raw = &mut *sum.as_raw_mut();
        std::ptr::copy_nonoverlapping(rounded[2..].as_ptr(), raw.d.as_ptr().cast(), W - 2);
        raw.exp = (exponent - i64::from(zeros) + carry as i64) as exp_t;
        raw.sign = if is_negative { -1 } else { 1 };
    }
}
