//! Runs the commands of `docs/tutorial.md`, with a bare repository in place of GitHub.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::support::{Repo, Run};

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

/// A block of commands, and the output that the tutorial shows for it.
struct Step {
    commands: &'static str,
    output: &'static str,
}

fn steps() -> Vec<Step> {
    let mut steps: Vec<Step> = Vec::new();
    for block in TUTORIAL.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", commands) => steps.push(Step {
                commands,
                output: "",
            }),
            ("text", output) => steps.last_mut().unwrap().output = output.trim_end(),
            (label, _) => panic!("a block labelled `{label}`"),
        }
    }
    steps
}

fn shell(repo: &Repo, commands: &str) -> Command {
    let programs = Path::new(env!("CARGO_BIN_EXE_el_eiffel")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell
        .args(["-ec", commands])
        .current_dir(&repo.root)
        .stdin(Stdio::null());
    shell.env_clear().env("PATH", path).env("BROWSER", "true");
    shell
        .env("HOME", repo.path(".."))
        .env("REMOTE", repo.path("../remote.git"));
    shell
}

/// The port is left to the system, since the usual one may be taken.
fn serve_and_stop(repo: &Repo, command: &str) {
    let mut server = shell(repo, &format!("exec {} --port 0", command.trim()));
    let mut server = server.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines();
    let is_serving = lines.any(|line| line.unwrap().starts_with("Serving at"));
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(is_serving);
}

#[test]
fn the_tutorial_leads_to_a_deployed_site() {
    let repo = Repo::new();
    repo.write(
        "../.gitconfig",
        "[user]\nname = Author\nemail = author@example.org\n",
    );
    repo.git("init -q --bare ../remote.git");
    for Step { commands, output } in steps() {
        if commands.starts_with("el_eiffel serve") {
            serve_and_stop(&repo, commands);
            continue;
        }
        let run = Run::of(&mut shell(&repo, commands));
        if output.contains("did you mean") {
            run.exits(1).reports(output);
        } else {
            run.exits(0).prints(output);
        }
    }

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
