//! What the project's own scripts ask of the command: the man page and the completions for the Debian
//! package, and the demo's run and shapes. They are no part of `--help`.

use crate::demo;
use crate::failure::{Failure, Result};
use crate::options::Options;
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

/// The first argument, for a chore.
pub const FLAG: &str = "--generate";

#[derive(Parser)]
pub struct Chores {
    #[command(subcommand)]
    chore: Chore,
}

#[derive(Subcommand)]
enum Chore {
    /// The man page
    Man,
    /// Completions for a shell
    Completions { shell: Shell },
    /// A run for the demo
    Demo(Box<Options>),
    /// The shapes that a run would read, as input for psql
    Shapes(Box<Options>),
}

impl Chores {
    /// What to print, and whether some leg has failed its check.
    pub fn output(self) -> Result<(Vec<u8>, bool)> {
        let mut text = Vec::new();
        match self.chore {
            Chore::Man => man_page(&mut text).map_err(|cause| Failure::new(cause, "Try again."))?,
            Chore::Completions { shell } => {
                clap_complete::generate(shell, &mut Options::command(), "minstation", &mut text)
            }
            Chore::Demo(options) => {
                let summary = demo::run(*options)?;
                return Ok((summary.to_string().into(), summary.has_faults()));
            }
            Chore::Shapes(options) => text = demo::shapes(&options)?.into(),
        }
        Ok((text, false))
    }
}

fn man_page(text: &mut Vec<u8>) -> std::io::Result<()> {
    let page = clap_mangen::Man::new(Options::command());
    page.render_title(text)?;
    page.render_name_section(text)?;
    text.extend(
        b".SH SYNOPSIS\n\\fBminstation\\fR \\fICOAST\\fR... \\fB\\-\\-range\\fR \\fILENGTH\\fR [\\fIOPTION\\fR]...\n",
    );
    page.render_description_section(text)?;
    page.render_options_section(text)?;
    // The library would run the examples' lines together.
    for line in include_str!("manual.txt").replace('\\', "\\e").replace('-', "\\-").lines() {
        text.extend(
            match line.strip_suffix(':').filter(|_| !line.starts_with(' ')) {
                Some(heading) => format!(".SH {}\n.nf\n", heading.to_uppercase()),
                None => format!("\\&{}\n", line.strip_prefix("  ").unwrap_or(line)),
            }
            .bytes(),
        );
    }
    Ok(())
}
