//! `pecf` and `init`: the commands that turn one small file into another.

use std::path::Path;

use super::Session;
use crate::config::{DEFAULT_FILE, init};
use crate::diagnostic::{Diagnostic, Failure};
use crate::output::stamp;
use crate::{ecf, paths};

pub fn pecf(file: &Path, target: Option<&Path>, force: bool, session: &mut Session) -> Result<(), Failure> {
    let file = paths::absolute(file)?;
    if !paths::has_extension(&file, &["pecf"]) {
        return Err(Diagnostic::error("expected a Pyxis ECF, with the extension .pecf").in_file(file).into());
    }
    let xml = ecf::pecf_as_xml(&file, &mut session.warnings)?;
    let xml = xml.replacen("?>\n", &format!("?>\n<!-- {}: edit the .pecf, not this file. -->\n", stamp::MARK), 1);
    let target = target.map_or(Ok(file.with_extension("ecf")), paths::absolute)?;
    // Eiffel-View's converter also puts a comment on the second line; EiffelStudio never does.
    let is_generated = |old: &str| old.lines().nth(1).is_some_and(|line| line.starts_with("<!--"));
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
        None => init::starter(&folder.file_name().unwrap_or_default().to_string_lossy()),
    };
    session.write(&folder.join(DEFAULT_FILE), &config, |_| false, "move it away first")
}
