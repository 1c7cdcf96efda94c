//! The Unix modes that let a web server's user read the site.

use crate::output::manifest::STATE_PREFIX;
use crate::support::paths;

pub const PUBLIC_FILE: u32 = 0o644;
pub const PUBLIC_FOLDER: u32 = 0o755;
const READABLE_BY_OTHERS: u32 = 0o004;

pub fn is_public(mode: u32) -> bool {
    mode & READABLE_BY_OTHERS != 0
}

/// Whether a folder that exists already may have its mode changed. Only one under a name of the
/// tool's own may: a run can be stopped between making it and setting its mode.
pub fn may_be_reset(folder: &str) -> bool {
    paths::file_name(folder).starts_with(STATE_PREFIX)
}
