//! `pecf` and `init`: the commands that turn one small file into another.

use std::path::Path;

use super::Session;
use crate::config::{DEFAULT_FILE, init};
use crate::ecf;
use crate::output::stamp;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::{paths, text};

pub fn pecf(
    file: &Path,
    target: Option<&Path>,
    force: bool,
    session: &mut Session,
) -> Result<(), Failure> {
    let file = paths::absolute(file)?;
    if !paths::has_extension(&file, &["pecf"]) {
        return Err(
            Diagnostic::error("expected a Pyxis ECF, with the extension .pecf")
                .in_file(file)
                .into(),
        );
    }
    let xml = ecf::pecf_as_xml(&file, &mut session.warnings)?;
    let xml = xml.replacen(
        "?>\n",
        &format!(
            "?>\n<!-- {}: edit the .pecf, not this file. -->\n",
            stamp::MARK
        ),
        1,
    );
    let target = target.map_or(Ok(file.with_extension("ecf")), paths::absolute)?;
    let pyxis = text::read(&file)?;
    // Eiffel-View's converter opens with a comment too: an empty one, its own notice, or the comment of the `.pecf`.
    let is_generated = |old: &str| {
        let comment = old
            .split_once("?>\n<!--")
            .and_then(|(_, rest)| rest.split_once("-->"));
        comment.is_some_and(|(comment, _)| {
            comment.contains(stamp::MARK)
                || comment.contains("auto-generated")
                || comment.lines().all(|line| pyxis.contains(line.trim()))
        })
    };
    session.write(
        &target,
        &xml,
        |old| force || is_generated(old),
        "it was not generated from Pyxis, so it takes --force",
    )
}

pub fn init(folder: &Path, from: Option<&Path>, session: &mut Session) -> Result<(), Failure> {
    let folder = paths::absolute(folder)?;
    let config = match from {
        Some(pyxis) => init::converted(&paths::absolute(pyxis)?, &folder, &mut session.warnings)?,
        None => init::STARTER.to_owned(),
    };
    session.write(
        &folder.join(DEFAULT_FILE),
        &config,
        |_| false,
        "move it away first",
    )
}
