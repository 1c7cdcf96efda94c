//! `descendants`: a class's descendant tree as an Eiffel note.

use std::path::Path;

use super::Session;
use crate::config::Request;
use crate::model::{ClassId, Model, Place, Resolution};
use crate::support::diagnostic::{Diagnostic, Failure, did_you_mean};
use crate::support::paths;

const OPENING: &str = "note\n\tdescendants: \"See end of class\"\n\tdescendants: \"[\n";

pub fn run(
    name: &str,
    request: &Request,
    folder: Option<&Path>,
    session: &mut Session,
) -> Result<(), Failure> {
    let settings = session.settings(request)?;
    session.with_site(&settings, |site, session| {
        let class = find(&name.to_uppercase(), &site.model)?;
        let note = note(class, &site.model);
        let Some(folder) = folder else {
            session.console.print(&note);
            return Ok(());
        };
        let path = paths::absolute(folder)?
            .join(format!("Descendants-{}.txt", site.model.units[class].name));
        session.write(
            &path,
            &(note + "\n"),
            |old| old.starts_with(OPENING),
            "move it away",
        )
    })
}

fn find(name: &str, model: &Model) -> Result<ClassId, Diagnostic> {
    let resolution = model.resolve(name, Place::Outside);
    resolution.class().ok_or_else(|| match resolution {
        Resolution::Ambiguous { candidates, .. } => {
            let paths: Vec<_> = candidates
                .iter()
                .map(|&class| model.workspace.sources[class].name.as_str())
                .collect();
            Diagnostic::error(format!(
                "`{name}` may be {}; give the ECF of the one you mean",
                paths.join(" or ")
            ))
        }
        _ => {
            let names = model.units.iter().map(|unit| unit.name.as_str());
            Diagnostic::error(format!(
                "the repository has no class `{name}`{}",
                did_you_mean(name, names)
            ))
        }
    })
}

/// The links take the form that the repository's notes mostly use.
fn note(class: ClassId, model: &Model) -> String {
    let notes = model.units.iter().flat_map(|unit| &unit.notes);
    let uses = |form: &str| {
        notes
            .clone()
            .map(|note| note.markup.matches(form).count())
            .sum::<usize>()
    };
    let prefers_old_form = uses("[$source") > uses("${");
    let mut note = OPENING.to_owned();
    for row in model.descendant_tree(class, usize::MAX).0 {
        let name = row.name;
        let mark = if row
            .class
            .is_some_and(|class| model.units[class].syntax.is_deferred)
        {
            "*"
        } else {
            ""
        };
        let line = match row.depth {
            0 => format!("{name}{mark}"),
            _ if prefers_old_form => format!("[$source {name}]{mark}"),
            _ => format!("${{{name}{mark}}}"),
        };
        note.extend([&"\t".repeat(row.depth + 3), &line, "\n"]);
    }
    note + "\t]\""
}
