//! Colour, on a terminal only, and never under `NO_COLOR`.

use std::io::IsTerminal;

use clap::builder::styling::{self, AnsiColor};

/// What a piece of text means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Good,
    Bad,
    Doubtful,
    Heading,
    Faint,
    /// One of several curves, by its place among them.
    Series(usize),
}

impl Style {
    /// The text in this style, for stdout.
    pub fn paint(self, text: &str) -> String {
        self.paint_for(&std::io::stdout(), text)
    }

    pub fn paint_for(self, stream: &impl IsTerminal, text: &str) -> String {
        if !coloured(stream) {
            return text.into();
        }
        let style = match self {
            Self::Good => AnsiColor::Green.on_default(),
            Self::Bad => AnsiColor::Red.on_default().bold(),
            Self::Doubtful => AnsiColor::Yellow.on_default(),
            Self::Heading => styling::Style::new().bold(),
            Self::Faint => styling::Style::new().dimmed(),
            Self::Series(place) => {
                let colours = [
                    AnsiColor::Cyan,
                    AnsiColor::Yellow,
                    AnsiColor::Green,
                    AnsiColor::Magenta,
                    AnsiColor::Red,
                    AnsiColor::BrightBlue,
                ];
                colours[place % colours.len()].on_default()
            }
        };
        format!("{style}{text}{style:#}")
    }
}

pub fn coloured(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|value| value != "dumb")
}
