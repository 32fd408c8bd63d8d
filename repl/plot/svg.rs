//! A chart as SVG.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use proxpath::text::printable;

use super::chart::{Chart, Curve, Point, Role};

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// A place on the page, in pixels.
pub type Pixel = (f64, f64);

/// The backend takes whole numbers only, so it draws this many to a pixel, and the page is scaled down.
const FINE: f64 = 10.0;
/// The least pixels between two dots, and between two vertices of a line.
const DOT_GAP: f64 = 9.0;
const VERTEX_GAP: f64 = 1.0;
const SIZE: Pixel = (760.0, 480.0);
/// The pixels of the edges of the plotting area.
const LEFT: f64 = 90.0;
const RIGHT: f64 = 730.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 390.0;
const GRID: RGBColor = RGBColor(228, 228, 228);
/// Colours that the colour-blind can tell apart.
pub const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(213, 94, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(140, 130, 30),
];
/// The pixels of a dash and of a gap, for one bound after another.
const DASHES: [(i32, i32); 3] = [(7, 4), (2, 3), (14, 4)];
pub const RED: RGBColor = RGBColor(200, 40, 30);

fn fine((x, y): Pixel) -> (i32, i32) {
    ((x * FINE).round() as i32, (y * FINE).round() as i32)
}

fn pen(colour: RGBColor, width: f64) -> ShapeStyle {
    colour.stroke_width((width * FINE) as u32)
}

fn paler(RGBColor(red, green, blue): RGBColor) -> RGBColor {
    let pale = |part: u8| u8::MAX - (u8::MAX - part) / 3;
    RGBColor(pale(red), pale(green), pale(blue))
}

/// A white page with a title, and whatever `draw` puts on it.
pub fn page(size: Pixel, title: &str, draw: impl FnOnce(&Area) -> Drawn) -> String {
    let mut svg = String::new();
    let (width, height) = fine(size);
    let area = SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
    let drawn = area
        .fill(&WHITE)
        .and_then(|()| heading(&area, title, size.0))
        .and_then(|()| draw(&area))
        .and_then(|()| area.present());
    drawn.expect("drawing into a string cannot fail");
    drop(area);
    let scaled = format!(
        r#"width="{}" height="{}" stroke-linejoin="round""#,
        size.0, size.1
    );
    svg.replacen(&format!(r#"width="{width}" height="{height}""#), &scaled, 1)
}

pub fn write(area: &Area, text: &str, at: Pixel, side: HPos, size: f64) -> Drawn {
    let style = TextStyle::from(("sans-serif", size * FINE)).pos(Pos::new(side, VPos::Center));
    // XML has no way to write these two.
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "?");
    area.draw(&Text::new(text, fine(at), style))
}

pub fn fill(area: &Area, corners: [Pixel; 2], colour: RGBColor) -> Drawn {
    area.draw(&Rectangle::new(corners.map(fine), colour.filled()))
}

pub fn outline(area: &Area, [from, to]: [Pixel; 2]) -> Drawn {
    let ring = [from, (to.0, from.1), to, (from.0, to.1), from];
    area.draw(&PathElement::new(ring.map(fine), pen(BLACK, 1.0)))
}

/// The charts, one under another.
pub fn charts(charts: &[Chart]) -> String {
    let height = |chart: &Chart| {
        keys(chart)
            .last()
            .map_or(SIZE.1, |(_, y)| SIZE.1.max(y + 18.0))
    };
    let title = charts.first().map_or("", |chart| &chart.title);
    page((SIZE.0, charts.iter().map(height).sum()), title, |area| {
        let mut rest = area.clone();
        for (place, chart) in charts.iter().enumerate() {
            let panel;
            (panel, rest) = rest.split_vertically((height(chart) * FINE) as u32);
            if place > 0 {
                heading(&panel, &chart.title, SIZE.0)?;
            }
            draw(&panel, chart)?;
        }
        Ok(())
    })
}

fn heading(area: &Area, title: &str, width: f64) -> Drawn {
    write(area, title, (width / 2.0, 22.0), HPos::Center, 20.0)
}

fn draw(area: &Area, chart: &Chart) -> Drawn {
    axes(area, chart)?;
    for curve in chart.layers() {
        for stretch in curve.stretches() {
            let pixels = stretch.iter().map(|point| pixel(chart, *point));
            stroke(area, pixels.collect(), curve.role)?;
        }
    }
    let mut entries = chart.curves.iter().zip(keys(chart));
    entries.try_for_each(|(curve, key)| legend(area, curve, key))
}

/// Where each curve's entry in the legend starts.
fn keys(chart: &Chart) -> Vec<Pixel> {
    let mut next = (LEFT, BOTTOM + 54.0);
    let key = |curve: &Curve| {
        // A label's length is a guess, since the font is the viewer's.
        let length = 56.0 + 7.0 * curve.label.chars().count() as f64;
        if next.0 > LEFT && next.0 + length > SIZE.0 {
            next = (LEFT, next.1 + 18.0);
        }
        next.0 += length;
        (next.0 - length, next.1)
    };
    chart.curves.iter().map(key).collect()
}

fn pixel(chart: &Chart, (x, y): Point) -> Pixel {
    let between = |from: f64, to: f64, share: f64| from + (to - from) * share.clamp(-1.0, 2.0);
    (
        between(LEFT, RIGHT, chart.x.share(x)),
        between(BOTTOM, TOP, chart.y.share(y)),
    )
}

fn axes(area: &Area, chart: &Chart) -> Drawn {
    let rule = |ends: [Pixel; 2]| area.draw(&PathElement::new(ends.map(fine), pen(GRID, 1.0)));
    for (coordinate, label) in chart.x.ticks(8) {
        let (x, _) = pixel(chart, (coordinate, chart.y.low));
        rule([(x, TOP), (x, BOTTOM)])?;
        write(area, &label, (x, BOTTOM + 14.0), HPos::Center, 15.0)?;
    }
    for (coordinate, label) in chart.y.ticks(9) {
        let (_, y) = pixel(chart, (chart.x.low, coordinate));
        rule([(LEFT, y), (RIGHT, y)])?;
        // A long label is made smaller, to fit the margin.
        let size = (160.0 / label.len() as f64).min(15.0);
        write(area, &label, (LEFT - 6.0, y), HPos::Right, size)?;
    }
    write(
        area,
        &chart.x.label,
        (LEFT.midpoint(RIGHT), BOTTOM + 32.0),
        HPos::Center,
        16.0,
    )?;
    write(
        area,
        &chart.y.label,
        (LEFT - 6.0, TOP - 12.0),
        HPos::Right,
        16.0,
    )?;
    outline(area, [(LEFT, TOP), (RIGHT, BOTTOM)])
}

fn stroke(area: &Area, mut pixels: Vec<Pixel>, role: Role) -> Drawn {
    let (colour, width) = match role {
        // Once the colours run out, the lines thicken.
        Role::Data(place) | Role::Bound(place) => (
            COLOURS[place % COLOURS.len()],
            2.0 + 1.5 * (place / COLOURS.len()) as f64,
        ),
        Role::Reference(place) => (paler(COLOURS[place % COLOURS.len()]), 7.0),
        Role::Broad => (COLOURS[1], 6.0),
        Role::Outline => (RGBColor(120, 120, 120), 2.0),
        Role::Iterates => (BLACK, 2.0),
    };
    // The last point is always drawn.
    let gap = if role == Role::Iterates {
        DOT_GAP
    } else {
        VERTEX_GAP
    };
    let last = pixels.pop();
    pixels.dedup_by(|next, kept| (next.0 - kept.0).hypot(next.1 - kept.1) < gap);
    let points: Vec<_> = pixels.into_iter().chain(last).map(fine).collect();
    let (style, unit) = (pen(colour, width), FINE as i32);
    match role {
        _ if role == Role::Iterates || points.len() == 1 => {
            let dot = |at| area.draw(&Circle::new(at, 5 * unit / 2, colour.filled()));
            points.into_iter().try_for_each(dot)
        }
        Role::Bound(place) => {
            let (dash, gap) = DASHES[place % DASHES.len()];
            area.draw(&DashedPathElement::new(
                points,
                dash * unit,
                gap * unit,
                style,
            ))
        }
        _ => area.draw(&PathElement::new(points, style)),
    }
}

fn legend(area: &Area, curve: &Curve, (x, y): Pixel) -> Drawn {
    stroke(area, vec![(x, y), (x + 15.0, y), (x + 30.0, y)], curve.role)?;
    write(area, &curve.label, (x + 36.0, y), HPos::Left, 15.0)
}
