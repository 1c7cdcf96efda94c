//! Paths as inputs write them, and the `/`-separated form that the site uses on every platform.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};

use crate::support::diagnostic::Diagnostic;

/// What the name of a file outside the repository starts with.
pub const EXTERNAL_FOLDER: &str = "_external/";

/// A path from the command line, made absolute.
pub fn absolute(path: &Path) -> Result<PathBuf, Diagnostic> {
    let whole = std::path::absolute(working_folder().join(path));
    Ok(join(
        &whole.map_err(|cause| Diagnostic::io("find", path, cause))?,
        "",
    ))
}

/// Windows keeps the working folder as it was typed, in any letter case or with short names. It is
/// empty if the folder is gone.
pub fn working_folder() -> PathBuf {
    resolve_existing_part(&env::current_dir().unwrap_or_default())
}

/// Git and curl prefer `HOME` on Windows too.
pub fn home() -> Option<PathBuf> {
    env::var_os("HOME")
        .filter(|it| !it.is_empty())
        .map(PathBuf::from)
        .or_else(env::home_dir)
}

/// `path` with its symlinks resolved. Use this in place of [`Path::canonicalize`], which on Windows
/// gives `\\?\C:\…`: that form is unlike every other path to the same file, and takes no `/`.
pub fn real(path: &Path) -> io::Result<PathBuf> {
    let real = path.canonicalize()?;
    let verbatim = real.to_str().and_then(|it| it.strip_prefix(r"\\?\"));
    Ok(match verbatim {
        Some(on_drive) if on_drive.get(1..2) == Some(":") => on_drive.into(),
        Some(shared) if shared.starts_with(r"UNC\") => shared.replacen("UNC", r"\", 1).into(),
        _ => real,
    })
}

/// `path` with each step in the letter case that it has on the disk, so that what was written on
/// one system means the same on every other. The steps that it shares with `known` are right
/// already.
pub fn as_on_disk(known: &Path, path: &Path) -> PathBuf {
    // Linux finds a file only under its exact name, which spares listing the folders.
    if known.starts_with(path) || (cfg!(target_os = "linux") && path.exists()) {
        return path.to_owned();
    }
    let (Some(folder), Some(written)) = (path.parent(), path.file_name()) else {
        return path.to_owned();
    };
    let folder = as_on_disk(known, folder);
    let folded = written.to_string_lossy().to_lowercase();
    let entries = fs::read_dir(&folder).into_iter().flatten().flatten();
    let best = entries
        .map(|entry| entry.file_name())
        .filter(|name| name.to_string_lossy().to_lowercase() == folded)
        .min_by_key(|name| (name != written, name.clone()));
    folder.join(best.as_deref().unwrap_or(written))
}

/// Like [`join`], for a file that is to be read. See [`as_on_disk`].
pub fn find(base: &Path, written: &str) -> PathBuf {
    as_on_disk(base, &join(base, written))
}

/// `path` with the symlinks resolved in as much of it as exists.
pub fn resolve_existing_part(path: &Path) -> PathBuf {
    for ancestor in path.ancestors() {
        if let Ok(real) = real(ancestor)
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
    path.strip_prefix(root).ok().map(with_slashes)
}

/// `path` as pages and messages write it, with `/` between steps on every system.
pub fn with_slashes(path: &Path) -> String {
    let text = path.to_string_lossy();
    if cfg!(windows) {
        text.replace('\\', "/")
    } else {
        text.into_owned()
    }
}

/// Whether `path` exists and, with its symlinks followed, lies under the canonical `root`.
pub fn stays_inside(root: &Path, path: &Path) -> bool {
    real(path).is_ok_and(|real| real.starts_with(root))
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
