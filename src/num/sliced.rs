//! The multiprecision product, as exact `f64` products of short slices (Ozaki's scheme).
//!
//! Each row of an operand is put in fixed point and cut into slices of about 20 bits, so short that sums of their
//! products are exact in `f64`. faer multiplies the slices, on whatever vector units it finds at run time. The result
//! does not depend on the order of those sums, and so neither on the processor nor on the number of threads.
//!
//! Fixed point loses digits where an entry of `|A| |B|` is small beside its row and column. One more `f64` product
//! measures that loss for every entry. Further slices cover it where they pay, and the other entries are summed term
//! by term. So each entry is within `2^(3 - bits) (|A| |B|)_ij`, however the operands are scaled.

use std::ops::Range;

use gmp_mpfr_sys::gmp::limb_t;
use rayon::prelude::*;
use rug::integer::Order;
use rug::ops::NegAssign;
use rug::{Float, Integer};

use super::blas::{columns, multiply_into};
use super::block::Block;
use super::fused;
use super::levels::{self, Slices};
use super::scratch::Scratch;

/// The fewest and the most columns of the result that are made at once.
const PANELS: [usize; 2] = [64, 256];
/// Magnitudes are kept above `2^-FAINT`, so that their products do not underflow.
const FAINT: i64 = 500;
/// Stands for the exponent of zero.
const NONE: i64 = i64::MIN / 4;

/// The entries of a product that are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    All,
    /// Those on and below the diagonal; the others may hold anything.
    Lower,
}

/// The entries of `a b`, column by column.
pub(super) fn product(a: Block, b: Block, wanted: Wanted, bits: u32) -> Vec<Float> {
    let b = b.transposed();
    let Some(plan) = Plan::new(a, b, wanted, bits) else {
        let places = (0..b.rows).flat_map(|j| (0..a.rows).map(move |i| (i, j)));
        let entry = |(i, j)| match wanted {
            Wanted::Lower if i < j => Float::new(bits),
            _ => a.row_dot(i, &b, j, bits),
        };
        return places.map(entry).collect();
    };
    let threads = match b.rows > PANELS[0] && a.rows * a.columns >= PANELS[0].pow(2) {
        true => rayon::current_num_threads(),
        false => 1,
    };
    let breadth = match wanted {
        Wanted::All => b.rows.div_ceil(threads).clamp(PANELS[0], PANELS[1]),
        Wanted::Lower => PANELS[0],
    };
    let panel = |first: usize| plan.panel(first..b.rows.min(first + breadth));
    if threads > 1 {
        let firsts = (0..b.rows).into_par_iter().step_by(breadth);
        firsts.flat_map_iter(panel).collect()
    } else if b.rows <= breadth {
        panel(0)
    } else {
        (0..b.rows).step_by(breadth).flat_map(panel).collect()
    }
}

/// An operand in fixed point: entry `(i, k)` is `2^(row_scales[i] + column_scales[k])` times a number below 1.
struct Scaled<'a> {
    block: Block<'a>,
    row_scales: Vec<i64>,
    /// For each entry, row by row, the number of zero bits between the point and its leading bit.
    gaps: Vec<i64>,
}

impl<'a> Scaled<'a> {
    fn new(block: Block<'a>, mut exponents: Vec<i64>, column_scales: &[i64]) -> Self {
        let rescale = |row: &mut [i64]| {
            let mut top = NONE;
            for (exponent, scale) in row.iter_mut().zip(column_scales) {
                *exponent -= scale;
                top = top.max(*exponent);
            }
            let top = if top < NONE / 2 { 0 } else { top };
            row.iter_mut().for_each(|e| *e = top - *e);
            top
        };
        Self {
            block,
            row_scales: exponents.chunks_mut(block.columns).map(rescale).collect(),
            gaps: exponents,
        }
    }

    /// For each entry, row by row, a lower bound on its scaled size; but at least `2^-FAINT`, unless it is zero.
    fn magnitudes(&self) -> Vec<f64> {
        let magnitude = |&gap: &i64| match gap > -NONE / 2 {
            true => 0.0,
            false => f64::from_bits(((1022 - gap.min(FAINT - 1)) as u64) << 52),
        };
        self.gaps.iter().map(magnitude).collect()
    }

    /// The first `count` slices of every entry, and how many of them are not all zero. Each row's slices lie side by
    /// side, the most significant first or, if `reversed`, last.
    fn slices(&self, width: u32, count: usize, reversed: bool) -> (Scratch, usize) {
        let inner = self.block.columns;
        let (mut slices, mut used) = (Scratch::new(self.gaps.len() * count), 0);
        // One row in fixed point: the first word of every entry, then the second, and so on.
        let mut words = vec![0; inner * ((count * width as usize).div_ceil(64) + 1)];
        let mut signs = vec![0.0; inner];
        for (i, row) in slices.chunks_mut(inner * count).enumerate() {
            words.fill(0);
            for (k, sign) in signs.iter_mut().enumerate() {
                let entry = self.block.at(i, k);
                *sign = if entry.is_sign_negative() { -1.0 } else { 1.0 };
                align(entry, self.gaps[i * inner + k], &mut words[k..], inner);
            }
            for place in 0..count {
                let slice =
                    &mut row[inner * if reversed { count - 1 - place } else { place }..][..inner];
                let (word, offset) = (place * width as usize / 64, place as u32 * width % 64);
                let (high, low) = words[word * inner..].split_at(inner);
                let mut any = 0;
                for (((digit, high), low), sign) in slice.iter_mut().zip(high).zip(low).zip(&signs)
                {
                    let bits = (high << offset | low >> 1 >> (63 - offset)) >> (64 - width);
                    *digit = sign * f64::from(bits as i32);
                    any |= bits;
                }
                used = if any == 0 { used } else { used.max(place + 1) };
            }
        }
        (slices, used)
    }
}

/// Writes a significand that stands `gap` bits after the point into every `stride`-th of `words`, which are zero.
#[inline]
fn align(entry: &Float, gap: i64, words: &mut [u64], stride: usize) {
    let Some(significand) = entry.get_significand() else {
        return;
    };
    let mut position = gap.min(i64::from(i32::MAX)) as usize;
    for &limb in significand.as_limbs().iter().rev() {
        let (place, both) = (
            (position / 64).saturating_mul(stride),
            u128::from(limb) << (128 - limb_t::BITS) >> (position % 64),
        );
        if place >= words.len().saturating_sub(stride) {
            return;
        }
        words[place] |= (both >> 64) as u64;
        words[place + stride] = both as u64;
        position += limb_t::BITS as usize;
    }
}

/// The exponents of the entries, row by row, and the largest in each column; `None` unless all are finite.
fn exponents(block: Block) -> Option<(Vec<i64>, Vec<i64>)> {
    let mut all = Vec::with_capacity(block.rows * block.columns);
    let mut tops = vec![NONE; block.columns];
    for i in 0..block.rows {
        for (k, top) in tops.iter_mut().enumerate() {
            let entry = block.at(i, k);
            let exponent = match entry.get_exp() {
                Some(exponent) => i64::from(exponent),
                None if entry.is_zero() => NONE,
                None => return None,
            };
            *top = exponent.max(*top);
            all.push(exponent);
        }
    }
    Some((all, tops))
}

/// How many slices there are, and the bits in each.
#[derive(Clone, Copy)]
struct Slicing {
    count: usize,
    width: u32,
}

impl Slicing {
    /// The widest slices whose sums of products, `count * inner` at most, stay below 2^53.
    fn new(count: usize, inner: usize) -> Self {
        let terms = (count * inner).next_power_of_two().ilog2();
        let width = f64::MANTISSA_DIGITS.saturating_sub(terms) / 2;
        Self { count, width }
    }

    /// The least entry of the scaled `|A| |B|` that comes out right. Each term loses under `count + 3` last places.
    fn least_magnitude(self, inner: usize, bits: u32) -> f64 {
        let spare = self.count as f64 * f64::from(self.width) - f64::from(bits) + 2.0;
        (inner * (self.count + 3)) as f64 * (-spare.min(FAINT as f64 - 60.0)).exp2()
    }

    /// The cheapest slicing for these magnitudes, if any beats the plain sums. Costs are rough nanoseconds per term.
    fn choose(a: Block, b: Block, magnitudes: &[f64], bits: u32) -> Option<Self> {
        let inner = a.columns;
        let (mut best, mut least_cost) = (None, plain_cost(bits));
        for count in bits as usize / 26 + 1.. {
            let slicing = Self::new(count, inner);
            let cost = slicing.cost(a, b);
            if cost >= least_cost {
                break;
            }
            let least = slicing.least_magnitude(inner, bits);
            if least < inner as f64 {
                let missed = magnitudes.iter().filter(|&&m| 0.0 < m && m < least).count();
                let cost = cost + plain_cost(bits) * missed as f64 / magnitudes.len() as f64;
                if cost < least_cost {
                    (best, least_cost) = (Some(slicing), cost);
                }
            }
        }
        best
    }

    fn cost(self, a: Block, b: Block) -> f64 {
        let count = self.count as f64;
        let (reads, writes) = (
            1.0 / a.rows as f64 + 1.0 / b.rows as f64,
            1.0 / a.columns as f64,
        );
        let calls = count * writes / (a.rows * b.rows) as f64;
        count * count / 80.0
            + (18.0 + 0.7 * count) * reads
            + (30.0 + 2.0 * count) * writes
            + 150.0 * calls
    }
}

/// Rough nanoseconds for one term of a plain sum.
fn plain_cost(bits: u32) -> f64 {
    let limbs = f64::from(bits.div_ceil(64));
    match bits {
        ..=fused::MOST_BITS => 7.0 + 1.5 * limbs + limbs * limbs / 3.0,
        _ => 25.0 + 2.5 * limbs.powf(1.6),
    }
}

/// The product `a b'`, with its operands cut into slices.
struct Plan<'a> {
    operands: [Scaled<'a>; 2],
    /// The slices of each operand, and how many are in use.
    slices: [(Scratch, usize); 2],
    slicing: Slicing,
    /// A lower bound on the scaled `|a| |b'|`, column by column.
    magnitudes: Vec<f64>,
    wanted: Wanted,
    bits: u32,
}

impl<'a> Plan<'a> {
    /// `None` if an entry is not finite, or if the plain sums are cheaper.
    fn new(a: Block<'a>, b: Block<'a>, wanted: Wanted, bits: u32) -> Option<Self> {
        let inner = a.columns;
        let fewest = Slicing::new(bits as usize / 22 + 1, inner);
        if a.rows * inner * b.rows == 0 || fewest.cost(a, b) >= plain_cost(bits) {
            return None;
        }
        let ((left, left_tops), (right, right_tops)) = (exponents(a)?, exponents(b)?);
        // Moving a power of two from a column of one operand to that of the other changes no product.
        let balance = |(&l, &r): (&i64, &i64)| if l.min(r) == NONE { 0 } else { (l - r) / 2 };
        let moved: Vec<i64> = left_tops.iter().zip(&right_tops).map(balance).collect();
        let opposite: Vec<i64> = moved.iter().map(|scale| -scale).collect();
        let operands = [
            Scaled::new(a, left, &moved),
            Scaled::new(b, right, &opposite),
        ];

        let mut magnitudes = vec![0.0; a.rows * b.rows];
        multiply_into(
            &mut magnitudes,
            columns(&operands[0].magnitudes(), inner).transpose(),
            columns(&operands[1].magnitudes(), inner),
        );
        let slicing = Slicing::choose(a, b, &magnitudes, bits)?;
        let slices =
            [0, 1].map(|side| operands[side].slices(slicing.width, slicing.count, side == 1));
        Some(Self {
            operands,
            slices,
            slicing,
            magnitudes,
            wanted,
            bits,
        })
    }

    /// The slices of these rows of one operand.
    fn slices(&self, side: usize, rows: Range<usize>) -> Slices<'_> {
        let ((digits, used), inner) = (&self.slices[side], self.operands[side].block.columns);
        let length = self.slicing.count * inner;
        Slices {
            digits: columns(&digits[rows.start * length..rows.end * length], length),
            inner,
            used: *used,
        }
    }

    /// These columns of the product.
    fn panel(&self, columns: Range<usize>) -> Vec<Float> {
        let [a, b] = &self.operands;
        let (rows, Slicing { count, width }) = (a.block.rows, self.slicing);
        let first_row = |j: usize| if self.wanted == Wanted::Lower { j } else { 0 };
        let top = first_row(columns.start);
        let levels = levels::of(self.slices(0, top..rows), self.slices(1, columns.clone()));
        let least = self.slicing.least_magnitude(a.block.columns, self.bits);
        let (mut limbs, mut sum) = (Vec::new(), Integer::new());
        let mut entries = Vec::with_capacity(rows * columns.len());
        for j in columns.clone() {
            for i in 0..rows {
                let magnitude = self.magnitudes[j * rows + i];
                let scale =
                    a.row_scales[i] + b.row_scales[j] - (count as i64 + 1) * i64::from(width);
                entries.push(match i32::try_from(scale) {
                    _ if i < first_row(j) || magnitude == 0.0 => Float::new(self.bits),
                    Ok(scale) if magnitude >= least => {
                        let place = (j - columns.start) * (rows - top) + i - top;
                        gather(
                            &levels[place..],
                            levels.len() / count,
                            self.slicing,
                            &mut limbs,
                            &mut sum,
                        );
                        Float::with_val(self.bits, &sum) << scale
                    }
                    _ => a.block.row_dot(i, &b.block, j, self.bits),
                });
            }
        }
        entries
    }
}

/// Sets `sum` to the integer whose signed digits, the most significant first, are every `stride`-th of `levels`.
fn gather(
    levels: &[f64],
    stride: usize,
    slicing: Slicing,
    limbs: &mut Vec<u64>,
    sum: &mut Integer,
) {
    limbs.clear();
    let (mut carry, mut filled) = (0i128, 0);
    for d in (0..slicing.count).rev() {
        carry += i128::from(levels[d * stride] as i64) << filled;
        filled += slicing.width;
        if filled >= u64::BITS {
            limbs.push(carry as u64);
            (carry, filled) = (carry >> u64::BITS, filled - u64::BITS);
        }
    }
    limbs.extend([carry as u64, (carry >> u64::BITS) as u64]);
    // The limbs are in two's complement.
    let mut increment = true;
    for limb in limbs.iter_mut().filter(|_| carry < 0) {
        (*limb, increment) = (!*limb).overflowing_add(u64::from(increment));
    }
    sum.assign_digits(limbs, Order::Lsf);
    if carry < 0 {
        sum.neg_assign();
    }
}
