//! What a problem file means: the flags that go wherever FILE does.

use std::path::Path;

use clap::{Args, ValueEnum};
use proxpath::text::Source;
use proxpath::{Error, Loaded, Model, Problem, ReadOptions, Result};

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
    /// Treat integer variables as continuous
    #[arg(long)]
    relax: bool,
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
        let loaded = Problem::load(source, &options)?;
        for warning in &loaded.warnings {
            terminal::warning(warning);
        }
        Ok(loaded)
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
