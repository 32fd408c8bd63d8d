//! The built-in problems: the paper's applications, and a witness for each of its errata.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use proxpath::text::Source;
use proxpath::{Model, Result};

use crate::arguments::{self, MethodArguments};

pub struct Example {
    pub name: &'static str,
    pub about: &'static str,
    /// The name and text of its file.
    file: (&'static str, &'static str),
    pub model: Option<Model>,
    /// The flags that it is run with, unless others are given.
    pub flags: &'static [(&'static str, &'static str)],
}

macro_rules! file {
    ($name:literal) => {
        ($name, include_str!($name))
    };
}

const BOX: Example = Example {
    name: "box",
    about: "minimise x over [-1, 1]: the smallest problem there is",
    file: file!("box.json"),
    model: None,
    flags: &[],
};

pub const EXAMPLES: &[Example] = &[
    BOX,
    Example {
        name: "sparse",
        about: "an l1 term over a box, whose prox gives exact zeros",
        file: file!("sparse.json"),
        ..BOX
    },
    Example {
        name: "polygon",
        about: "two variables and an l1 term, for pictures of the paths",
        file: file!("polygon.json"),
        ..BOX
    },
    Example {
        name: "eigenvalue",
        about: "a largest eigenvalue, 2 + sqrt 2, by a matrix inequality",
        file: file!("eigenvalue.json"),
        ..BOX
    },
    Example {
        name: "cycle5",
        about: "Max-Cut of the 5-cycle: (25 + 5 sqrt 5)/8",
        file: file!("cycle5.txt"),
        ..BOX
    },
    Example {
        name: "petersen",
        about: "Max-Cut of the Petersen graph: 25/2",
        file: file!("petersen.txt"),
        ..BOX
    },
    Example {
        name: "kcut",
        about: "Max-3-Cut of a wheel with five spokes",
        file: file!("wheel.txt"),
        model: Some(Model::MaxKCut(3)),
        ..BOX
    },
    Example {
        name: "cluster",
        about: "max-norm clustering of three groups, two links flipped",
        file: file!("friends.csv"),
        ..BOX
    },
    Example {
        name: "erratum2",
        about: "the printed bound on t0 is upside down",
        flags: &[("method", "printed"), ("t0", "0.075"), ("steps", "200")],
        ..BOX
    },
];

impl Example {
    pub fn source(&self) -> Source {
        Source::new(self.file.0, self.file.1)
    }

    pub fn settings(&self) -> Result<MethodArguments> {
        let flags = self
            .flags
            .iter()
            .map(|(name, value)| format!("--{name}={value}"));
        arguments::parse(&flags.collect::<Vec<_>>())
    }
}

pub fn find(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name)
}

/// The parser of `--example`.
pub fn parser() -> impl TypedValueParser<Value = &'static Example> {
    let names = EXAMPLES.iter();
    let names = names.map(|example| PossibleValue::new(example.name).help(example.about));
    PossibleValuesParser::new(names).try_map(|name| find(&name).ok_or("unknown example"))
}
