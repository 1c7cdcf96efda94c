//! The sample, and the CI files of the manual.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_yaml::Value;

use crate::fixture::{Fixture, url};
use crate::server::PASSWORD;
use crate::support::Repo;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// A checkout of the sample with an `el_eiffel.yaml` in its root.
fn sample_checkout() -> Fixture {
    let mut fixture = Fixture::new();
    fixture.repo = Repo::sample();
    let is_project = |path: &String| path.ends_with(".ecf") || path.ends_with(".pecf");
    let projects: Vec<_> = fixture
        .repo
        .tree("")
        .into_keys()
        .filter(is_project)
        .collect();
    let site = url("ftp", fixture.relay.port);
    let common = "name: Sample\nroot_dir: .\noutput_dir: site\nguides: [guide]";
    fixture.repo.config(&format!(
        "{common}\necf_list: {projects:?}\nftp_site: {{ url: '{site}' }}\n"
    ));
    fixture
}

/// The arguments of each `el_eiffel` command in a CI file, in order.
fn commands_in(value: &Value) -> Vec<&str> {
    match value {
        Value::String(line) => line.strip_prefix("el_eiffel ").into_iter().collect(),
        Value::Sequence(items) => items.iter().flat_map(commands_in).collect(),
        Value::Mapping(entries) => entries.values().flat_map(commands_in).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn the_sample_syncs() {
    let fixture = sample_checkout();
    fixture.deploy();
    assert!(
        fixture
            .served()
            .keys()
            .filter(|path| path.ends_with(".html"))
            .count()
            > 5
    );
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(PROJECT).join(path)).unwrap()
}

/// The YAML blocks of the manual that hold `words`.
fn yaml_blocks_with(words: &str) -> Vec<Value> {
    let manual = read("docs/ci.md");
    let blocks = manual
        .split("```yaml")
        .skip(1)
        .filter_map(|rest| rest.split("```").next());
    blocks
        .filter(|file| file.contains(words))
        .map(|file| serde_yaml::from_str(file).unwrap())
        .collect()
}

fn ci_files_with(words: &str) -> Vec<Value> {
    let files = yaml_blocks_with(words);
    assert_eq!(files.len(), 2, "one for a server, and one for Pages");
    files
}

fn assert_built_for_pages_only(fixture: &Fixture) {
    assert!(fixture.path("public/index.html").exists() && fixture.served().is_empty());
}

/// GitLab leaves a job without rules out of a merge request's pipeline.
#[test]
fn the_gitlab_checks_run_for_a_merge_request() {
    let start = yaml_blocks_with("before_script").remove(0);
    for job in ["check", "api"] {
        assert_eq!(
            start[job]["rules"][0]["if"],
            r#"$CI_PIPELINE_SOURCE == "merge_request_event""#
        );
    }
}

#[test]
fn the_gitlab_files_deploy_the_sample() {
    for last_job in ci_files_with("stage: deploy") {
        let start = yaml_blocks_with("before_script").remove(0);
        let fixture = sample_checkout();
        let commands = [commands_in(&start), commands_in(&last_job)].concat();
        assert_eq!(commands[0], "check");
        assert!(commands[1].starts_with("diff "));
        fixture.repo.commit("base");
        for command in commands {
            let command = command.replace("$CI_MERGE_REQUEST_DIFF_BASE_SHA", "base");
            fixture.run(&command).exits(0);
        }
        match last_job.get("pages") {
            Some(_) => assert_built_for_pages_only(&fixture),
            None => fixture.assert_mirrored(),
        }
    }
}

/// Runs the last step of `action.yml` as GitHub would for `event` on `branch`, with the inputs
/// `with`.
#[cfg(unix)]
fn run_action(fixture: &Fixture, with: &Value, event: &str, branch: &str) -> crate::fixture::Run {
    let action: Value = serde_yaml::from_str(&read("action.yml")).unwrap();
    for name in with.as_mapping().unwrap().keys() {
        assert!(action["inputs"].get(name).is_some(), "{name:?} is no input");
    }
    let step = action["runs"]["steps"]
        .as_sequence()
        .unwrap()
        .last()
        .unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_el_eiffel")).parent().unwrap();
    let mut command = Command::new("bash");
    command
        .args(["-c", step["run"].as_str().unwrap()])
        .current_dir(&fixture.repo.root)
        .env_clear()
        .env(
            "PATH",
            format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()),
        )
        .env("HOME", fixture.path(".."))
        .env("RUNNER_TEMP", fixture.path(".."))
        .env("GITHUB_ACTION_PATH", PROJECT)
        .env("GITHUB_STEP_SUMMARY", fixture.path("../summary.md"))
        .env("GITHUB_EVENT_NAME", event)
        .env("GITHUB_REF", format!("refs/heads/{branch}"));
    for (variable, expression) in step["env"].as_mapping().unwrap() {
        let expression = expression
            .as_str()
            .unwrap()
            .trim_matches(['$', '{', '}', ' ']);
        let value = match expression.strip_prefix("inputs.") {
            Some(name) => with
                .get(name)
                .unwrap_or(&action["inputs"][name]["default"])
                .as_str()
                .unwrap(),
            None => "main",
        };
        let secret = if event == "push" { PASSWORD } else { "" };
        command.env(
            variable.as_str().unwrap(),
            value.replace("${{ secrets.EL_EIFFEL_FTP_PASSWORD }}", secret),
        );
    }
    fixture.finish(&mut command)
}

#[cfg(unix)]
#[test]
fn the_github_files_deploy_the_sample_from_the_default_branch_alone() {
    for file in ci_files_with("runs-on") {
        let first_job = file["jobs"].as_mapping().unwrap().values().next().unwrap();
        let with = &first_job["steps"][1]["with"];
        let fixture = sample_checkout();
        for (event, branch) in [
            ("pull_request", "topic"),
            ("pull_request_target", "main"),
            ("push", "topic"),
        ] {
            assert!(
                run_action(&fixture, with, event, branch)
                    .exits(0)
                    .commands
                    .is_empty()
            );
        }
        run_action(&fixture, with, "push", "main").exits(0);
        match with.get("output") {
            Some(_) => assert_built_for_pages_only(&fixture),
            None => fixture.assert_mirrored(),
        }

        fixture.repo.write("guide/broken.md", "[link](nowhere.md)");
        let run = run_action(&fixture, with, "push", "main")
            .exits(1)
            .says("::warning file=guide/broken.md");
        assert!(run.commands.is_empty());
    }
}

#[cfg(unix)]
#[test]
fn the_github_files_fail_a_pull_request_that_breaks_clients() {
    for file in ci_files_with("runs-on") {
        let with = &file["jobs"]["api"]["steps"][1]["with"];
        let fixture = sample_checkout();
        let repo = &fixture.repo;
        repo.commit("base")
            .write("notes.txt", "")
            .commit("harmless");
        run_action(&fixture, with, "pull_request", "topic").exits(0);

        repo.remove("library/text/receipt.e").commit("breaking");
        run_action(&fixture, with, "pull_request", "topic")
            .exits(1)
            .says("::error file=library/text/receipt.e");
        assert!(
            repo.read("../summary.md")
                .contains("- `RECEIPT`: The class is gone.")
        );
        assert!(!repo.has("site"));
    }
}

#[cfg(unix)]
#[test]
fn the_cache_key_follows_the_source_wherever_the_action_lies() {
    let repo = Repo::new();
    let git_init = Command::new("git")
        .args(["init", "--quiet"])
        .arg(&repo.root)
        .status();
    assert!(git_init.unwrap().success());
    for path in [
        "Cargo.toml",
        "Cargo.lock",
        "build.rs",
        "config/a",
        "src/a",
        "templates/a",
    ] {
        repo.write(&format!("tools/el_eiffel/{path}"), path);
    }
    let outputs = || {
        repo.write("outputs", "");
        let status = Command::new("bash")
            .arg(Path::new(PROJECT).join("scripts/action.sh"))
            .arg("locate")
            .envs([
                ("RUNNER_TEMP", "/temp"),
                ("RUNNER_OS", "Linux"),
                ("RUNNER_ARCH", "X64"),
            ])
            .env("GITHUB_ACTION_PATH", repo.path("tools/el_eiffel"))
            .env("GITHUB_OUTPUT", repo.path("outputs"))
            .env("GITHUB_PATH", repo.path("path"))
            .status();
        assert!(status.unwrap().success());
        fs::read_to_string(repo.path("outputs")).unwrap()
    };
    let first = outputs();
    assert_eq!(outputs(), first);
    repo.write("tools/el_eiffel/src/a", "edited");
    assert_ne!(outputs(), first);
}
