//! Text in columns.

/// The rows in left-aligned columns, two spaces apart. A row's last cell is broken to fit the line.
pub fn table<Row: AsRef<[String]>>(rows: &[Row]) -> String {
    let mut widths = Vec::new();
    for row in rows {
        let padded = row.as_ref().split_last().map_or(&[][..], |(_, rest)| rest);
        widths.resize(widths.len().max(padded.len()), 0);
        for (column, cell) in widths.iter_mut().zip(padded) {
            *column = width(cell).max(*column);
        }
    }
    let line = |row: &Row| {
        let Some((last, cells)) = row.as_ref().split_last() else {
            return String::new();
        };
        let mut line = String::new();
        for (cell, column) in cells.iter().zip(&widths) {
            line += cell;
            line += &" ".repeat(column - width(cell) + 2);
        }
        let indent = width(&line);
        line += &broken(last, indent).replace('\n', &format!("\n{:indent$}", ""));
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// The text, broken at spaces to fit the line.
pub fn wrapped(text: &str) -> String {
    broken(text, 0)
}

/// The same where `taken` columns of each line are in use. Too narrow a rest is not worth filling.
fn broken(text: &str, taken: usize) -> String {
    match super::line_width().map(|width| width.saturating_sub(taken)) {
        Some(room @ 20..) => {
            let lines = text.lines().map(|line| packed(line.split(' '), " ", room));
            lines.collect::<Vec<_>>().join("\n")
        }
        _ => text.into(),
    }
}

/// The pieces with `gap` between them, on as few lines of `room` columns as will hold them.
pub fn packed(pieces: impl IntoIterator<Item = impl AsRef<str>>, gap: &str, room: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        let piece = piece.as_ref();
        match lines.last_mut() {
            Some(line) if width(line) + gap.len() + width(piece) <= room => {
                line.extend([gap, piece])
            }
            _ => lines.push(piece.into()),
        }
    }
    lines.join("\n")
}

/// The number of characters outside colour codes.
pub fn width(text: &str) -> usize {
    let mut pieces = text.split('\x1b');
    let first = pieces.next();
    let rest = pieces.filter_map(|piece| Some(piece.split_once('m')?.1));
    first.into_iter().chain(rest).flat_map(str::chars).count()
}
