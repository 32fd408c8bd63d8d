//! A chart in Braille characters, each of which holds two dots by four.

use proxpath::text::printable;

use super::chart::{Chart, Curve, Point, Role};
use crate::terminal::style::Style;
use crate::terminal::table::{packed, width, wrapped};

const ROWS: usize = 15;
const WIDEST: usize = 120;
/// The bit of each dot of a Braille character, by column and row.
const DOTS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

/// The marks of the quantities after the first, which is in dots; those of the bounds; and those of the references.
const MARKS: &str = "+x*#%&@abcdefghjklmn";
const BOUND_MARKS: &str = "-=~._:^'ABCDEFGHJKLMN";
const REFERENCE_MARKS: &str = "rstuvwyzRSTUVWYZ";

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    /// Drawn in place of the dots, so that curves differ without colour too.
    mark: Option<char>,
    style: Option<Style>,
}

struct Canvas<'a> {
    chart: &'a Chart,
    columns: usize,
    cells: Vec<Cell>,
}

/// The character that a curve is drawn with, unless it is drawn in dots, and its colour.
fn pen(role: Role) -> (Option<char>, Style) {
    match role {
        Role::Data(0) => (None, Style::Series(0)),
        Role::Data(place) => (MARKS.chars().cycle().nth(place - 1), Style::Series(place)),
        Role::Broad => pen(Role::Data(1)),
        Role::Reference(place) => (
            REFERENCE_MARKS.chars().cycle().nth(place),
            Style::Series(place),
        ),
        Role::Bound(place) => (BOUND_MARKS.chars().cycle().nth(place), Style::Series(place)),
        Role::Outline => (None, Style::Faint),
        Role::Iterates => (Some('o'), Style::Heading),
    }
}

pub fn chart(chart: &Chart, columns: usize) -> String {
    let mut labels = vec![String::new(); ROWS];
    for (coordinate, label) in chart.y.ticks(ROWS / 2) {
        labels[place(1.0 - chart.y.share(coordinate), 4 * ROWS) / 4] = label;
    }
    let margin = labels.iter().map(String::len).max().unwrap_or(0);
    let inner = columns.min(WIDEST).saturating_sub(margin + 3).max(20);
    let mut canvas = Canvas {
        chart,
        columns: inner,
        cells: vec![Cell::default(); inner * ROWS],
    };
    chart
        .layers()
        .into_iter()
        .for_each(|curve| canvas.draw(curve));

    let mut lines = vec![Style::Heading.paint(&wrapped(&printable(&chart.title)))];
    lines.extend((!chart.y.label.is_empty()).then(|| printable(&chart.y.label)));
    for (label, row) in labels.iter().zip(canvas.cells.chunks(inner)) {
        let edge = if label.is_empty() { '│' } else { '┤' };
        let row: String = row.iter().map(Cell::shown).collect();
        lines.push(format!("{label:>margin$} {edge}{}", row.trim_end()));
    }
    lines.extend(canvas.foot(margin));
    lines.push(packed(chart.curves.iter().map(key), "   ", columns));
    lines.join("\n")
}

fn key(curve: &Curve) -> String {
    let (mark, style) = pen(curve.role);
    let sample = mark.unwrap_or(if curve.role == Role::Outline {
        '⠂'
    } else {
        '⠒'
    });
    format!(
        "{} {}",
        style.paint(&sample.to_string().repeat(2)),
        printable(&curve.label)
    )
}

/// Which of `count` places lies at this share of the way.
fn place(share: f64, count: usize) -> usize {
    ((share * count as f64) as usize).min(count - 1)
}

impl Cell {
    fn shown(&self) -> String {
        let dots = char::from_u32(0x2800 + u32::from(self.dots));
        match self.style.zip(self.mark.or(dots)) {
            Some((style, character)) => style.paint(&character.to_string()),
            None => " ".into(),
        }
    }
}

impl Canvas<'_> {
    fn draw(&mut self, curve: &Curve) {
        let shares = |&(x, y): &Point| (self.chart.x.share(x), 1.0 - self.chart.y.share(y));
        let stretches: Vec<Vec<_>> = curve
            .stretches()
            .map(|stretch| stretch.iter().map(shares).collect())
            .collect();
        for stretch in stretches {
            stretch
                .iter()
                .for_each(|point| self.dot(*point, curve.role));
            if curve.role != Role::Iterates {
                stretch
                    .windows(2)
                    .for_each(|ends| self.line(ends[0], ends[1], curve.role));
            }
        }
    }

    fn line(&mut self, from: Point, to: Point, role: Role) {
        let (across, down) = (to.0 - from.0, to.1 - from.1);
        let length = (across.abs() * 2.0 * self.columns as f64).max(down.abs() * 4.0 * ROWS as f64);
        let parts = length.ceil().min(1e4);
        for part in 1..parts as usize {
            let share = part as f64 / parts;
            self.dot((from.0 + share * across, from.1 + share * down), role);
        }
    }

    fn dot(&mut self, (across, down): Point, role: Role) {
        let (x, y) = (place(across, 2 * self.columns), place(down, 4 * ROWS));
        let outside = [across, down]
            .iter()
            .any(|share| !(0.0..=1.0).contains(share));
        if outside || role == Role::Outline && x % 2 == 1 && y % 2 == 1 {
            return;
        }
        let (mark, style) = pen(role);
        let cell = &mut self.cells[y / 4 * self.columns + x / 2];
        let earlier = if cell.style == Some(style) {
            cell.dots
        } else {
            0
        };
        *cell = Cell {
            dots: earlier | DOTS[x % 2][y % 4],
            mark,
            style: Some(style),
        };
    }

    /// The lower axis, and its labels.
    fn foot(&self, margin: usize) -> Vec<String> {
        let axis = &self.chart.x;
        let mut rule = vec!['─'; self.columns];
        // A name that does not fit before the labels goes under them.
        let (name, room) = (printable(&axis.label), margin + 2 + self.columns);
        let fits = width(&name) <= margin;
        let mut labels = format!("{:>margin$} ", if fits { &name } else { "" });
        for (coordinate, label) in axis.ticks(self.columns / 9) {
            let column = place(axis.share(coordinate), self.columns);
            let start =
                margin + 2 + column.min(self.columns.saturating_sub(label.len().div_ceil(2)))
                    - (label.len() / 2).min(column);
            if let Some(gap @ 1..) = start.checked_sub(width(&labels)) {
                labels += &format!("{:gap$}{label}", "");
                rule[column] = '┬';
            }
        }
        let rule = format!("{:margin$} └{}", "", String::from_iter(rule));
        let name = (!fits).then(|| format!("{name:^room$}").trim_end().into());
        [rule, labels].into_iter().chain(name).collect()
    }
}
