//! Questions about the set alone, which the short-step methods ask before they start.

use rug::{Float, Rational};

use super::best::exact_point;
use super::eliminate::Eliminated;
use super::evidence::feasibility;
use super::faces::{Diagnosis, Scrutiny, diagnose};
use super::stall::{Monitor, Patience, boosts, spread};
use crate::conic::{Origin, Solver};
use crate::engine::Watch;
use crate::options::Precision;
use crate::problem::conic::{Conic, Side};
use crate::problem::{Lowered, Template};

/// A point strictly inside the set that meets the equalities, or why there seems to be none.
pub(crate) fn interior(template: &Template, watch: &mut Watch) -> Result<Vec<Rational>, String> {
    let conic = feasibility(&set_alone(template));
    let reduced = Eliminated::new(&conic, watch).map_err(|_| {
        watch
            .stop()
            .unwrap_or("the equalities contradict each other".into())
    })?;
    let program = &reduced.program;
    if program.nu() == 0 {
        return Ok(reduced.chart.dense_constant());
    }
    let none_found = "no point strictly inside the set was found";
    let start =
        |boost| Solver::new(program, Origin::Cold(boost), Precision::Auto, 0).ok_or(none_found);
    let mut solver = start(0)?;
    let patient = Patience::long(program, 0);
    let further = boosts(program).map(|boost| (Patience::long(program, boost), Some(boost)));
    for (patience, boost) in [(Patience::SHORT, None), (patient, None)]
        .into_iter()
        .chain(further)
    {
        if let Some(boost) = boost {
            // Far from the origin, rounding alone can keep a run out of the set.
            solver = start(boost)?;
            solver.raise_to(2 * (f64::MANTISSA_DIGITS + spread(program) + boost));
        }
        let mut monitor = Monitor::new(patience);
        while !monitor.has_stalled(&solver.position()) && solver.step(&Float::new(solver.bits())) {
            watch.stop().map_or(Ok(()), Err)?;
            let iterate = solver.iterate();
            if let Some(w) = iterate
                .is_feasible(Side::Primal)
                .then(|| exact_point(program, &iterate, solver.bits()))
                .flatten()
            {
                return Ok(reduced.chart.apply(&w));
            }
        }
        match diagnose(program, Side::Primal, Scrutiny::Quick, watch) {
            Diagnosis::Empty(_) => return Err("the set is empty".into()),
            Diagnosis::Thin(..) => return Err("the set has no interior point".into()),
            Diagnosis::Interior | Diagnosis::Unknown => {}
        }
    }
    Err(none_found.into())
}

/// Whether the set seems to be bounded, if that can be told.
pub(crate) fn is_bounded(template: &Template, watch: &Watch) -> Option<bool> {
    let conic = set_alone(template);
    let reduced = Eliminated::new(&conic, watch).ok()?;
    if reduced.has_free_lines() || reduced.program.c.is_empty() {
        return Some(!reduced.has_free_lines());
    }
    match diagnose(&reduced.program, Side::Dual, Scrutiny::Quick, watch) {
        Diagnosis::Interior => Some(true),
        Diagnosis::Empty(_) | Diagnosis::Thin(..) => Some(false),
        Diagnosis::Unknown => None,
    }
}

/// The set and the equalities, with no objective.
fn set_alone(template: &Template) -> Conic {
    let set = Template {
        c: vec![Rational::new(); template.c.len()],
        g: Vec::new(),
        ..template.clone()
    };
    Lowered::new(&set, &Rational::new()).conic
}
