//! A dense simplex tableau in `f64`.

use super::rounded::Rounded;

/// An entry below this is taken for the zero that it would be without rounding.
const DUST: f64 = 1e-13;
/// The least pivot with which a given basis is rebuilt.
const LEAST_PIVOT: f64 = 1e-9;

/// The basic variables as linear functions of the others.
pub(super) struct Tableau {
    /// The variable of each row.
    pub(super) basic: Vec<usize>,
    pub(super) columns: Vec<Column>,
}

/// What follows when one variable outside the basis rises by 1.
#[derive(Clone, Default)]
pub(super) struct Column {
    pub(super) variable: usize,
    /// The change in each basic variable.
    pub(super) rates: Vec<f64>,
    /// The change in the objective.
    pub(super) cost: f64,
    /// The sum of the squares of the rates.
    pub(super) square: f64,
}

impl Tableau {
    /// The tableau, for a zero objective, of a basis with as many `wanted` variables as are independent.
    pub(super) fn new(program: &Rounded, wanted: &[bool]) -> Self {
        let empty = |variable| Column {
            variable,
            rates: vec![0.0; program.rows()],
            ..Column::default()
        };
        let mut columns: Vec<Column> = (0..program.size).map(empty).collect();
        let mut counts = vec![0; program.size];
        for &(i, j, value) in &program.entries {
            columns[j].rates[i] = value;
            columns[j].square += value * value;
            counts[j] += 1;
        }
        let mut tableau = Self {
            basic: (program.size..wanted.len()).collect(),
            columns,
        };
        let mut order: Vec<usize> = (0..program.size).filter(|j| wanted[*j]).collect();
        order.sort_by_key(|j| counts[*j]);
        for column in order {
            let size = |row: usize| tableau.columns[column].rates[row].abs();
            let open = (0..program.rows())
                .filter(|row| !wanted[tableau.basic[*row]] && size(*row) > LEAST_PIVOT);
            if let Some(row) = open.max_by(|a, b| size(*a).total_cmp(&size(*b))) {
                tableau.pivot(row, column);
            }
        }
        tableau
    }

    /// Exchanges the variables of a row and a column.
    pub(super) fn pivot(&mut self, row: usize, column: usize) {
        let mut entering = std::mem::take(&mut self.columns[column]);
        let inverse = entering.rates[row].recip();
        entering.rates.iter_mut().for_each(|rate| *rate *= inverse);
        entering.rates[row] = inverse;
        entering.cost *= inverse;
        entering.square = entering.rates.iter().map(|rate| rate * rate).sum();
        std::mem::swap(&mut entering.variable, &mut self.basic[row]);
        let nonzeros: Vec<(usize, f64)> = entering
            .rates
            .iter()
            .copied()
            .enumerate()
            .filter(|(_, rate)| *rate != 0.0)
            .collect();
        for other in &mut self.columns {
            let Some(factor) = other
                .rates
                .get_mut(row)
                .map(std::mem::take)
                .filter(|factor| *factor != 0.0)
            else {
                continue;
            };
            let mut growth = -factor * factor;
            for &(i, rate) in &nonzeros {
                let old = other.rates[i];
                let new = old - factor * rate;
                other.rates[i] = if new.abs() < DUST { 0.0 } else { new };
                growth += new * new - old * old;
            }
            other.square = (other.square + growth).max(0.0);
            other.cost -= factor * entering.cost;
        }
        self.columns[column] = entering;
    }
}
