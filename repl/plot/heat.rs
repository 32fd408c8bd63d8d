//! A matrix as a heat map.

use plotters::prelude::RGBColor;
use plotters::style::text_anchor::HPos;
use proxpath::Float;
use proxpath::text::printable;

use super::picture::Picture;
use super::svg::{COLOURS, RED, fill, outline, page, write};
use crate::results::numbers;
use crate::terminal::style::Style;

const SHADES: [&str; 5] = ["  ", "░░", "▒▒", "▓▓", "██"];
const NEGATIVE_SHADES: [&str; 5] = ["  ", " .", " -", "--", "=="];
/// The most cells on a side, in the terminal and in SVG. Beyond that a cell is the mean of a block of entries.
const TEXT_CELLS: usize = 40;
const SVG_CELLS: usize = 200;
/// The pixels of a side of the map, and of its upper left corner.
const SIDE: usize = 440;
const CORNER: f64 = 50.0;

pub struct HeatMap {
    title: String,
    columns: usize,
    /// Row by row, divided by `scale`.
    entries: Vec<f64>,
    /// The largest size of an entry.
    scale: Float,
}

impl HeatMap {
    /// The map of a matrix that is given row by row.
    pub fn new(title: String, columns: usize, entries: &[Float]) -> Self {
        let sizes = entries
            .iter()
            .filter(|entry| entry.is_normal())
            .map(|entry| entry.clone().abs());
        let scale = sizes
            .max_by(Float::total_cmp)
            .unwrap_or_else(|| Float::with_val(53, 1));
        let entries = entries
            .iter()
            .map(|entry| (entry.clone() / &scale).to_f64())
            .collect();
        Self {
            title,
            columns,
            entries,
            scale,
        }
    }

    fn rows(&self) -> usize {
        self.entries.len() / self.columns
    }

    /// The side of a block, and the means of the blocks, at most `most` to a side.
    fn cells(&self, most: usize) -> (usize, Vec<Vec<f64>>) {
        let side = self.columns.max(self.rows()).div_ceil(most);
        let band = |band: &[f64]| {
            let mean = |start: usize| {
                let rows = band.chunks(self.columns);
                let block: Vec<_> = rows
                    .flat_map(|row| row[start..].iter().take(side))
                    .collect();
                block.iter().copied().sum::<f64>() / block.len() as f64
            };
            (0..self.columns).step_by(side).map(mean).collect()
        };
        (
            side,
            self.entries.chunks(side * self.columns).map(band).collect(),
        )
    }

    /// The shares of the scale that the key shows, with the values that they stand for.
    fn key(&self) -> impl Iterator<Item = (f64, String)> {
        let negative = self.entries.iter().any(|entry| *entry <= -0.125);
        let shares = [1.0, 0.5, 0.0, -0.5, -1.0]
            .into_iter()
            .filter(move |share| negative || *share >= 0.0);
        shares.map(|share| (share, numbers::float(&(self.scale.clone() * share), 3)))
    }

    fn heading(&self, side: usize) -> String {
        match side {
            1 => self.title.clone(),
            _ => format!("{}, in means of {side} x {side} entries", self.title),
        }
    }
}

fn shade(share: f64) -> String {
    let level = ((share.abs() * 4.0).round() as usize).min(4);
    match share < 0.0 {
        true => Style::Bad.paint(NEGATIVE_SHADES[level]),
        false => SHADES[level].into(),
    }
}

fn colour(share: f64) -> RGBColor {
    let RGBColor(red, green, blue) = if share < 0.0 { RED } else { COLOURS[0] };
    let tint = |full: u8| (255.0 - share.abs() * f64::from(255 - full)) as u8;
    RGBColor(tint(red), tint(green), tint(blue))
}

impl Picture for HeatMap {
    fn text(&self, columns: usize) -> String {
        let (side, cells) = self.cells((columns.saturating_sub(2) / 2).clamp(1, TEXT_CELLS));
        let rule = "──".repeat(cells[0].len());
        let mut lines = vec![
            Style::Heading.paint(&printable(&self.heading(side))),
            format!("┌{rule}┐"),
        ];
        lines.extend(cells.iter().map(|row| {
            format!(
                "│{}│",
                row.iter().map(|cell| shade(*cell)).collect::<String>()
            )
        }));
        lines.push(format!("└{rule}┘"));
        let key: Vec<_> = self
            .key()
            .map(|(share, value)| format!("[{}] {value}", shade(share)))
            .collect();
        lines.push(key.join("   "));
        lines.join("\n")
    }

    fn svg(&self) -> String {
        let (side, cells) = self.cells(SVG_CELLS);
        // Whole pixels leave no seams between the cells.
        let edge = |place: usize| CORNER + (place * SIDE / cells.len().max(cells[0].len())) as f64;
        let (right, bottom) = (edge(cells[0].len()), edge(cells.len()));
        page((620.0, 530.0), &self.heading(side), |area| {
            for (i, row) in cells.iter().enumerate() {
                for (j, cell) in row.iter().enumerate() {
                    fill(
                        area,
                        [(edge(j), edge(i)), (edge(j + 1), edge(i + 1))],
                        colour(*cell),
                    )?;
                }
            }
            for (place, (share, value)) in (0..).zip(self.key()) {
                let top = CORNER + 26.0 * f64::from(place);
                let swatch = [(right + 20.0, top), (right + 40.0, top + 20.0)];
                fill(area, swatch, colour(share))?;
                outline(area, swatch)?;
                write(area, &value, (right + 46.0, top + 10.0), HPos::Left, 15.0)?;
            }
            for (index, at, side) in [
                (0, (CORNER - 6.0, CORNER + 8.0), HPos::Right),
                (self.rows() - 1, (CORNER - 6.0, bottom - 8.0), HPos::Right),
                (0, (CORNER, bottom + 14.0), HPos::Left),
                (self.columns - 1, (right, bottom + 14.0), HPos::Right),
            ] {
                write(area, &index.to_string(), at, side, 15.0)?;
            }
            outline(area, [(CORNER, CORNER), (right, bottom)])
        })
    }
}
