//! `descendants`: a class's descendant tree as an Eiffel note.

use std::path::Path;

use super::Session;
use crate::config::Request;
use crate::model::{ClassId, Model, Place, Resolution};
use crate::support::diagnostic::{Diagnostic, Failure, did_you_mean};
use crate::support::paths;

const OPENING: &str = "note\n\tdescendants: \"See end of class\"\n\tdescendants: \"[\n";
const CLOSING: &str = "\t]\"";

/// The tabs before the tree's first line, which make it a code block in the note.
const ROOT_INDENT: usize = 3;

/// Prints the note, or writes it to a file in `folder`.
pub fn run(
    name: &str,
    request: &Request,
    folder: Option<&Path>,
    session: &mut Session,
) -> Result<(), Failure> {
    let settings = session.settings(request)?;
    session.with_links(&settings, |links, session| {
        let class = find_class(&name.to_uppercase(), links.docs.model())?;
        let note = note(class, links.docs.model());
        let Some(folder) = folder else {
            session.console.print(&note);
            return Ok(());
        };
        let file_name = format!("Descendants-{}.txt", links.docs.model().name(class));
        let path = paths::absolute(folder)?.join(file_name);
        session.write(
            &path,
            &(note + "\n"),
            |old| old.starts_with(OPENING),
            "move it away",
        )
    })
}

fn find_class(name: &str, model: &Model) -> Result<ClassId, Diagnostic> {
    let resolution = model.resolve(name, Place::Outside);
    if let Some(class) = resolution.class() {
        return Ok(class);
    }
    let message = if let Resolution::Ambiguous { candidates, .. } = resolution {
        let paths: Vec<_> = candidates
            .iter()
            .map(|&class| model.source(class).name.as_str())
            .collect();
        format!(
            "`{name}` may be {}; give the ECF of the one you mean",
            paths.join(" or ")
        )
    } else {
        let names = model.classes().iter().map(|class| model.name(class));
        format!(
            "the repository has no class `{name}`{}",
            did_you_mean(name, names)
        )
    };
    Err(Diagnostic::error(message))
}

/// The links take the form that the repository's notes mostly use.
fn note(class: ClassId, model: &Model) -> String {
    let prefers_old_form = count_in_notes(model, "[$source") > count_in_notes(model, "${");
    let mut note = OPENING.to_owned();
    for row in model.descendant_tree(class, usize::MAX).rows {
        let name = row.name;
        let is_deferred = row
            .class
            .is_some_and(|class| model.syntax(class).is_deferred);
        let mark = if is_deferred { "*" } else { "" };
        let line = match row.depth {
            0 => format!("{name}{mark}"),
            _ if prefers_old_form => format!("[$source {name}]{mark}"),
            _ => format!("${{{name}{mark}}}"),
        };
        note.extend([&"\t".repeat(ROOT_INDENT + row.depth), &line, "\n"]);
    }
    note + CLOSING
}

fn count_in_notes(model: &Model, text: &str) -> usize {
    let notes = model.classes().iter().flat_map(|class| model.notes(class));
    notes.map(|note| note.markup.matches(text).count()).sum()
}
