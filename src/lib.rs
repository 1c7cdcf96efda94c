//! A static documentation site generator for Eiffel repositories.
//!
//! The product is the `el_eiffel` command; [`run`] is the whole public API. `ARCHITECTURE.md` maps the modules.

mod attachments;
mod check;
mod cli;
mod commands;
mod config;
mod console;
mod diagnostic;
mod ecf;
mod eiffel;
mod element;
mod guides;
mod hashing;
mod inputs;
mod limits;
mod markup;
mod model;
#[cfg(test)]
mod mutation;
mod output;
mod paths;
mod pyxis;
mod serve;
mod site;
mod sync;
mod text;
mod variables;
mod yaml;

pub use cli::run;

use check::Suggestions;
use config::Settings;
use console::{Console, Stages};
use diagnostic::{Diagnostic, Failure};
use inputs::Inputs;
use model::Model;
use output::{Changes, Output, Provenance};
use site::{Site, Theme};

/// A finished build. `output` keeps other runs out of the folder until it is dropped.
struct Build {
    output: Output,
    changes: Changes,
    /// As in `2 projects, 40 classes`.
    contents: String,
}

/// settings → projects → classes → model → pages → output. A sync to the server may follow.
fn build(
    settings: &Settings,
    options: output::Options,
    console: &dyn Console,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Build, Failure> {
    let mut stages = Stages::start(console);
    let theme = Theme::load(settings)?;
    let (inputs, texts) = Inputs::read(settings, warnings)?;
    let outline = hashing::of((inputs.hash(), theme.hash));
    let everything = hashing::of((outline, texts.iter().map(|text| text.hash).collect::<Vec<_>>()));
    stages.done("read");

    let root = &settings.root;
    let mut output = Output::open(settings.output_for_site()?, console)?;
    let (changes, mut findings) = match output.unchanged_since(everything, root) {
        Some(findings) => (Changes::default(), findings),
        None => {
            let mut findings = Vec::new();
            let site = Site::new(&inputs, &theme, outline, || {
                Model::build(&inputs.workspace, texts, &inputs.ise, &mut findings)
            });
            stages.done("model");

            site.try_templates()?;
            findings.extend(check::findings(&site, Suggestions::Without));
            stages.done("links");

            // The hash leaves out the lines of the config, so a finding there cannot be replayed.
            let inputs = findings.iter().all(|it| it.path != settings.config_path).then_some(everything);
            (output.update(&site, Provenance { inputs, warnings: &findings, root }, options, console)?, findings)
        }
    };
    stages.done("output");

    check::forgive_files_in(settings.output()?, &mut findings);
    warnings.append(&mut findings);
    Ok(Build { output, changes, contents: inputs.to_string() })
}
