//! The session's problem: what was loaded, and the lines that have changed it since.

use std::cell::OnceCell;
use std::rc::Rc;

use proxpath::algebra::{Array, Data, Draft, Tree};
use proxpath::text::Source;
use proxpath::{Format, Rational};

use crate::input::Input;
use crate::line::{Fault, Outcome};

/// A file or an example, as it was read.
#[derive(Clone)]
pub struct Origin {
    pub source: Rc<Source>,
    pub input: Input,
}

/// A line that changed the problem, with the constants that it saw.
#[derive(Clone)]
pub struct Edit {
    pub line: String,
    /// For `set c`, the part and its value. Any other line is a statement.
    pub costs: Option<(Tree, Array<Rational>)>,
    pub data: Data,
}

#[derive(Clone)]
pub struct Subject {
    pub origin: Option<Origin>,
    pub edits: Vec<Rc<Edit>>,
    /// The problem as it now is.
    pub input: Input,
    /// The same in algebra, from when that is first needed.
    draft: Rc<OnceCell<Outcome<Draft>>>,
}

impl Subject {
    pub fn new(origin: Origin) -> Self {
        Self {
            input: origin.input.clone(),
            origin: Some(origin),
            edits: Vec::new(),
            draft: Rc::default(),
        }
    }

    pub fn draft(&self) -> Outcome<&Draft> {
        let made = self.draft.get_or_init(|| match &self.origin {
            // The file tells its own variables from those that lowering adds.
            Some(origin) if self.is_typed() && self.input.loaded.problem.loosening().is_none() => {
                Ok(Draft::read(&origin.source)?)
            }
            _ => Ok(Draft::of(&self.input.loaded.problem)?),
        });
        made.as_ref().map_err(Fault::clone)
    }

    /// Whether the user chose the names of the variables, so that they hide the built-in ones.
    pub fn is_typed(&self) -> bool {
        self.input.loaded.format == Format::Algebra
    }

    /// The problem that these edits make of `before`, or of nothing.
    pub fn edited(
        before: Option<&Self>,
        more: impl IntoIterator<Item = Rc<Edit>>,
    ) -> Outcome<Option<Self>> {
        let more: Vec<_> = more.into_iter().collect();
        if more.is_empty() {
            return Ok(before.cloned());
        }
        let mut draft = before
            .map(Self::draft)
            .transpose()?
            .cloned()
            .unwrap_or_default();
        for edit in &more {
            match &edit.costs {
                Some((part, value)) => draft.set_costs(part, value, &edit.data)?,
                None => draft.state(&edit.line, &edit.data)?,
            }
        }
        let loaded = draft
            .loaded()
            .map_err(|error| Fault::from(error).hint("declare one first, as in `variable x[3]`"))?;
        let earlier = before
            .into_iter()
            .flat_map(|before| before.edits.iter().cloned());
        let changes = more
            .iter()
            .map(|edit| format!("{} {:?}", edit.line, edit.data));
        Ok(Some(Self {
            input: Input::changed(before.map(|before| &before.input), loaded, changes),
            origin: before.and_then(|before| before.origin.clone()),
            edits: earlier.chain(more).collect(),
            draft: Rc::new(Ok(draft).into()),
        }))
    }

    /// The problem with other edits in place of its own.
    pub fn remade(&self, edits: impl IntoIterator<Item = Rc<Edit>>) -> Outcome<Option<Self>> {
        Self::edited(self.origin.clone().map(Self::new).as_ref(), edits)
    }
}
