//! Building a problem around its answer.

mod contact;
mod dice;
mod draft;
mod graph;
mod limits;
mod matrix;
mod terms;
mod vector;

use super::family::Family;
use super::generator::Generator;
use super::planted::Planted;
use crate::error::Result;
use dice::Dice;

impl Generator {
    /// The problem at this place in the list.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, or the format cannot hold one of the families.
    pub fn problem(&self, index: u64) -> Result<Planted> {
        self.validate()?;
        let family = self.families[(index % self.families.len() as u64) as usize];
        let mut dice = Dice::new(self, family, index);
        let (problem, truth) = match family {
            Family::MaxCut => graph::graph(&mut dice),
            Family::Matrix => matrix::matrix(&mut dice),
            Family::Weak | Family::Gap => limits::chain(family, &mut dice),
            _ => vector::vector(family, &mut dice),
        };
        Ok(Planted {
            problem,
            truth,
            family,
            dials: dice.describe(),
        })
    }
}
