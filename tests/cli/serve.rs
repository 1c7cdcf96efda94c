//! `serve` over HTTP. The browser tests cover the reloading itself.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use crate::support::Repo;

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(repo: &Repo, options: &[&str]) -> Self {
        let mut command = repo.command(["serve", "--port", "0"].iter().chain(options));
        let mut process = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        let address = lines
            .find_map(|line| Some(line.split_once("http://")?.1.split('/').next()?.to_owned()))
            .unwrap();
        Self { process, address }
    }

    fn request(&self, path: &str, host: &str) -> String {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        write!(stream, "GET {path} HTTP/1.1\r\nHost: {host}\r\n\r\n").unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    fn get(&self, path: &str) -> String {
        self.request(path, &self.address)
    }

    /// Waits for a build later than the one that `page` came from.
    fn wait_past(&self, page: &str) {
        let generation = page
            .rsplit_once("follow(...")
            .unwrap()
            .1
            .split('"')
            .nth(3)
            .unwrap();
        self.get(&format!("/.el_eiffel.reload?{generation}"));
    }

    /// Does what a page does: waits for each next build, until the page holds `text`.
    #[track_caller]
    fn wait_for(&self, path: &str, text: &str) -> String {
        for _ in 0..4 {
            let page = self.get(path);
            if page.contains(text) {
                return page;
            }
            self.wait_past(&page);
        }
        panic!("{path} never showed `{text}`");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

#[test]
fn it_serves_the_site_and_nothing_else() {
    let repo = Repo::of_classes(&["class A end"]);
    let server = Server::start(repo.config("test_mode: true"), &[]);
    assert!(server.address.starts_with("127.0.0.1:"));
    assert!(
        server.get("/").starts_with("HTTP/1.1 200")
            && server
                .get("/theme/style.css")
                .contains("Content-Type: text/css")
    );
    #[cfg(unix)]
    std::os::unix::fs::symlink("../lib.ecf", repo.path("site/link.txt")).unwrap();
    for path in [
        "/../lib.ecf",
        "/%2e%2e/lib.ecf",
        "/..%5clib.ecf",
        "/.el_eiffel.manifest",
        "/link.txt",
    ] {
        assert!(server.get(path).starts_with("HTTP/1.1 404"), "{path}");
    }
    assert!(
        server
            .request("/", "other.example")
            .starts_with("HTTP/1.1 403")
    );
    assert!(!repo.has("ftp.site"), "it never syncs");
}

#[test]
fn it_rebuilds_and_outlives_a_failed_build() {
    for options in [&[][..], &["--poll"]] {
        let repo = Repo::of_classes(&["class A end"]);
        let server = Server::start(repo.config("name: One"), options);
        repo.write("src/a.e", "class A feature added do end end");
        server.wait_for("/src/a.html", "f-added");
        repo.config("nmae: Two");
        server.wait_for("/", "unknown key `nmae`");
        repo.config("name: Two");
        assert!(!server.wait_for("/", "<title>Two").contains("unknown key"));
    }
}

#[test]
fn a_syntax_error_shows_in_the_browser_until_it_is_mended() {
    let repo = Repo::of_classes(&["class A end"]);
    let server = Server::start(&repo, &[]);
    repo.write("src/a.e", "class A feature ( end");
    server.wait_for("/", "\\nsrc/a.e:1:17: warning: expected");
    repo.write("src/a.e", "class A feature mended do end end");
    assert!(
        !server
            .wait_for("/src/a.html", "f-mended")
            .contains("warning: expected")
    );
}

#[test]
fn it_follows_inputs_outside_the_root() {
    let repo = Repo::new();
    repo.library("lib.ecf", r#"<cluster name="c" location="../outside"/>"#)
        .class("../outside", "class A end")
        .write("../extra.css", "a {}")
        .config("ecf_list: [lib.ecf]\ntheme: {extra_css: ../extra.css}");
    let server = Server::start(&repo, &[]);
    repo.class("../outside", "class ADDED end");
    server.wait_for("/all-classes.html", "ADDED");

    // An editor saves by renaming, which ends a watch on the file itself.
    for rule in ["b {}", "i {}"] {
        let page = server.get("/");
        repo.write("../saved.css", rule);
        std::fs::rename(repo.path("../saved.css"), repo.path("../extra.css")).unwrap();
        server.wait_past(&page);
        assert!(server.get("/theme/extra.css").ends_with(rule));
    }
}

#[cfg(unix)]
#[test]
fn it_outlives_a_root_that_is_removed_and_made_again() {
    let repo = Repo::of_classes(&["class A end"]);
    let server = Server::start(&repo, &[]);
    std::fs::remove_dir_all(&repo.root).unwrap();
    server.wait_for("/", "error: ");
    for feature in ["again", "once_more"] {
        repo.class("src", &format!("class A feature {feature} do end end"));
        server.wait_for("/src/a.html", &format!("f-{feature}"));
    }
}

#[test]
fn connections_past_the_limit_are_turned_away() {
    let repo = Repo::of_classes(&["class A end"]);
    let server = Server::start(&repo, &[]);
    let connect = |_| TcpStream::connect(&server.address).unwrap();
    let mut silent: Vec<_> = (0..65).map(connect).collect();
    let mut answer = String::new();
    silent[64].read_to_string(&mut answer).unwrap();
    assert!(answer.starts_with("HTTP/1.1 503"), "{answer}");

    answer.clear();
    write!(silent[63], "GET / HTTP/1.1\r\n\r\n").unwrap();
    silent[63].read_to_string(&mut answer).unwrap();
    assert!(answer.starts_with("HTTP/1.1 200"), "{answer}");
}
