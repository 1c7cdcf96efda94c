//! The web page of a git remote, in each of the ways that a remote can be written.

/// The hosts that remotes name, each with the one that shows the files.
const KNOWN_HOSTS: [(&str, &str); 6] = [
    ("github.com", "github.com"),
    ("www.github.com", "github.com"),
    ("ssh.github.com", "github.com"),
    ("gitlab.com", "gitlab.com"),
    ("www.gitlab.com", "gitlab.com"),
    ("altssh.gitlab.com", "gitlab.com"),
];

/// The web page of a remote on a known host.
/// The result is built from the host and the path alone, so no password or token can carry over.
pub fn web_page(remote: &str) -> Option<String> {
    let (host, path_and_query) = split_host(remote)?;
    let (_, web_host) = KNOWN_HOSTS
        .iter()
        .find(|(known, _)| host.eq_ignore_ascii_case(known))?;
    let path = path_and_query.split(['?', '#']).next()?.trim_matches('/');
    let path = path.strip_suffix(".git").unwrap_or(path);
    if path.is_empty() {
        return None;
    }
    Some(format!("https://{web_host}/{path}"))
}

/// `None` for a remote on this machine, such as `../a.git` or `C:/a.git`.
pub fn host(remote: &str) -> Option<&str> {
    let (host, _) = split_host(remote)?;
    (host.len() > 1 && !host.contains(['/', '\\'])).then_some(host)
}

/// The host and the path of `scheme://login@host:port/path`, or of `login@host:path`.
fn split_host(remote: &str) -> Option<(&str, &str)> {
    let Some((_scheme, after_scheme)) = remote.split_once("://") else {
        return remote.rsplit('@').next()?.split_once(':');
    };
    let (host_and_port, path) = after_scheme.rsplit('@').next()?.split_once('/')?;
    Some((host_and_port.split(':').next()?, path))
}

#[cfg(test)]
mod tests {
    use super::web_page;

    #[test]
    fn every_form_of_remote_gives_one_address_without_credentials() {
        for remote in [
            "git@github.com:example/lib.git",
            "git@GitHub.com:/example/lib.git",
            "ssh://git@github.com:22/example/lib",
            "ssh://git@ssh.github.com:443/example/lib.git",
            "https://www.github.com:443/example/lib",
            "https://user:p@ss/word@github.com/example/lib.git/",
            "https://github.com/example/lib?token=secret",
        ] {
            let page = web_page(remote);
            assert_eq!(
                page.as_deref(),
                Some("https://github.com/example/lib"),
                "{remote}"
            );
        }
    }

    #[test]
    fn an_owner_whose_name_is_a_number_is_no_port() {
        let page = web_page("git@gitlab.com:22/lib.git");
        assert_eq!(page.as_deref(), Some("https://gitlab.com/22/lib"));
    }

    #[test]
    fn other_remotes_have_no_page() {
        for remote in [
            "/srv/git/lib.git",
            "https://example.org/lib",
            "https://github.com/",
        ] {
            assert_eq!(web_page(remote), None, "{remote}");
        }
    }
}
