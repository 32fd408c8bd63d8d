//! A problem in one matrix variable, as a template over the lower triangle of a symmetric X.

use rug::Rational;

use super::array::Shape;
use super::variables::{Variables, too_many};
use crate::error::{Error, Result};
use crate::format::limits;
use crate::problem::matrix::MatrixForm;
use crate::problem::{Template, packed};

/// The variable, the template, and the constant that its objective lacks.
pub(super) fn entrywise(form: &MatrixForm) -> Result<(Variables, Template, Rational)> {
    let size = form.size;
    let len = packed::len(size);
    if len > limits::DIMENSION {
        return Err(Error::Limit(format!(
            "with each entry of X as a variable, {}",
            too_many()
        )));
    }
    let mut template = form.template();
    // The cone comes first, and the bounds after it belong to g.
    template.g.extend(template.set.split_off(1));
    let variables = Variables::only("X", Shape::Matrix(size, size), true);
    Ok((variables, template, form.constant.clone()))
}
