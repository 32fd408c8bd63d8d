//! A solve's answer. Bounds are rounded outward, so what is printed is as true as what was proved.

use proxpath::text::{Rounding, decimal, exact, parse_number, printable};
use proxpath::{Answer, Check, Options, Problem, Rational, Schedule, Sense, Status};
use serde_json::{Value, json};

use super::numbers::{self, digits_of, digits_within, interval_digits};
use crate::terminal::{style::Style, table::table};

/// The entries of x that the text shows.
const SHOWN_ENTRIES: usize = 5;
/// The longest fraction that the text shows.
const LONGEST_FRACTION: usize = 400;

/// An answer, with what it takes to print it.
pub struct Shown<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub answer: &'a Answer,
}

impl Shown<'_> {
    pub fn json(&self) -> Value {
        let answer = self.answer;
        let digits = self.digits().max(digits_of(answer.bits));
        let real = |value: &Rational| Value::String(numbers::rational(value, digits));
        let list = |values: &Vec<Rational>| Vec::from_iter(values.iter().map(real));
        let (lower, upper) = self.bounds(digits);
        let within_radius = self.within_radius(digits);
        let mut result = json!({
            "version": 1,
            "status": status(answer.status).0,
            "reason": answer.reason,
            "engine": answer.engine.name(),
            "proved": answer.proved,
            "fragile": answer.fragile.is_some(),
            "loosened": self.problem.loosening().map(exact),
            "objective": answer.objective.as_ref().map(real),
            "objective_exact": answer.objective_exact.as_ref().map(Rational::to_string),
            "lower": lower,
            "upper": upper,
            "within_radius": within_radius.map(|(radius, bound)| json!({ "radius": radius, "bound": bound })),
            "iterations": answer.iterations,
            "inner_iterations": answer.inner_iterations,
            "bits": answer.bits,
            "t": answer.t.as_ref().map(numbers::full),
            "x": null,
            "x_distance": null,
            "dual": null,
            "fista_bound": answer.fista_bound,
            "constants": answer.constants.as_ref().map(constants),
            "violations": answer.violations.iter().map(violation).collect::<Vec<_>>(),
        });
        // The macro would copy these.
        result["x"] = answer.x.as_ref().map(list).into();
        result["x_distance"] = self.x_distance(&result["x"]).into();
        result["dual"] = answer.dual.as_ref().map(list).into();
        for (key, names) in [
            ("names", self.problem.names()),
            ("row_names", self.problem.row_names()),
        ] {
            if !names.is_empty() {
                result[key] = names.into();
            }
        }
        result
    }

    /// How far the printed x is from the point that is proved feasible, rounded up.
    fn x_distance(&self, printed: &Value) -> Option<String> {
        let mut largest = Rational::new();
        for (entry, text) in self.answer.x.as_ref()?.iter().zip(printed.as_array()?) {
            largest = largest.max((parse_number(text.as_str()?).ok()? - entry).abs());
        }
        let distance = largest + self.answer.x_distance.as_ref()?;
        Some(match distance.is_zero() {
            true => "0".into(),
            false => decimal(&distance, 2, Rounding::Up),
        })
    }

    pub fn text(&self) -> String {
        let answer = self.answer;
        let (word, style) = status(answer.status);
        let proof = match (answer.proved, answer.status) {
            (true, _) if answer.fragile.is_some() => ", proved, but fragile",
            (true, _) => ", proved",
            (false, Status::Optimal) => ", not proved",
            (false, _) => "",
        };
        let digits = self.digits();
        let (lower, upper) = self.bounds(digits);
        let objective = answer.objective.as_ref();
        let fraction = answer.objective_exact.as_ref().map(Rational::to_string);
        let within = |(radius, bound)| format!("no point with |x| <= {radius} beats {bound}");
        let rows = [
            ("status", Some(style.paint(word) + proof)),
            ("reason", Some(printable(&answer.reason).to_string())),
            (
                "objective",
                objective.map(|value| numbers::rational(value, digits)),
            ),
            (
                "exactly",
                fraction.filter(|text| text.len() <= LONGEST_FRACTION),
            ),
            ("lower bound", lower),
            ("upper bound", upper),
            ("in the ball", self.within_radius(digits).map(within)),
            ("x", answer.x.as_ref().map(|x| abridged(x, self.problem))),
            ("steps", Some(self.work())),
            ("checks", self.checks()),
            ("hint", self.hint().map(String::from)),
        ];
        let rows = rows.into_iter();
        let rows = rows.filter_map(|(name, value)| Some([name.to_owned(), value?]));
        table(&rows.collect::<Vec<_>>())
    }

    fn hint(&self) -> Option<&'static str> {
        let answer = self.answer;
        // Widening mends neither a ray nor a far optimum.
        let is_tight =
            |why: &String| answer.status == Status::Infeasible || why.contains("first four digits");
        if answer.fragile.as_ref().is_some_and(is_tight) && self.problem.loosening().is_none() {
            return Some(
                "--loosen 1e-11 answers a nearby problem, which may be the one that was meant",
            );
        }
        let is_vague = answer.status == Status::Optimal && !answer.fixes_first_digit();
        is_vague.then_some("--relative counts digits from the objective's first")
    }

    /// The first failure of each check, or that none failed.
    fn checks(&self) -> Option<String> {
        let Answer {
            violations,
            constants,
            reason,
            ..
        } = self.answer;
        let is_first = |(i, check): &(usize, &Check)| {
            violations[..*i]
                .iter()
                .all(|earlier| earlier.name != check.name)
        };
        let firsts = violations
            .iter()
            .enumerate()
            .filter(is_first)
            .map(|(_, check)| check.to_string());
        let unsaid: Vec<_> = firsts.filter(|failure| !reason.contains(failure)).collect();
        match (
            constants.is_some() && self.options.checks,
            violations.is_empty(),
        ) {
            (true, true) => Some("none fails".into()),
            _ => (!unsaid.is_empty()).then(|| unsaid.join("\n")),
        }
    }

    fn work(&self) -> String {
        let answer = self.answer;
        let mut text = answer.iterations.to_string();
        if answer.inner_iterations > 0 {
            let bound = answer
                .fista_bound
                .map(|bound| format!("; the paper's bound for FISTA is {bound}"));
            text += &format!(
                " ({} inner{})",
                answer.inner_iterations,
                bound.unwrap_or_default()
            );
        }
        if let Some(t) = &answer.t {
            text += &format!(", to t = {}", numbers::float(t, 3));
        }
        format!("{text}, at {} bits", answer.bits)
    }

    /// The significant digits at which the printed values still meet the accuracy that was asked for.
    fn digits(&self) -> usize {
        let answer = self.answer;
        let values = [&answer.objective, &answer.lower, &answer.upper];
        let Some(value) = values.into_iter().flatten().next() else {
            return digits_of(answer.bits);
        };
        let mut target = self.options.accuracy.gap(value);
        if self.options.relative && !value.is_zero() {
            target *= value.clone().abs().min(1.into());
        }
        let digits = match (&answer.lower, &answer.upper) {
            (Some(lower), Some(upper)) => interval_digits(lower, upper, &target),
            _ => digits_within(value, &target),
        };
        digits.max(8)
    }

    fn bounds(&self, digits: usize) -> (Option<String>, Option<String>) {
        let rounded = |bound: &Option<Rational>, rounding| {
            bound.as_ref().map(|bound| decimal(bound, digits, rounding))
        };
        (
            rounded(&self.answer.lower, Rounding::Down),
            rounded(&self.answer.upper, Rounding::Up),
        )
    }

    fn within_radius(&self, digits: usize) -> Option<(String, String)> {
        let (radius, bound) = self.answer.within_radius.as_ref()?;
        let outward = match self.problem.sense() {
            Sense::Min => Rounding::Down,
            Sense::Max => Rounding::Up,
        };
        Some((exact(radius), decimal(bound, digits, outward)))
    }
}

/// The result of a solve that never began, but for its status and its reason.
pub fn blank(loosened: Option<String>) -> Value {
    json!({
        "version": 1, "status": null, "reason": null, "proved": false, "objective": null, "objective_exact": null,
        "lower": null, "upper": null, "within_radius": null, "iterations": 0, "inner_iterations": 0,
        "bits": f64::MANTISSA_DIGITS, "t": null, "x": null, "x_distance": null, "dual": null, "fista_bound": null,
        "constants": null, "violations": [], "fragile": false, "loosened": loosened,
    })
}

fn constants(schedule: &Schedule) -> Value {
    json!({
        "nu": numbers::full(&schedule.nu),
        "c_beta": numbers::full(&schedule.c_beta),
        "sigma": numbers::full(&schedule.sigma),
        "m": numbers::full(&schedule.m),
        "psi": numbers::full(&schedule.psi),
        "t0": numbers::full(&schedule.t0),
    })
}

fn violation(check: &Check) -> Value {
    json!({
        "check": check.name,
        "step": check.step,
        "value": check.value.as_ref().map(numbers::full),
        "bound": check.bound.as_ref().map(numbers::full),
        "source": check.source,
        "message": check.to_string(),
    })
}

fn status(status: Status) -> (&'static str, Style) {
    match status {
        Status::Optimal => ("optimal", Style::Good),
        Status::Infeasible => ("infeasible", Style::Good),
        Status::Unbounded => ("unbounded", Style::Good),
        Status::Violated => ("violated", Style::Bad),
        Status::Stopped => ("stopped", Style::Doubtful),
        _ => ("undecided", Style::Doubtful),
    }
}

fn abridged(x: &[Rational], problem: &Problem) -> String {
    let names = problem.names().iter().filter(|_| problem.model().is_none());
    let labels = names.map(|name| format!("{} = ", printable(name)));
    let shown = x.iter().zip(labels.chain(std::iter::repeat(String::new())));
    let shown = shown.map(|(entry, label)| label + &numbers::rational(entry, 6));
    let mut entries: Vec<_> = shown.take(SHOWN_ENTRIES).collect();
    if x.len() > SHOWN_ENTRIES {
        entries.push(format!("{} more", x.len() - SHOWN_ENTRIES));
    }
    format!("[{}]", entries.join(", "))
}
