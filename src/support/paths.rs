//! Paths as inputs write them, and the `/`-separated form that the site uses on every platform.

use std::path::{Component, Path, PathBuf};

use crate::support::diagnostic::Diagnostic;

/// A path from the command line, made absolute.
pub fn absolute(path: &Path) -> Result<PathBuf, Diagnostic> {
    let whole = std::path::absolute(path).map_err(|cause| Diagnostic::io("find", path, cause))?;
    Ok(join(&whole, ""))
}

/// `path` with the symlinks resolved in as much of it as exists.
pub fn resolve_existing_part(path: &Path) -> PathBuf {
    let resolved = path.ancestors().find_map(|ancestor| {
        let real = ancestor.canonicalize().ok()?;
        Some(
            real.components()
                .chain(path.strip_prefix(ancestor).ok()?.components())
                .collect(),
        )
    });
    resolved.unwrap_or_else(|| path.to_owned())
}

/// `path` as seen from the canonical `root`: a variable may reach the root through a symlink.
pub fn resolve_folder(path: &Path, root: &Path) -> PathBuf {
    if path.starts_with(root) {
        path.to_owned()
    } else {
        resolve_existing_part(path)
    }
}

/// The way from the absolute folder `from` to the absolute `to`, with `/` between steps.
pub fn relative(from: &Path, to: &Path) -> String {
    let shared = from
        .components()
        .zip(to.components())
        .take_while(|(a, b)| a == b)
        .count();
    let up = from.components().skip(shared).map(|_| "..".into());
    let steps: Vec<_> = up
        .chain(
            to.components()
                .skip(shared)
                .map(|step| step.as_os_str().to_string_lossy()),
        )
        .collect();
    if steps.is_empty() {
        ".".to_owned()
    } else {
        steps.join("/")
    }
}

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
    Some(if cfg!(windows) {
        relative.replace('\\', "/")
    } else {
        relative.into_owned()
    })
}

/// Whether `path` exists and, with its symlinks followed, lies under the canonical `root`.
pub fn stays_inside(root: &Path, path: &Path) -> bool {
    path.canonicalize().is_ok_and(|real| real.starts_with(root))
}

pub fn has_extension(path: impl AsRef<Path>, extensions: &[&str]) -> bool {
    path.as_ref().extension().is_some_and(|found| {
        extensions
            .iter()
            .any(|wanted| found.eq_ignore_ascii_case(wanted))
    })
}

/// The folder of a `/`-separated path; empty at the top.
pub fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

pub fn file_name(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

pub fn without_extension(path: &str) -> &str {
    path.rsplit_once('.')
        .filter(|(_, extension)| !extension.contains('/'))
        .map_or(path, |(stem, _)| stem)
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

/// The deepest folder that holds both `/`-separated folders.
pub fn common_folder<'a>(a: &'a str, b: &str) -> &'a str {
    let shared = a
        .split('/')
        .zip(b.split('/'))
        .take_while(|(a, b)| a == b)
        .map(|(step, _)| step.len() + 1);
    &a[..shared.sum::<usize>().saturating_sub(1)]
}
