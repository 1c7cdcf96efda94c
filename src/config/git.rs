//! The web address of a checkout, read from its git config without running git.

use std::path::{Path, PathBuf};

use crate::support::text;

/// Hosts that show a file at `<repository>/blob/<branch>/<path>`.
const KNOWN_HOSTS: [&str; 2] = ["github.com", "gitlab.com"];

/// The port in `ssh://git@host:22/path`, which is left at the start of the path.
const SSH_PORT: &str = "22/";

/// The top folder of the checkout that holds `folder`.
pub fn top_level(folder: &Path) -> Option<&Path> {
    folder
        .ancestors()
        .find(|ancestor| ancestor.join(".git").exists())
}

/// The address of `origin`, or else of the first remote, when `root` is the top of a checkout.
pub fn web_address(root: &Path) -> Option<String> {
    let config = text::read(&git_folder(root)?.join("config")).ok()?;
    let mut section = "";
    let mut first_address = None;
    for line in config.lines().map(str::trim) {
        if line.starts_with('[') {
            section = line;
        } else if section.starts_with("[remote")
            && let Some((key, url)) = line.split_once('=')
            && key.trim() == "url"
            && let Some(address) = browsable(url.trim())
        {
            if section.contains("\"origin\"") {
                return Some(address);
            }
            first_address.get_or_insert(address);
        }
    }
    first_address
}

/// The folder that holds git's config.
fn git_folder(root: &Path) -> Option<PathBuf> {
    let dot_git = root.join(".git");
    if dot_git.is_dir() {
        return Some(dot_git);
    }
    // In a worktree or a submodule, `.git` is a file that points at the real folder.
    let pointer = text::read(&dot_git).ok()?;
    let own_folder = root.join(pointer.strip_prefix("gitdir:")?.trim());
    // A worktree's folder points on to the one that all worktrees share.
    match text::read(&own_folder.join("commondir")) {
        Ok(shared) => Some(own_folder.join(shared.trim())),
        Err(_) => Some(own_folder),
    }
}

/// The web page of a remote on a known host. It is built from the host and the path alone, so a
/// user name, password or token cannot carry over.
fn browsable(remote: &str) -> Option<String> {
    let after_scheme = remote.split_once("://").map_or(remote, |(_, rest)| rest);
    let after_login = after_scheme.rsplit('@').next()?;
    let (host, path_and_query) = after_login.split_once(['/', ':'])?;
    if !KNOWN_HOSTS.contains(&host) {
        return None;
    }
    let path = path_and_query.split(['?', '#']).next()?;
    let path = path.trim_end_matches('/').trim_end_matches(".git");
    let path = path.strip_prefix(SSH_PORT).unwrap_or(path);
    Some(format!("https://{host}/{path}"))
}

#[cfg(test)]
mod tests {
    use super::browsable;

    #[test]
    fn every_form_of_remote_gives_one_address_without_credentials() {
        for remote in [
            "git@github.com:example/lib.git",
            "ssh://git@github.com:22/example/lib",
            "https://user:p@ss/word@github.com/example/lib.git/",
            "https://github.com/example/lib?token=secret",
        ] {
            assert_eq!(
                browsable(remote).as_deref(),
                Some("https://github.com/example/lib"),
                "{remote}"
            );
        }
        assert_eq!(browsable("/srv/git/lib.git"), None);
    }
}
