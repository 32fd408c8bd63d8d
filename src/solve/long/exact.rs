//! The optimum as a fraction.

use super::context::Search;
use super::eliminate::is_affordable;
use super::evidence;
use super::search::is_small;
use crate::certificate::{Certificate, Conclusion};
use crate::engine::Watch;
use crate::options::Accuracy;
use crate::problem::{Lowered, Problem, Template};

/// The digits of each try. A face is read in fractions with denominators of up to a fifth as many.
const DIGITS: [u32; 3] = [30, 70, 160];

/// A certificate whose bounds meet, for a problem whose body is `template`.
pub(crate) fn exact_optimum(
    problem: &Problem,
    template: &Template,
    watch: &mut Watch,
) -> Option<Certificate> {
    let lowered = Lowered::new(template, &problem.offset);
    let conic = Some(&lowered.conic).filter(|conic| is_affordable(conic))?;
    let tries = DIGITS.len() - usize::from(!is_small(conic));
    DIGITS[..tries].iter().find_map(|digits| {
        let mut search = Search::aside(watch, Accuracy::Digits(*digits));
        search.is_exact = true;
        let outcome = (!search.is_stopped()).then(|| search.outcome(conic, template.c.len(), None))?;
        let (found, claim) = Certificate::seal(problem, evidence::of(template, &lowered, outcome)?).ok()?;
        matches!(claim, Conclusion::Bounds { lower: Some(lower), upper: Some(upper), .. } if lower == upper)
            .then_some(found)
    })
}
