//! What a problem file means: the flags that go wherever FILE does.

use std::ffi::OsStr;
use std::path::Path;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Args, Command, ValueEnum};
use proxpath::text::Source;
use proxpath::{Error, Format, Loaded, Model, Problem, Rational, ReadOptions, Remedy, Result};

use crate::terminal;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading FILE")]
pub struct ProblemArguments {
    /// What a graph or matrix file means [default: maxcut for a graph, cluster for a .csv]
    #[arg(long)]
    model: Option<ModelName>,
    /// The number of parts, for maxkcut
    #[arg(long, value_parser = clap::value_parser!(u32).range(2..))]
    k: Option<u32>,
    /// Treat integer variables as continuous, and drop limits on a rank
    #[arg(long)]
    relax: bool,
    /// Take the nearby problem with each constraint widened, and each quadratic made convex, by E times its largest datum
    #[arg(long, value_name = "E", value_parser = super::positive)]
    loosen: Option<Rational>,
    /// The format, where the extension and the content cannot settle it
    #[arg(long, value_name = "NAME", value_parser = FormatParser)]
    input_format: Option<Format>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ModelName {
    Maxcut,
    Maxkcut,
    Cluster,
}

impl ProblemArguments {
    /// Reads a problem, and prints the reader's warnings.
    pub fn read(&self, file: &Path) -> Result<Loaded> {
        self.load(&Source::read(file)?, None)
    }

    /// The same for a text in memory, which means `model` unless the flags say otherwise.
    pub fn load(&self, source: &Source, model: Option<Model>) -> Result<Loaded> {
        let mut options = ReadOptions::default();
        options.model = self.model()?.or(model);
        options.relax = self.relax;
        options.format = self.input_format;
        let loaded = match &self.loosen {
            Some(e) => Problem::load_loosened(source, &options, e),
            None => Problem::load(source, &options),
        };
        let loaded = loaded.map_err(with_flag)?;
        for warning in &loaded.warnings {
            terminal::warning(warning);
        }
        Ok(loaded)
    }

    /// The E of `--loosen`, as a result shows it.
    pub fn loosening(&self) -> Option<String> {
        self.loosen.as_ref().map(proxpath::text::exact)
    }

    /// Whether the model waits for its number of parts.
    pub fn lacks_k(&self) -> bool {
        matches!((self.model, self.k), (Some(ModelName::Maxkcut), None))
    }

    fn model(&self) -> Result<Option<Model>> {
        match (self.model, self.k) {
            (None, None) => Ok(None),
            (None | Some(ModelName::Maxkcut), Some(k)) => Ok(Some(Model::MaxKCut(k))),
            (Some(ModelName::Maxcut), None) => Ok(Some(Model::MaxCut)),
            (Some(ModelName::Cluster), None) => Ok(Some(Model::Cluster)),
            (Some(ModelName::Maxkcut), None) => Err(Error::Usage(
                "the model maxkcut needs --k, the number of parts".into(),
            )),
            (Some(_), Some(_)) => Err(Error::Usage("--k goes only with --model maxkcut".into())),
        }
    }
}

/// Adds to a fault of a file the flag that may get past it.
fn with_flag(mut error: Error) -> Error {
    if let Error::Input { cause, remedy, .. } = &mut error {
        *cause += match remedy {
            Some(Remedy::Relax) => "; give --relax to solve that",
            Some(Remedy::Loosen) => " (--loosen)",
            Some(Remedy::Format) => "; --input-format names the format",
            Some(Remedy::Model) => "; give --model cluster, or --input-format",
            _ => "",
        };
    }
    error
}

/// Takes all that [`Format`] parses, and lists its chief names for help and completion.
#[derive(Clone)]
struct FormatParser;

impl TypedValueParser for FormatParser {
    type Value = Format;

    fn parse_ref(
        &self,
        command: &Command,
        flag: Option<&Arg>,
        name: &OsStr,
    ) -> clap::error::Result<Format> {
        (|name: &str| name.parse::<Format>()).parse_ref(command, flag, name)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(
            Format::NAMES
                .iter()
                .map(|(name, _)| PossibleValue::new(name)),
        ))
    }
}
