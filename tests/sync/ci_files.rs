//! The sample, and the CI files of the manual.

use std::fs;
use std::path::Path;

use serde_yaml::Value;

use crate::fixture::{Fixture, url};
use crate::support::Repo;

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

#[test]
fn the_commands_of_each_ci_file_deploy_the_sample() {
    let manual =
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/ci.md")).unwrap();
    let files: Vec<_> = manual
        .split("```yaml")
        .skip(1)
        .filter_map(|rest| rest.split("```").next())
        .collect();
    assert_eq!(files.len(), 4);
    for file in files {
        let fixture = sample_checkout();
        let jobs = serde_yaml::from_str(file).unwrap();
        let commands = commands_in(&jobs);
        assert!(commands[0].starts_with("check"), "{file}");
        let mut logins = 0;
        for command in commands {
            logins += fixture.run(command).exits(0).arguments_of("PASS").len();
        }

        if file.contains("pages") {
            assert!(
                fixture.path("public/index.html").exists() && logins == 0,
                "{file}"
            );
        } else {
            fixture.assert_mirrored();
        }
    }
}
