//! Follows `docs/tutorial.md`, with a bare repository in place of GitHub.
//!
//! The commands run in `sh`. `TUTORIAL_SHELL` names another shell, such as PowerShell's `pwsh`.

use std::env;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::support::{Repo, Run};

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

fn in_shell(repo: &Repo, home: &Path, line: &str) -> Run {
    let program = Path::new(env!("CARGO_BIN_EXE_el_eiffel"));
    let mut folders = vec![program.parent().unwrap().to_owned()];
    folders.extend(env::split_paths(&env::var_os("PATH").unwrap()));
    let line = line.replace(
        "REMOTE",
        &format!("'{}'", home.join("remote.git").display()),
    );
    Run::of(
        Command::new(env::var("TUTORIAL_SHELL").unwrap_or("sh".to_owned()))
            .args(["-c", &line])
            .current_dir(&repo.root)
            .stdin(Stdio::null())
            .env("PATH", env::join_paths(folders).unwrap())
            .env("BROWSER", "true")
            .env("HOME", home),
    )
}

/// The port is left to the system, since the usual one may be taken.
fn serve_and_stop(repo: &Repo, arguments: &str) {
    let mut server = repo.command(arguments.split(' ').chain(["--port", "0"]));
    let mut server = server
        .env("BROWSER", "true")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines();
    let is_serving = lines.any(|line| line.unwrap().starts_with("Serving at"));
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(is_serving);
}

/// Does what each block says, and compares the output that the tutorial shows.
fn follow(repo: &mut Repo, home: &Path) {
    let parts: Vec<&str> = TUTORIAL.split("```").collect();
    let mut last_run = None;
    for pair in parts.chunks_exact(2) {
        let (prose, (label, block)) = (pair[0], pair[1].split_once('\n').unwrap());
        if prose.contains("Change `.fil` to `.fill`") {
            repo.edit("src/kettle.e", ".fil\n", ".fill\n");
        }
        match label {
            "sh" => {
                for line in block.lines() {
                    last_run.take().map(|run: Run| run.exits(0));
                    if let Some(folder) = line.strip_prefix("cd ") {
                        repo.root.push(folder);
                    } else if line.starts_with("el_eiffel serve") {
                        serve_and_stop(repo, &line["el_eiffel ".len()..]);
                    } else {
                        last_run = Some(in_shell(repo, home, line));
                    }
                }
            }
            "text" if block.contains("did you mean") => {
                last_run.take().unwrap().exits(1).reports(block.trim_end());
            }
            "text" => {
                last_run.take().unwrap().exits(0).prints(block.trim_end());
            }
            // Any other block is a file, whose path ends the sentence before it.
            _ => {
                repo.write(prose.rsplit('`').nth(1).unwrap(), block);
            }
        }
    }
    last_run.unwrap().exits(0);
}

#[test]
fn the_example_replaces_no_file() {
    let repo = Repo::new();
    repo.write("src/kettle.e", "mine");
    repo.run("init --example")
        .exits(2)
        .reports("choose a new folder");
    assert_eq!(
        repo.tree("").into_keys().collect::<Vec<_>>(),
        ["src/kettle.e"]
    );
    assert_eq!(repo.read("src/kettle.e"), "mine");
}

#[test]
fn the_tutorial_leads_to_a_deployed_site() {
    let mut repo = Repo::new();
    repo.write(
        ".gitconfig",
        "[user]\nname = Author\nemail = author@example.org\n",
    );
    repo.git("init -q --bare remote.git");
    let home = repo.root.clone();
    follow(&mut repo, &home);

    repo.remove("site")
        .git("clone -q --branch gh-pages ../remote.git site");
    assert!(repo.has("site/.nojekyll") && !repo.has("site/.el_eiffel.manifest"));
    repo.page("index.html")
        .has_html("<title>Kettle</title>")
        .links("the first cup", "docs/first-cup.html");
    repo.page("src/kettle.html")
        .says("Heats water.")
        .has_html("<ol>");
}
