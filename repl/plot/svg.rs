//! A chart as SVG.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use proxpath::text::printable;

use super::{Chart, Curve, Point, Role};

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

const SIZE: (u32, u32) = (760, 480);
/// The pixels of the edges of the plotting area.
const LEFT: i32 = 90;
const RIGHT: i32 = 730;
const TOP: i32 = 44;
const BOTTOM: i32 = 390;
const GRID: RGBColor = RGBColor(228, 228, 228);
/// Colours that the colour-blind can tell apart.
pub const COLOURS: [RGBColor; 4] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
];
pub const RED: RGBColor = RGBColor(200, 40, 30);

/// A white page with a title, and whatever `draw` puts on it.
pub fn page(size: (u32, u32), title: &str, draw: impl FnOnce(&Area) -> Drawn) -> String {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    let drawn = area
        .fill(&WHITE)
        .and_then(|()| write(&area, title, (size.0 as i32 / 2, 22), HPos::Center, 20))
        .and_then(|()| draw(&area))
        .and_then(|()| area.present());
    drawn.expect("drawing into a string cannot fail");
    drop(area);
    svg
}

pub fn write(area: &Area, text: &str, at: (i32, i32), side: HPos, size: i32) -> Drawn {
    let style = TextStyle::from(("sans-serif", size)).pos(Pos::new(side, VPos::Center));
    // XML has no way to write these two.
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "?");
    area.draw(&Text::new(text, at, style))
}

pub fn chart(chart: &Chart) -> String {
    page(SIZE, &chart.title, |area| {
        frame(area, chart)?;
        let mut key = (LEFT, BOTTOM + 54);
        for curve in &chart.curves {
            for stretch in curve.stretches() {
                let mut pixels: Vec<_> = stretch.iter().map(|point| pixel(chart, *point)).collect();
                pixels.dedup();
                stroke(area, pixels, curve.role)?;
            }
            key = legend(area, curve, key)?;
        }
        Ok(())
    })
}

fn pixel(chart: &Chart, (x, y): Point) -> (i32, i32) {
    let between = |from: i32, to: i32, share: f64| {
        from + (f64::from(to - from) * share.clamp(-1.0, 2.0)).round() as i32
    };
    (
        between(LEFT, RIGHT, chart.x.share(x)),
        between(BOTTOM, TOP, chart.y.share(y)),
    )
}

fn frame(area: &Area, chart: &Chart) -> Drawn {
    for (coordinate, label) in chart.x.ticks(8) {
        let (x, _) = pixel(chart, (coordinate, chart.y.low));
        area.draw(&PathElement::new([(x, TOP), (x, BOTTOM)], GRID))?;
        write(area, &label, (x, BOTTOM + 14), HPos::Center, 15)?;
    }
    for (coordinate, label) in chart.y.ticks(9) {
        let (_, y) = pixel(chart, (chart.x.low, coordinate));
        area.draw(&PathElement::new([(LEFT, y), (RIGHT, y)], GRID))?;
        write(area, &label, (LEFT - 6, y), HPos::Right, 15)?;
    }
    write(
        area,
        &chart.x.label,
        ((LEFT + RIGHT) / 2, BOTTOM + 32),
        HPos::Center,
        16,
    )?;
    write(area, &chart.y.label, (LEFT - 6, TOP - 10), HPos::Right, 16)?;
    area.draw(&Rectangle::new([(LEFT, TOP), (RIGHT, BOTTOM)], BLACK))
}

fn stroke(area: &Area, pixels: Vec<(i32, i32)>, role: Role) -> Drawn {
    let colour = match role {
        Role::Data(place) => COLOURS[place % COLOURS.len()],
        Role::Bound => RED,
        Role::Outline => RGBColor(120, 120, 120),
        Role::Iterates => BLACK,
    };
    match role {
        _ if role == Role::Iterates || pixels.len() == 1 => pixels
            .into_iter()
            .try_for_each(|at| area.draw(&Circle::new(at, 2, colour.filled()))),
        Role::Bound => area.draw(&DashedPathElement::new(
            pixels,
            7,
            4,
            colour.stroke_width(2),
        )),
        _ => area.draw(&PathElement::new(pixels, colour.stroke_width(2))),
    }
}

/// Draws a curve's entry of the legend at a place, or on the next line, and gives the place of the next entry.
fn legend(
    area: &Area,
    curve: &Curve,
    (x, y): (i32, i32),
) -> Result<(i32, i32), DrawingAreaErrorKind<std::io::Error>> {
    let length = 48 + 7 * curve.label.chars().count().min(200) as i32;
    let (x, y) = if x > LEFT && x + length > SIZE.0 as i32 {
        (LEFT, y + 18)
    } else {
        (x, y)
    };
    stroke(area, vec![(x, y), (x + 11, y), (x + 22, y)], curve.role)?;
    write(area, &curve.label, (x + 28, y), HPos::Left, 15)?;
    Ok((x + length, y))
}
