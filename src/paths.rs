//! Paths as inputs write them, and the `/`-separated form that the site uses on every platform.

use std::path::{Component, Path, PathBuf};

/// Joins `written`, which may use `\`, to `base` and folds `.` and `..` without asking the disk.
pub fn join(base: &Path, written: &str) -> PathBuf {
    let mut folded = PathBuf::new();
    for step in base.join(written.replace('\\', "/")).components() {
        match step {
            Component::CurDir => {}
            Component::ParentDir => drop(folded.pop()),
            step => folded.push(step),
        }
    }
    folded
}

/// `path` from `root` with `/` between steps, or `None` when it lies elsewhere.
pub fn below(root: &Path, path: &Path) -> Option<String> {
    let relative = path.strip_prefix(root).ok()?.to_string_lossy();
    Some(if cfg!(windows) { relative.replace('\\', "/") } else { relative.into_owned() })
}

/// Whether `path` exists and, with its symlinks followed, lies under the canonical `root`.
pub fn stays_inside(root: &Path, path: &Path) -> bool {
    path.canonicalize().is_ok_and(|real| real.starts_with(root))
}

pub fn has_extension(path: impl AsRef<Path>, extensions: &[&str]) -> bool {
    path.as_ref().extension().is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

/// The folder of a `/`-separated path; empty at the top.
pub fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

pub fn file_name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

pub fn without_extension(path: &str) -> &str {
    path.rsplit_once('.').filter(|(_, extension)| !extension.contains('/')).map_or(path, |(stem, _)| stem)
}

/// Follows the relative link `link` from `folder`. `None` when it climbs above the top.
pub fn follow(folder: &str, link: &str) -> Option<String> {
    let mut steps = Vec::new();
    for step in folder.split('/').chain(link.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()?),
            step => steps.push(step),
        }
    }
    Some(steps.join("/"))
}
