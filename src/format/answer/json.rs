//! An answer as a JSON object. Keys that are not known here are let through, so that a solver can add its own.

use super::peer::{PeerAnswer, PeerStatus, check_length};
use crate::error::Result;
use crate::format::json::{Node, Object};
use crate::format::text::{Source, quoted};
use crate::problem::Problem;

pub(super) fn read(source: &Source, problem: &Problem) -> Result<PeerAnswer> {
    let root = Node::root(source)?.open_object()?;
    let given = |key| root.get(key).filter(|node| !node.is_null());
    let mut answer = PeerAnswer::new(match (given("status"), given("objective"), given("x")) {
        (None, Some(_), _) => PeerStatus::Optimal,
        (None, None, Some(_)) => PeerStatus::Feasible,
        _ => status(root.need("status")?)?,
    });
    if matches!(answer.status, PeerStatus::Optimal | PeerStatus::Feasible) {
        answer.objective = given("objective").map(|node| node.number()).transpose()?;
        if let Some(node) = given("x") {
            let x = node.flat_numbers()?;
            check_length(problem, x.len()).map_err(|cause| node.error(cause))?;
            answer.x = Some(x);
        }
    }
    if answer.status == PeerStatus::Optimal && answer.objective.is_none() {
        answer.unread = unread(&root, answer.x.is_some());
    }
    // Multipliers never change the verdict, so a `dual` that is something else is one more key of the solver's own.
    answer.dual = given("dual").and_then(|node| node.flat_numbers().ok());
    Ok(answer)
}

/// What suggests that an optimal answer with no objective was meant to have one.
fn unread(root: &Object, has_point: bool) -> Option<String> {
    if root.get("objective").is_some() {
        return Some("the answer's `objective` is null".into());
    }
    let stray = root.keys().find(|key| !["status", "dual"].contains(key));
    Some(match stray.filter(|_| !has_point)? {
        "x" => "the answer has no `objective`, and its `x` is null".into(),
        key => format!(
            "the answer has neither `objective` nor `x`, and its key {} is not one that is read",
            quoted(key)
        ),
    })
}

fn status(node: Node) -> Result<PeerStatus> {
    let name = node.string()?.to_lowercase();
    let known = PeerStatus::ALL
        .into_iter()
        .find(|status| status.name() == name);
    // These are how `solve` gives up.
    let gives_up = ["undecided", "stopped", "violated"].contains(&&*name);
    known
        .or(gives_up.then_some(PeerStatus::Unknown))
        .ok_or_else(|| {
            let names = PeerStatus::ALL.map(PeerStatus::name);
            node.expected(&format!("one of {}", names.join(", ")))
        })
}
