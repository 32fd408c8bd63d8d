//! From an enclosure to the optimum as a fraction.

use super::answer::Answer;
use super::{Progress, Watch, long};
use crate::options::Options;
use crate::problem::{Body, Problem};

/// A matrix variable is solved as a vector of its entries, which is affordable up to this many rows.
const MOST_ROWS: usize = 30;

/// Rests an optimal answer on a certificate whose bounds meet, or says in its reason that none was found.
pub(super) fn sharpen(problem: &Problem, answer: &mut Answer, options: &Options) {
    let is_matrix = problem.model().is_some();
    if is_matrix && problem.size() > MOST_ROWS {
        answer.reason +=
            &format!("; an exact optimum is not sought for a matrix of over {MOST_ROWS} rows");
        return;
    }
    let vector = problem.vector_form();
    let Body::Vector(template) = &*vector.body else {
        unreachable!("the vector form has a vector variable");
    };
    let mut observer = |_: &Progress| {};
    let mut watch = Watch::new(options, &mut observer);
    match (
        long::exact_optimum(&vector, template, &mut watch),
        watch.stop(),
    ) {
        (Some(mut certificate), _) => {
            certificate.model = problem.model();
            (answer.reason, answer.dual) = ("a certificate gives the optimum exactly".into(), None);
            answer.rest_on(&vector, certificate);
            if is_matrix {
                (answer.x, answer.x_distance, answer.dual) = (None, None, None);
            }
        }
        (None, Some(why)) => {
            answer.reason += &format!("; the search for an exact optimum stopped: {why}")
        }
        (None, None) => answer.reason += "; no exact optimum was found",
    }
}
