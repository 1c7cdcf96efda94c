//! `derive-libraries`: makes the built-in tree from a checkout of es-libraries. It is hidden,
//! because only this program's maintainers need it.

use std::fs;
use std::path::Path;

use rayon::prelude::*;
use walkdir::WalkDir;

use super::Session;
use crate::builtin::{self, File, class_names, iron};
use crate::config::Request;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::{paths, text};
use crate::{ecf, eiffel};

pub fn run(checkout: &Path, output: &Path, session: &mut Session) -> Result<(), Failure> {
    let request = Request {
        input: checkout.join("Src"),
        no_config: true,
        ..Request::default()
    };
    let settings = session.settings(&request)?;
    let root = &settings.root;
    let libraries = ecf::reduce_libraries(&settings, &mut session.warnings);
    if libraries.classes.is_empty() {
        let message = "there is no library here; is this a checkout of es-libraries?";
        return Err(Diagnostic::error(message).in_file(root).into());
    }

    let stubs = libraries.classes.par_iter().map(|path| stub(root, path));
    let mut files = stubs.collect::<Result<Vec<_>, _>>()?;
    files.push(names_table(&libraries));
    files.push(iron_table(root)?);
    files.extend(libraries.ecfs);
    write(output, &builtin::pack(files), session)
}

/// The interface of the class at `tree_path`.
fn stub(root: &Path, tree_path: &str) -> Result<File, Diagnostic> {
    let class = eiffel::parse(text::read(&root.join(tree_path))?);
    Ok(File {
        path: tree_path.to_owned(),
        text: eiffel::interface_text(&class),
    })
}

/// Prose may name a class that no library's ECF holds, so those are in the table too.
fn names_table(libraries: &ecf::ReducedLibraries) -> File {
    let is_named =
        |path: &&String| class_names::is_part_of_library(path) || libraries.classes.contains(*path);
    let classes = libraries.all_classes.iter().filter(is_named);
    File {
        path: class_names::FILE.to_owned(),
        text: class_names::table(classes.map(String::as_str).collect()),
    }
}

fn iron_table(root: &Path) -> Result<File, Diagnostic> {
    let mut table = String::new();
    for entry in WalkDir::new(root).sort_by_file_name().into_iter().flatten() {
        if entry.file_name() == "package.iron"
            && let Some(tree_path) = paths::below(root, entry.path())
            && class_names::is_part_of_library(&tree_path)
        {
            let manifest = text::read(entry.path())?;
            table.extend(iron::row(paths::folder(&tree_path), &manifest));
        }
    }
    Ok(File {
        path: iron::FILE.to_owned(),
        text: table,
    })
}

/// Replaces nothing but an earlier tree.
fn write(output: &Path, tree: &[u8], session: &Session) -> Result<(), Failure> {
    let is_earlier_tree =
        fs::read(output).is_ok_and(|old| old.starts_with(builtin::SIGNATURE.as_bytes()));
    if output.symlink_metadata().is_ok() && !is_earlier_tree {
        let message = "this file exists, and is not one to replace; move it away first";
        return Err(Diagnostic::error(message).in_file(output).into());
    }
    let shown = session.console.shown(output);
    if session.dry_run {
        session.console.print(&format!("Would write {shown}"));
        return Ok(());
    }
    fs::write(output, tree)
        .map_err(|cause| Failure::Run(Diagnostic::io("write", output, cause)))?;
    session.console.print(&format!("Wrote {shown}"));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// If this fails after a change to the parser or to `interface_text`, derive the tree again.
    #[test]
    fn every_shipped_interface_is_a_class_without_syntax_errors() {
        let mut files: Vec<_> = ["library", "contrib", "unstable"]
            .into_iter()
            .flat_map(builtin::files_below)
            .collect();
        files.retain(|file| file.ends_with(".e"));
        assert!(files.len() > 9000);

        let is_faulty = |file: &&str| {
            let text =
                builtin::read_from_tree_or_disk(&builtin::path(file), &mut Vec::new()).unwrap();
            let class = eiffel::parse(text);
            !class.errors.is_empty() || class.name.is_none()
        };
        let faulty: Vec<_> = files.into_par_iter().filter(is_faulty).collect();
        assert_eq!(faulty, [""; 0]);
    }
}
