//! What a person at a terminal sees.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::time::Duration;

use crate::support::{Repo, Run};

#[cfg(target_os = "linux")]
fn on_terminal(repo: &Repo, arguments: &str) -> Run {
    on_terminal_with(repo, arguments, "1")
}

/// Runs the program on a pseudo-terminal, which util-linux's `script` provides.
#[cfg(target_os = "linux")]
fn on_terminal_with(repo: &Repo, arguments: &str, no_color: &str) -> Run {
    let line = format!("'{}' {arguments}", env!("CARGO_BIN_EXE_el_eiffel"));
    let mut script = Command::new("script");
    script.args(["--quiet", "--return", "--command", &line, "/dev/null"]);
    script.env("NO_COLOR", no_color).env("TERM", "xterm");
    let mut run = Run::of(script.current_dir(&repo.root));
    run.stdout = run.stdout.replace("\r\n", "\n");
    run
}

#[test]
#[cfg(target_os = "linux")]
fn a_finding_shows_its_line_and_a_flood_is_grouped() {
    let repo = Repo::of_classes(&["note\n  description: \"See ${GONE}.\"\nclass A end"]);
    on_terminal(&repo, "check").exits(1).prints(
        "warning: unknown class `GONE`\n --> src/a.e:2:21\n  |\n2 |   description: \"See ${GONE}.\"\n  |                     ^^^^^^^\n",
    );

    for number in 0..20 {
        repo.class(
            "src",
            &format!("note description: \"${{GONE}}\" class B{number} end"),
        );
    }
    repo.class("src", "class Z feature ( end");
    let run = on_terminal(&repo, "publish --strict")
        .exits(1)
        .prints("… and 19 more warnings like these, in 19 files")
        .prints("--> src/z.e:1:")
        .prints("22 warnings");
    assert_eq!(run.stdout.matches("unknown class").count(), 2);
    assert_eq!(
        on_terminal(&repo, "check --verbose")
            .stdout
            .matches("unknown class")
            .count(),
        21
    );
    assert_eq!(repo.run("check").stderr.lines().count(), 22);
}

#[test]
fn the_summary_names_the_file_that_open_opens() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write("../browser", "#!/bin/sh\necho \"$1\" > opened\n");
    let browser = repo.path("../browser");
    fs::set_permissions(&browser, Permissions::from_mode(0o755)).unwrap();
    repo.run_with(&[("BROWSER", browser.to_str().unwrap())], "publish --open")
        .exits(0)
        .silently()
        .prints("; open site/index.html\n");
    let expected = format!("{}\n", repo.path("site/index.html").display());
    for _ in 0..600 {
        if repo.has("opened") && repo.read("opened") == expected {
            break;
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    assert_eq!(repo.read("opened"), expected);

    repo.run_with(&[("BROWSER", "./absent")], "publish --open --strict")
        .exits(0)
        .reports("note: cannot start `./absent`");
}

#[test]
fn paths_are_relative_even_outside_the_working_folder() {
    let repo = Repo::of_classes(&["note description: \"${GONE}\" class A end"]);
    let run = Run::of(
        repo.command(["publish", ".."])
            .current_dir(repo.path("src")),
    );
    run.prints("open ../site/index.html")
        .reports("a.e:1:20: warning");
    repo.config("static_dir: gone")
        .run("check")
        .exits(2)
        .reports("cannot open gone:");
}

#[test]
fn a_colour_that_is_none_is_named_and_left_out() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.config("theme:\n  accent: tael").run("publish --strict").exits(0).reports(
        "el_eiffel.yaml:2:3: note: `accent` is ignored: `tael` is not a CSS colour, such as \"#0a6b5c\"; did you mean `teal`?",
    );
    assert!(!repo.read("site/theme/style.css").contains("tael"));
    repo.config("theme:\n  accent: #0a6b5c")
        .publish()
        .reports("put the colour in quotes");
}

#[test]
fn an_output_folder_inside_a_cluster_is_pointed_out() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.run("publish --strict --output src/html")
        .exits(0)
        .reports("note: the output folder `src/html` lies inside the cluster `src`");
}

#[test]
fn eiffel_views_share_of_the_processor_is_accepted() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write(
        "config.pyx",
        "publish-repository:\n\tname = T; root_dir = \".\"; web_address = \"http://example.invalid\"\n\tecf-list:\n\t\tecf:\n\t\t\t\"lib.ecf\"\n",
    );
    repo.run("-eiffel_view -config config.pyx -version 1 -cpu_percent 50 --no-sync --output site")
        .exits(0);
    assert_eq!(repo.read("site/version.txt"), "1");
    repo.write("article.txt", "See ${A}")
        .run("-expand_links -in article.txt -config config.pyx")
        .exits(0);
    assert!(
        repo.read("article.expanded.txt")
            .contains("[http://example.invalid/src/a.html A]")
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_class_is_shown_in_colour_and_sends_no_command() {
    let repo = Repo::of_classes(&["class A -- \x1b[2J\nend"]);
    on_terminal_with(&repo, "show A", "")
        .prints("\x1b[1;34mclass\x1b[0m")
        .prints("-- \\u{1b}[2J");
    assert!(!on_terminal(&repo, "show A").stdout.contains('\x1b'));
}
