//! The exact step for entrywise g: semismooth Newton on the prox, which here is a search for the entries at a kink.
//!
//! Given those entries, the model is a quadratic under equalities, and one linear system gives their multipliers.
//! Entries whose multiplier passes a slope of g are let go; once none does, those that crossed a kink are held.

use super::equations::Equations;
use super::piecewise::{Piece, Piecewise};
use super::point::Point;
use super::products::{add_entries, add_times, symmetrised, times};
use crate::num::{Cholesky, Matrix, Real, vector, zeros};
use crate::paper::geometry::{Step, Subproblem};

const MAX_ROUNDS: usize = 200;

/// An entry that g depends on, and the piece of its function that it is taken to be on.
struct Guess<'a, T> {
    place: (usize, usize),
    function: &'a Piecewise<T>,
    piece: Piece,
}

fn set<T: Real>(a: &mut Matrix<T>, (i, j): (usize, usize), value: &T) {
    (a[(i, j)], a[(j, i)]) = (value.clone(), value.clone());
}

impl<T: Real> Guess<'_, T> {
    /// Lets a held entry go if its multiplier has passed a slope, and says whether it did.
    fn release(&mut self, y: &mut Matrix<T>) -> bool {
        let (Piece::Kink(k), slopes) = (self.piece, &self.function.slopes) else {
            return false;
        };
        let side = match &y[self.place] {
            y if *y <= slopes[k] => k,
            y if *y >= slopes[k + 1] => k + 1,
            _ => return false,
        };
        self.piece = Piece::Slope(side);
        set(y, self.place, &slopes[side]);
        true
    }

    /// The kink that ends the piece, if `z` lies beyond it.
    fn crossed(&self, z: &Matrix<T>) -> Option<usize> {
        let (z, kinks) = (&z[self.place], &self.function.kinks);
        match self.piece {
            Piece::Slope(k) if k > 0 && *z < kinks[k - 1] => Some(k - 1),
            Piece::Slope(k) if k < kinks.len() && *z > kinks[k] => Some(k),
            _ => None,
        }
    }
}

/// Starts from the subgradient `y`. `None` if rounding defeats the search, or if time is up.
pub(super) fn minimise<T: Real>(
    at: &Point<T>,
    model: &Subproblem<T>,
    mut y: Matrix<T>,
) -> Option<Step<T>> {
    let mut guesses = Vec::new();
    for (i, j, function) in at.data().g() {
        let (place, piece) = ((i, j), function.piece(&y[(i, j)]));
        if let Piece::Slope(k) = piece {
            set(&mut y, place, &function.slopes[k]);
        }
        guesses.push(Guess {
            place,
            function,
            piece,
        });
    }
    let mut z = at.closed_form(model, &y);
    let (mut fewest, mut patience) = (usize::MAX, 0);
    for round in (1..=MAX_ROUNDS).take_while(|_| !at.is_overdue()) {
        hold(at, &guesses, &model.t, &mut z, &mut y)?;
        if guesses
            .iter_mut()
            .fold(false, |any, guess| guess.release(&mut y) | any)
        {
            z = at.closed_form(model, &y);
            continue;
        }
        let crossed = guesses
            .iter_mut()
            .filter_map(|guess| Some((guess.crossed(&z)?, guess)));
        let crossed: Vec<_> = crossed.collect();
        // Changing many entries at once can cycle; fewer are taken while that brings no gain.
        patience = if crossed.len() < fewest {
            0
        } else {
            patience + 1
        };
        fewest = fewest.min(crossed.len());
        if patience > 8 && !at.data().rows.b.is_empty() {
            // Putting an entry on its kink would take z off the rows.
            return None;
        } else if crossed.is_empty() || patience > 8 {
            crossed
                .iter()
                .for_each(|(k, guess)| set(&mut z, guess.place, &guess.function.kinks[*k]));
            let gap = at.gap(model, &z, &y);
            return Some(at.step(z, y, gap, round));
        }
        let taken = crossed.into_iter().step_by(1 << (patience / 2));
        taken.for_each(|(k, guess)| guess.piece = Piece::Kink(k));
    }
    None
}

/// Moves `y` on the held entries, and `z` with it, until those are at their kinks and z is on the slice.
fn hold<T: Real>(
    at: &Point<T>,
    guesses: &[Guess<T>],
    t: &T,
    z: &mut Matrix<T>,
    y: &mut Matrix<T>,
) -> Option<()> {
    let (n, data) = (z.nrows(), at.data());
    let held = guesses.iter().filter_map(|guess| match guess.piece {
        Piece::Kink(k) => Some((guess.place, guess.function.kinks[k].clone())),
        Piece::Slope(_) => None,
    });
    let (mut entries, mut values): (Vec<_>, Vec<_>) = held.unzip();
    let count = entries.len();
    entries.extend(&data.fixed);
    values.extend(data.right_sides());
    let equations = Equations {
        entries: &entries,
        rows: &data.rows,
    };
    let system = Cholesky::new(&equations.schur(&at.x, &at.x, data.bits))?;
    // The second pass removes what rounding left in the first.
    for _ in 0..2 {
        let excess = vector::difference(&equations.apply(|i, j| z[(i, j)].clone()), &values);
        let (mut change, mut half) = (
            equations.adjoint(&system.solve(&excess)),
            zeros(n, n, data.bits),
        );
        add_times(&mut half, &at.x, &change);
        z.zip_apply(&symmetrised(times(&half, &at.x)), |entry, moved| {
            *entry -= moved
        });
        change[..count].iter_mut().for_each(|entry| entry.2 *= t);
        add_entries(y, &change[..count]);
    }
    entries
        .iter()
        .zip(&values)
        .for_each(|(place, value)| set(z, *place, value));
    Some(())
}
