//! The web address of a checkout, read from its git config without running git.

use std::path::{Path, PathBuf};

use crate::support::text;

/// The top folder of the checkout that holds `folder`.
pub fn top_level(folder: &Path) -> Option<&Path> {
    folder
        .ancestors()
        .find(|ancestor| ancestor.join(".git").exists())
}

/// The address of `origin`, or else of the first remote, when `root` is the top of a checkout.
pub fn web_address(root: &Path) -> Option<String> {
    let config = text::read(&common_dir(root)?.join("config")).ok()?;
    let mut section = "";
    let mut remotes = Vec::new();
    for line in config.lines().map(str::trim) {
        match line.split_once('=') {
            _ if line.starts_with('[') => section = line,
            Some((key, url)) if key.trim() == "url" && section.starts_with("[remote") => {
                remotes.extend(
                    browsable(url.trim()).map(|address| (!section.contains("\"origin\""), address)),
                );
            }
            _ => {}
        }
    }
    remotes
        .into_iter()
        .min_by_key(|(is_other, _)| *is_other)
        .map(|(_, address)| address)
}

/// In a worktree or a submodule, `.git` is a file that points at the real folder.
fn common_dir(root: &Path) -> Option<PathBuf> {
    let git = root.join(".git");
    if git.is_dir() {
        return Some(git);
    }
    let own = root.join(text::read(&git).ok()?.strip_prefix("gitdir:")?.trim());
    Some(text::read(&own.join("commondir")).map_or(own.clone(), |common| own.join(common.trim())))
}

/// Built from the host and the path alone, so a user name, password or token cannot carry over.
fn browsable(remote: &str) -> Option<String> {
    let place = remote.split_once("://").map_or(remote, |(_, place)| place);
    let (host, path) = place.rsplit('@').next()?.split_once(['/', ':'])?;
    let path = path
        .split(['?', '#'])
        .next()?
        .trim_end_matches('/')
        .trim_end_matches(".git");
    let path = path.strip_prefix("22/").unwrap_or(path);
    ["github.com", "gitlab.com"]
        .contains(&host)
        .then(|| format!("https://{host}/{path}"))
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
