//! Paths as inputs write them, and the `/`-separated form that the site uses on every platform.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

use crate::support::diagnostic::Diagnostic;

/// What the name of a file outside the repository starts with.
pub const EXTERNAL_FOLDER: &str = "_external/";

/// A path from the command line, made absolute.
pub fn absolute(path: &Path) -> Result<PathBuf, Diagnostic> {
    let whole = std::path::absolute(path).map_err(|cause| Diagnostic::io("find", path, cause))?;
    Ok(join(&whole, ""))
}

/// `path` with the symlinks resolved in as much of it as exists.
pub fn resolve_existing_part(path: &Path) -> PathBuf {
    for ancestor in path.ancestors() {
        if let Ok(real) = ancestor.canonicalize()
            && let Ok(rest) = path.strip_prefix(ancestor)
        {
            return real.components().chain(rest.components()).collect();
        }
    }
    path.to_owned()
}

/// `path` in a form that can be compared with the canonical `root`. One that seems to lie elsewhere
/// has its symlinks resolved, because a variable may reach the root through one.
pub fn resolve_folder(path: &Path, root: &Path) -> PathBuf {
    if path.starts_with(root) {
        path.to_owned()
    } else {
        resolve_existing_part(path)
    }
}

/// The way from the absolute folder `from` to the absolute `to`, with `/` between steps.
pub fn relative(from: &Path, to: &Path) -> String {
    let step_pairs = from.components().zip(to.components());
    let shared = step_pairs.take_while(|(a, b)| a == b).count();
    let steps_up = from.components().count() - shared;
    let mut steps = vec![Cow::from(".."); steps_up];
    for step in to.components().skip(shared) {
        steps.push(step.as_os_str().to_string_lossy());
    }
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
            Component::ParentDir => {
                folded.pop();
            }
            step => folded.push(step),
        }
    }
    folded
}

/// `path` from `root` with `/` between steps, or `None` when it lies elsewhere.
pub fn below(root: &Path, path: &Path) -> Option<String> {
    let relative = path.strip_prefix(root).ok()?.to_string_lossy();
    if cfg!(windows) {
        Some(relative.replace('\\', "/"))
    } else {
        Some(relative.into_owned())
    }
}

/// Whether `path` exists and, with its symlinks followed, lies under the canonical `root`.
pub fn stays_inside(root: &Path, path: &Path) -> bool {
    path.canonicalize().is_ok_and(|real| real.starts_with(root))
}

/// Whether `path` has one of `extensions`, in any letter case.
pub fn has_extension(path: impl AsRef<Path>, extensions: &[&str]) -> bool {
    let Some(found) = path.as_ref().extension() else {
        return false;
    };
    extensions
        .iter()
        .any(|wanted| found.eq_ignore_ascii_case(wanted))
}

/// Whether `path` is the broken link, such as `.#a.e`, that Emacs keeps beside an unsaved file.
pub fn is_editor_lock(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b".#")
}

/// The folder of a `/`-separated path; empty at the top.
pub fn folder(path: &str) -> &str {
    &path[..last_slash(path).unwrap_or(0)]
}

/// A name is too short to repay the setting up of `rfind`.
fn last_slash(path: &str) -> Option<usize> {
    path.bytes().rposition(|byte| byte == b'/')
}

/// For `a/b/c.html`, gives `a` and then `a/b`.
pub fn folders_above(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(slash, _)| &path[..slash])
}

/// The last step of a `/`-separated path.
pub fn file_name(path: &str) -> &str {
    last_slash(path).map_or(path, |slash| &path[slash + 1..])
}

/// A `/`-separated path without the extension of its last step.
pub fn without_extension(path: &str) -> &str {
    match path.rsplit_once('.') {
        Some((stem, extension)) if !extension.contains('/') => stem,
        _ => path,
    }
}

/// Follows the relative link `link` from `folder`. `None` when it climbs above the top.
pub fn follow(folder: &str, link: &str) -> Option<String> {
    let mut steps = Vec::new();
    for step in folder.split('/').chain(link.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => {
                steps.pop()?;
            }
            step => steps.push(step),
        }
    }
    Some(steps.join("/"))
}

/// The deepest folder that holds both `/`-separated folders.
pub fn common_folder<'a>(a: &'a str, b: &str) -> &'a str {
    let mut length_with_slash = 0;
    for (step_of_a, step_of_b) in a.split('/').zip(b.split('/')) {
        if step_of_a != step_of_b {
            break;
        }
        length_with_slash += step_of_a.len() + "/".len();
    }
    &a[..length_with_slash.saturating_sub("/".len())]
}
