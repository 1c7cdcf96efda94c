//! A project whose site is mostly files of the test's choosing, and the server that it deploys to.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

use crate::relay::{self, Relay};
use crate::server::{PASSWORD, Server, USER};
use crate::support::{self, Repo};

pub const SERVER_MANIFEST: &str = ".el_eiffel.server";

/// Files with their content, and folders with `None`, so that a folder left behind shows too.
pub type Tree = BTreeMap<String, Option<Vec<u8>>>;

pub struct Fixture {
    pub repo: Repo,
    pub relay: Relay,
    pub server: Server,
}

impl Fixture {
    /// Deploys through the relay.
    pub fn new() -> Self {
        Self::with(Server::plain())
    }

    pub fn with(server: Server) -> Self {
        let fixture = Self {
            repo: Repo::new(),
            relay: Relay::to(server.port),
            server,
        };
        fixture.write("a.html", "first").tune("");
        fixture
    }

    /// Sets keys of `ftp_site` beside the URL, as in `retries: 0, connections: 1`.
    pub fn tune(&self, keys: &str) -> &Self {
        self.ftp_site(&format!("url: '{}', {keys}", url("ftp", self.relay.port)))
    }

    /// Sets all the keys of `ftp_site`, the URL included.
    pub fn ftp_site(&self, keys: &str) -> &Self {
        self.configure(&format!("ftp_site: {{ {keys} }}"))
    }

    /// Writes the config, with `yaml` after the keys that every test needs.
    pub fn configure(&self, yaml: &str) -> &Self {
        let common = "name: Test\nroot_dir: .\noutput_dir: site\nstatic_dir: static\necf_list: []";
        self.repo.config(&format!("{common}\n{yaml}\n"));
        self
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.repo.path(path)
    }

    /// Adds a file to the site, or changes one.
    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) -> &Self {
        self.repo.write(&format!("static/{path}"), content);
        self
    }

    /// Writes `count` pages in a few folders under `pages`. Each edition has other content of the
    /// same size.
    pub fn write_pages(&self, count: usize, edition: u8) -> &Self {
        for page in 0..count {
            self.write(
                &format!("pages/{}/{page}.html", page % 3),
                format!("{edition} {page}\r\n").repeat(200),
            );
        }
        self
    }

    /// Takes a file or a folder out of the site.
    pub fn remove(&self, path: &str) -> &Self {
        self.repo.remove(&format!("static/{path}"));
        self
    }

    /// `arguments` starts with the subcommand.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.repo.command(arguments.split(' '));
        command.env("EL_EIFFEL_FTP_PASSWORD", PASSWORD);
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.finish(&mut self.command(arguments))
    }

    /// Every run of every test is also a check that the password stays secret.
    pub fn finish(&self, command: &mut Command) -> Run {
        let support::Run {
            code,
            stdout,
            stderr,
        } = support::Run::of(command);
        let printed = stdout + &stderr;
        assert!(
            !printed.contains(PASSWORD),
            "the password is in:\n{printed}"
        );
        Run {
            code,
            printed,
            commands: self.relay.take_log(),
        }
    }

    /// Publishes, and requires that the server then equals the site.
    #[track_caller]
    pub fn deploy(&self) -> Run {
        let run = self.run("publish").exits(0);
        self.assert_mirrored();
        run
    }

    #[track_caller]
    pub fn assert_mirrored(&self) {
        assert_same(&self.site(), &self.served());
    }

    /// The published site, without the local state.
    pub fn site(&self) -> Tree {
        let mut site = tree(&self.path("site"));
        site.retain(|path, _| !path.starts_with(".el_eiffel."));
        site
    }

    /// The site's folder on the server, without the manifest.
    pub fn served(&self) -> Tree {
        copy_in(&self.server.www())
    }
}

/// What one run printed, and what it sent through the relay.
pub struct Run {
    pub code: Option<i32>,
    pub printed: String,
    pub commands: Vec<relay::Command>,
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.printed);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(
            self.printed.contains(words),
            "`{words}` is not in:\n{}",
            self.printed
        );
        self
    }

    pub fn arguments_of(&self, verb: &str) -> Vec<&str> {
        self.commands
            .iter()
            .filter(|command| command.verb == verb)
            .map(|command| command.argument.as_str())
            .collect()
    }

    /// The files and new folders of the site that were put in place, in order.
    pub fn uploads(&self) -> Vec<&str> {
        self.commands
            .iter()
            .filter(|command| command.places_a_file())
            .map(|command| command.argument.as_str())
            .collect()
    }

    /// How many files of the site were sent, under whatever name.
    pub fn files_sent(&self) -> usize {
        let stored = self.arguments_of("STOR").into_iter();
        stored
            .filter(|path| !path.starts_with(SERVER_MANIFEST))
            .count()
    }

    pub fn changed_the_server(&self) -> bool {
        ["STOR", "RNFR", "DELE", "MKD", "RMD"]
            .iter()
            .any(|verb| !self.arguments_of(verb).is_empty())
    }
}

pub fn url(scheme: &str, port: u16) -> String {
    format!("{scheme}://{USER}@127.0.0.1:{port}/public/www")
}

/// Writes a file, and the folders above it.
pub fn put(path: &Path, content: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

/// Leaves out what vanishes while it is read, so it may watch a sync at work.
pub fn tree(folder: &Path) -> Tree {
    let mut tree = Tree::new();
    for entry in WalkDir::new(folder).min_depth(1).into_iter().flatten() {
        let relative = entry.path().strip_prefix(folder).unwrap();
        let path = relative.to_str().unwrap().replace('\\', "/");
        if entry.file_type().is_dir() {
            tree.insert(path, None);
        } else if let Ok(content) = fs::read(entry.path()) {
            tree.insert(path, Some(content));
        }
    }
    tree
}

/// All that a sync left in `folder` but its manifest, so a stray temporary file shows.
pub fn copy_in(folder: &Path) -> Tree {
    let mut copy = tree(folder);
    copy.remove(SERVER_MANIFEST);
    copy
}

#[track_caller]
pub fn assert_same(site: &Tree, copy: &Tree) {
    let differing: Vec<_> = site
        .keys()
        .chain(copy.keys())
        .filter(|path| site.get(*path) != copy.get(*path))
        .collect();
    assert!(
        !site.is_empty() && differing.is_empty(),
        "the server differs in {differing:?}"
    );
}
