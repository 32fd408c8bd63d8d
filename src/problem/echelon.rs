//! Sparse Gaussian elimination in exact rationals.

use rug::Rational;

use super::Affine;

/// A pivot is at least this share of the largest entry of its row, so that the solutions stay of moderate size.
const PIVOT_THRESHOLD: f64 = 0.05;

/// The entries `(column, value)` of a row, sorted.
type Row = Vec<(usize, Rational)>;

/// A matrix of any shape and rank, in echelon form.
#[derive(Clone, Debug)]
pub(crate) struct Echelon {
    rows: usize,
    columns: usize,
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
struct Step {
    row: usize,
    column: usize,
    pivot: Rational,
    /// The rest of the pivot's row.
    rest: Row,
    /// The multiple of the pivot's row that was taken from each later row.
    multiples: Row,
}

impl Echelon {
    /// Eliminates the linear part of `map`, which has this many columns.
    pub(crate) fn new(map: &Affine, columns: usize) -> Self {
        let mut counts = vec![0; columns];
        map.linear.iter().for_each(|(_, j, _)| counts[*j] += 1);
        let mut active: Vec<(usize, Row)> = (map.linear.chunk_by(|a, b| a.0 == b.0))
            .map(|row| {
                (
                    row[0].0,
                    row.iter()
                        .map(|(_, j, value)| (*j, value.clone()))
                        .collect(),
                )
            })
            .collect();
        let mut steps = Vec::new();
        while let Some((which, place)) = choose_pivot(&active, &counts) {
            let (row, mut rest) = active.swap_remove(which);
            rest.iter().for_each(|(j, _)| counts[*j] -= 1);
            let (column, pivot) = rest.remove(place);
            let mut multiples = Row::new();
            for (i, other) in &mut active {
                if let Ok(place) = other.binary_search_by_key(&column, |entry| entry.0) {
                    other.iter().for_each(|(j, _)| counts[*j] -= 1);
                    let multiple = other.remove(place).1 / &pivot;
                    *other = subtract(std::mem::take(other), &multiple, &rest);
                    other.iter().for_each(|(j, _)| counts[*j] += 1);
                    multiples.push((*i, multiple));
                }
            }
            active.retain(|(_, row)| !row.is_empty());
            steps.push(Step {
                row,
                column,
                pivot,
                rest,
                multiples,
            });
        }
        Self {
            rows: map.rows,
            columns,
            steps,
        }
    }

    /// As [`Self::new`], but looks for its pivots in the sparsest columns only, as long as those have full row rank. The
    /// result solves `A x = b` and knows nothing of the null space.
    pub(crate) fn of_wide(map: &Affine, columns: usize) -> Self {
        let mut counts = vec![0; columns];
        map.linear.iter().for_each(|(_, j, _)| counts[*j] += 1);
        let mut order: Vec<usize> = (0..columns).filter(|j| counts[*j] > 0).collect();
        order.sort_by_key(|j| counts[*j]);
        let mut ranks = vec![0; columns];
        order
            .iter()
            .enumerate()
            .for_each(|(rank, j)| ranks[*j] = rank);
        let widths = std::iter::successors(Some(2 * map.rows + 1), |width| Some(2 * width));
        let mut narrowed = widths
            .take_while(|width| *width < order.len())
            .map(|width| {
                let linear = map
                    .linear
                    .iter()
                    .filter(|(_, j, _)| ranks[*j] < width)
                    .cloned()
                    .collect();
                Self::new(
                    &Affine {
                        rows: map.rows,
                        linear,
                        constant: Vec::new(),
                    },
                    columns,
                )
            });
        narrowed
            .find(|echelon| echelon.steps.len() == map.rows)
            .unwrap_or_else(|| Self::new(map, columns))
    }

    /// A largest set of independent rows, sorted.
    pub(crate) fn pivot_rows(&self) -> Vec<usize> {
        let mut rows: Vec<usize> = self.steps.iter().map(|step| step.row).collect();
        rows.sort_unstable();
        rows
    }

    /// The columns that hold no pivot, sorted.
    pub(crate) fn free_columns(&self) -> Vec<usize> {
        let mut free = vec![true; self.columns];
        self.steps.iter().for_each(|step| free[step.column] = false);
        (0..self.columns).filter(|j| free[*j]).collect()
    }

    /// The x that is zero in the free columns and meets the pivot rows of `A x = b`.
    pub(crate) fn solve(&self, b: &[Rational]) -> Vec<Rational> {
        let mut b = b.to_vec();
        for step in &self.steps {
            let value = b[step.row].clone();
            subtract_dense(&mut b, &value, &step.multiples);
        }
        let mut x = vec![Rational::new(); self.columns];
        for step in self.steps.iter().rev() {
            x[step.column] = (&b[step.row] - dot(&step.rest, &x)) / &step.pivot;
        }
        x
    }

    /// An x with `A x + b = 0`, where `map` is the one that was eliminated; or else a y with `A' y = 0` and `<b,y> < 0`.
    pub(crate) fn root(&self, map: &Affine) -> Result<Vec<Rational>, Vec<Rational>> {
        let x = self.solve(
            &map.dense_constant()
                .into_iter()
                .map(|b| -b)
                .collect::<Vec<_>>(),
        );
        if self.steps.len() == self.rows {
            return Ok(x);
        }
        let mut misses = map.apply(&x).into_iter().enumerate();
        let Some((row, miss)) = misses.find(|(_, miss)| !miss.is_zero()) else {
            return Ok(x);
        };
        let mut y = vec![Rational::new(); self.rows];
        y[row] = -miss.signum();
        let combination = self.solve_transposed(&map.transposed_product(&y, self.columns));
        Err(y
            .into_iter()
            .zip(combination)
            .map(|(y, part)| y - part)
            .collect())
    }

    /// The y that is zero outside the pivot rows and meets the pivot columns of `A' y = c`.
    pub(crate) fn solve_transposed(&self, c: &[Rational]) -> Vec<Rational> {
        let (mut c, mut y) = (c.to_vec(), vec![Rational::new(); self.rows]);
        for step in &self.steps {
            y[step.row] = Rational::from(&c[step.column] / &step.pivot);
            subtract_dense(&mut c, &y[step.row], &step.rest);
        }
        for step in self.steps.iter().rev() {
            let taken = dot(&step.multiples, &y);
            y[step.row] -= taken;
        }
        y
    }

    /// The null space, as the image of the free columns' values.
    pub(crate) fn null_space(&self) -> Affine {
        let mut rows = vec![Row::new(); self.columns];
        for (k, j) in self.free_columns().into_iter().enumerate() {
            rows[j].push((k, Rational::from(1)));
        }
        for step in self.steps.iter().rev() {
            let share = |value: &Rational| Rational::from(value / &step.pivot);
            rows[step.column] = step.rest.iter().fold(Row::new(), |row, (j, value)| {
                subtract(row, &share(value), &rows[*j])
            });
        }
        let linear = rows
            .into_iter()
            .enumerate()
            .flat_map(|(i, row)| row.into_iter().map(move |(k, value)| (i, k, value)));
        Affine::new(self.columns, linear, [])
    }
}

/// Markowitz's rule: the entry, as a row and a place in it, that can cause the least fill.
fn choose_pivot(active: &[(usize, Row)], counts: &[usize]) -> Option<(usize, usize)> {
    let mut best: Option<(usize, usize, usize)> = None;
    for (which, (_, row)) in active.iter().enumerate() {
        let fill = |place: usize| (row.len() - 1) * (counts[row[place].0] - 1);
        if best.is_some_and(|(least, ..)| (0..row.len()).all(|place| fill(place) >= least)) {
            continue;
        }
        let sizes: Vec<f64> = row.iter().map(|(_, value)| value.to_f64().abs()).collect();
        let floor = PIVOT_THRESHOLD * sizes.iter().copied().fold(0.0, f64::max);
        let place = (0..row.len())
            .filter(|place| sizes[*place] >= floor)
            .min_by_key(|place| fill(*place))?;
        if best.is_none_or(|(least, ..)| fill(place) < least) {
            best = Some((fill(place), which, place));
        }
        if fill(place) == 0 {
            break;
        }
    }
    best.map(|(_, which, place)| (which, place))
}

/// `row - multiple * other`.
fn subtract(row: Row, multiple: &Rational, other: &Row) -> Row {
    let mut result = Row::with_capacity(row.len().max(other.len()));
    let mut row = row.into_iter().peekable();
    for (j, value) in other {
        result.extend(std::iter::from_fn(|| row.next_if(|entry| entry.0 < *j)));
        let entry = row
            .next_if(|entry| entry.0 == *j)
            .map(|entry| entry.1)
            .unwrap_or_default()
            - Rational::from(multiple * value);
        result.extend((!entry.is_zero()).then_some((*j, entry)));
    }
    result.extend(row);
    result
}

fn subtract_dense(target: &mut [Rational], multiple: &Rational, row: &Row) {
    if !multiple.is_zero() {
        row.iter()
            .for_each(|(j, value)| target[*j] -= Rational::from(multiple * value));
    }
}

fn dot(row: &Row, x: &[Rational]) -> Rational {
    row.iter()
        .filter(|(j, _)| !x[*j].is_zero())
        .map(|(j, value)| Rational::from(value * &x[*j]))
        .sum()
}
