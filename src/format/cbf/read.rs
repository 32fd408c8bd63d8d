//! Reading CBF's keywords.

use rug::Rational;

use super::cones::Domain;
use super::power::Power;
use crate::error::Result;
use crate::format::constraints::Constraints;
use crate::format::entries::Entries;
use crate::format::text::{Line, Source, counted, is_number};
use crate::format::{Format, Loaded, limits};
use crate::problem::{Affine, Sense, Template, packed};

const NEWEST_VERSION: usize = 4;

/// What the indices of a coordinate pick along one side of the data: the variables, or the constraints.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pick {
    /// No index: the objective among the constraints, or the constant among the variables.
    Nothing,
    Scalar,
    /// A matrix; the entry's row and column come last on the line.
    Matrix,
}

/// Each list of coordinates, with what it picks among the constraints and among the variables.
const COORDINATES: [(&str, Pick, Pick); 7] = [
    ("OBJFCOORD", Pick::Nothing, Pick::Matrix),
    ("OBJACOORD", Pick::Nothing, Pick::Scalar),
    ("FCOORD", Pick::Scalar, Pick::Matrix),
    ("ACOORD", Pick::Scalar, Pick::Scalar),
    ("BCOORD", Pick::Scalar, Pick::Nothing),
    ("HCOORD", Pick::Matrix, Pick::Scalar),
    ("DCOORD", Pick::Matrix, Pick::Nothing),
];

/// The variables, or the constraints: scalars, then packed matrices.
#[derive(Default)]
struct Side {
    scalars: usize,
    cones: Vec<(Domain, usize)>,
    /// Each matrix's size, and its start after the scalars.
    matrices: Vec<(usize, usize)>,
    packed: usize,
}

impl Side {
    fn len(&self) -> usize {
        self.scalars + self.packed
    }

    /// The place that the next of `indices` picks, and whether it is off a diagonal.
    fn place(
        &self,
        pick: Pick,
        line: Line,
        indices: &mut &[&str],
        what: &str,
    ) -> Result<(Option<usize>, bool)> {
        let (Pick::Scalar | Pick::Matrix, &[index, ref rest @ ..]) = (pick, *indices) else {
            return Ok((None, false));
        };
        *indices = rest;
        let (Pick::Matrix, &[.., i, j]) = (pick, rest) else {
            return Ok((Some(line.index(index, what, 0, self.scalars)?), false));
        };
        let (size, start) =
            self.matrices[line.index(index, &format!("matrix {what}"), 0, self.matrices.len())?];
        let (i, j) = (
            line.index(i, "row", 0, size)?,
            line.index(j, "column", 0, size)?,
        );
        Ok((Some(self.scalars + start + packed::index(i, j)), i != j))
    }

    fn impose(&self, mut start: usize, constraints: &mut Constraints, end: &mut usize) {
        let matrices = self
            .matrices
            .iter()
            .map(|&(size, _)| (Domain::Psd(size), packed::len(size)));
        for (domain, length) in self.cones.iter().cloned().chain(matrices) {
            domain.impose(start..start + length, constraints, end);
            start += length;
        }
    }
}

struct Reader<'a, L> {
    source: &'a Source,
    lines: L,
    sense: Option<Sense>,
    variables: Side,
    constraints: Side,
    /// The entries of POWCONES, and of POW*CONES.
    powers: [Vec<Power>; 2],
    /// By constraint and variable.
    entries: Entries<'a, (Option<usize>, Option<usize>)>,
    integer: Option<Line<'a>>,
}

pub(in crate::format) fn read(source: &Source, relax: bool) -> Result<Loaded> {
    let mut reader = Reader {
        source,
        lines: source.lines(&['#']).map(|line| line.before(&['#'])),
        sense: None,
        variables: Side::default(),
        constraints: Side::default(),
        powers: Default::default(),
        entries: Entries::default(),
        integer: None,
    };
    let (mut seen, mut warnings) = (Vec::new(), Vec::new());
    while let Some(line) = reader.lines.next() {
        let keyword = line.text.trim();
        if seen.is_empty() && keyword != "VER" {
            return Err(line.expected("VER, the first keyword of a CBF file"));
        }
        if keyword == "CHANGE" {
            warnings.push(format!(
                "line {}: only the first problem of the sequence is read",
                line.place
            ));
            break;
        }
        if seen.contains(&keyword) {
            return Err(line.error(format!("{keyword} appears twice")));
        }
        seen.push(keyword);
        reader.item(line, keyword)?;
    }
    if reader.entries.len() == 0 && !seen.iter().any(|keyword| keyword.ends_with("COORD")) {
        return Err(source.truncated("any coordinates"));
    }
    let integer = reader.integer;
    let mut loaded = reader.load()?;
    loaded.warnings = warnings;
    loaded.relaxing(integer, relax)
}

impl<'a, L: Iterator<Item = Line<'a>>> Reader<'a, L> {
    /// The next line, which has this many words and belongs to `keyword`.
    fn record(&mut self, keyword: &str, length: usize) -> Result<(Line<'a>, Vec<&'a str>)> {
        let line = self
            .lines
            .next()
            .ok_or_else(|| self.source.truncated(&format!("the end of {keyword}")))?;
        let words = line.words();
        if words.len() != length
            || keyword != "OBJSENSE" && !is_number(words[length - 1]) && length == 1
        {
            return Err(line.expected(&format!(
                "a line of {keyword}, with {}",
                counted(length, "field")
            )));
        }
        Ok((line, words))
    }

    fn count(&mut self, keyword: &str, limit: usize) -> Result<usize> {
        let (line, words) = self.record(keyword, 1)?;
        line.count(words[0], &format!("the number after {keyword}"), limit)
    }

    fn item(&mut self, line: Line<'a>, keyword: &str) -> Result<()> {
        match keyword {
            "VER" => _ = self.count(keyword, NEWEST_VERSION)?,
            "OBJSENSE" => {
                let (line, words) = self.record(keyword, 1)?;
                self.sense = Some(match words[0] {
                    "MIN" => Sense::Min,
                    "MAX" => Sense::Max,
                    _ => return Err(line.expected("MIN or MAX")),
                });
            }
            "VAR" | "CON" | "PSDVAR" | "PSDCON" if self.entries.len() > 0 => {
                return Err(line.error(format!("{keyword} must come before all coordinates")));
            }
            "VAR" | "CON" => self.scalars(keyword)?,
            "PSDVAR" | "PSDCON" => self.matrices(keyword)?,
            "INT" => {
                for _ in 0..self.count(keyword, limits::DIMENSION)? {
                    let (entry, words) = self.record(keyword, 1)?;
                    entry.index(words[0], "variable", 0, self.variables.scalars)?;
                    self.integer = Some(line);
                }
            }
            "OBJBCOORD" => self.coordinate(keyword, Pick::Nothing, Pick::Nothing)?,
            "POWCONES" | "POW*CONES" => self.powers(keyword)?,
            _ => {
                let Some(&(_, row, column)) = COORDINATES.iter().find(|list| list.0 == keyword)
                else {
                    return Err(line.expected(
                        "a keyword, since the list before it is as long as its count says",
                    ));
                };
                for _ in 0..self.count(keyword, limits::FILE_BYTES as usize)? {
                    self.coordinate(keyword, row, column)?;
                }
            }
        }
        Ok(())
    }

    fn side(&mut self, keyword: &str) -> &mut Side {
        if keyword.ends_with("VAR") {
            &mut self.variables
        } else {
            &mut self.constraints
        }
    }

    fn scalars(&mut self, keyword: &str) -> Result<()> {
        let (header, words) = self.record(keyword, 2)?;
        let total = header.count(
            words[0],
            &format!("the size of {keyword}"),
            limits::DIMENSION,
        )?;
        for _ in 0..header.count(words[1], "the number of cones", limits::DIMENSION)? {
            let (line, words) = self.record(keyword, 2)?;
            let length = line.count(words[1], "the length of a cone", limits::DIMENSION)?;
            let domain = Domain::named(line, words[0], length, &self.powers)?;
            if matches!(domain, Domain::Power(_)) {
                line.imply(length)?;
            }
            let side = self.side(keyword);
            side.cones.push((domain, length));
            side.scalars += length;
        }
        match self.side(keyword).scalars {
            sum if sum == total => Ok(()),
            sum => Err(header.error(format!(
                "this line promises {total}, but the cones' lengths add up to {sum}"
            ))),
        }
    }

    fn powers(&mut self, keyword: &str) -> Result<()> {
        let (header, words) = self.record(keyword, 2)?;
        let total = header.count(words[1], "the number of parameters", limits::DIMENSION)?;
        let (dual, mut sum) = (keyword == "POW*CONES", 0);
        for _ in 0..header.count(words[0], "the number of cones", limits::DIMENSION)? {
            let mut weights = Vec::new();
            for _ in 0..self.count(keyword, limits::DIMENSION)? {
                let (line, words) = self.record(keyword, 1)?;
                let weight = Some(line.number(words[0])?).filter(Rational::is_positive);
                weights.push(weight.ok_or_else(|| line.expected("a parameter above zero"))?);
            }
            if weights.is_empty() {
                return Err(header.error("one of these cones has no parameter"));
            }
            sum += weights.len();
            let weights = weights.into();
            self.powers[usize::from(dual)].push(Power { weights, dual });
        }
        if sum != total {
            return Err(header.error(format!(
                "this line promises {total} parameters, but the cones have {sum}"
            )));
        }
        Ok(())
    }

    fn matrices(&mut self, keyword: &str) -> Result<()> {
        for _ in 0..self.count(keyword, limits::DIMENSION)? {
            let (line, words) = self.record(keyword, 1)?;
            let size = line.count(words[0], "the size of a matrix", limits::MATRIX_SIZE)?;
            line.imply(packed::len(size))?;
            let side = self.side(keyword);
            side.matrices.push((size, side.packed));
            side.packed += packed::len(size);
        }
        Ok(())
    }

    fn coordinate(&mut self, keyword: &str, row: Pick, column: Pick) -> Result<()> {
        let indices = |pick| match pick {
            Pick::Nothing => 0,
            Pick::Scalar => 1,
            Pick::Matrix => 3,
        };
        let length = indices(row) + indices(column);
        let (line, words) = self.record(keyword, length + 1)?;
        let mut indices = &words[..length];
        let (i, _) = self
            .constraints
            .place(row, line, &mut indices, "constraint")?;
        let (j, off_diagonal) = self
            .variables
            .place(column, line, &mut indices, "variable")?;
        // An entry of F off the diagonal meets both X_ij and X_ji.
        let value = line.number(words[length])?;
        let value = if off_diagonal { value << 1 } else { value };
        self.entries.push((i, j), value, line);
        Ok(())
    }

    fn load(self) -> Result<Loaded> {
        let sense = self
            .sense
            .ok_or_else(|| self.source.error(None, "OBJSENSE is missing"))?;
        let (n, m, listed) = (
            self.variables.len(),
            self.constraints.len(),
            self.entries.len(),
        );
        if !(1..=limits::DIMENSION).contains(&n) {
            return Err(self.source.error(
                None,
                format!(
                    "there are {n} variables; the limits are 1 and {}",
                    limits::DIMENSION
                ),
            ));
        }
        let (mut c, mut offset) = (vec![Rational::new(); n], Rational::new());
        let (mut linear, mut constant) = (Vec::new(), Vec::new());
        for (place, value) in self
            .entries
            .distinct(|_| "this coordinate, or its mirror image,".into())?
        {
            match place {
                (None, None) => offset = value,
                (None, Some(j)) => c[j] = value,
                (Some(i), None) => constant.push((i, value)),
                (Some(i), Some(j)) => linear.push((i, j, value)),
            }
        }
        let mut constraints = Constraints::default();
        let mut end = m + n;
        self.constraints.impose(0, &mut constraints, &mut end);
        self.variables.impose(m, &mut constraints, &mut end);
        c.resize(end - m, Rational::new());
        let template = Template {
            c,
            ..Template::default()
        };
        let mut loaded = constraints.load(
            Format::Cbf,
            (sense, offset),
            template,
            Affine::new(m, linear, constant),
        );
        loaded.summary += &format!("; {}", counted(listed, "coordinate"));
        loaded.problem.partial_means = end - m - n;
        if let added @ 1.. = loaded.problem.partial_means {
            loaded.summary += &format!(
                "; long power cones add the last {}",
                counted(added, "variable")
            );
        }
        Ok(loaded)
    }
}
