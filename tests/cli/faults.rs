//! What goes wrong around a run: kills, full disks, symlinks, damaged state, closed pipes.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use crate::incremental::assert_equals_clean_build;
use crate::support::{Repo, Run};

/// A library of `count` classes that all inherit from `C0`.
fn many_classes(count: usize) -> Repo {
    let repo = Repo::of_classes(&[]);
    for index in 0..count {
        let text = format!("class C{index} inherit C0 feature f{index} do end end");
        repo.class("src", &text);
    }
    repo
}

/// Starts to publish, and does not wait for the end.
fn start_publishing(repo: &Repo, stderr: impl Into<Stdio>) -> Child {
    let mut command = repo.command(["publish"]);
    command.stdout(Stdio::null()).stderr(stderr);
    command.spawn().unwrap()
}

#[test]
fn after_a_kill_at_any_moment_the_next_run_gives_the_clean_site() {
    let repo = many_classes(60);
    let started = Instant::now();
    repo.publish();
    let whole_run = started.elapsed();
    repo.write("site/mine.txt", "mine");
    for round in 0..12 {
        repo.write("src/c0.e", format!("class C0 feature g{round} do end end"))
            .class("src/new", &format!("class N{round} end"));
        let mut run = start_publishing(&repo, Stdio::null());
        // Each round kills a tenth of a run later, and the last ones come after its end.
        thread::sleep(whole_run * round / 10);
        run.kill().unwrap();
        run.wait().unwrap();
        // Whatever the killed run wrote for this class must go again.
        repo.remove("src/new").publish();
        assert_eq!(repo.read("site/mine.txt"), "mine");
        assert_equals_clean_build(repo.remove("site/mine.txt"));
        repo.write("site/mine.txt", "mine");
    }
}

#[test]
fn a_write_that_fails_exits_1_and_the_next_run_recovers() {
    let repo = Repo::sample();
    // A cap on file size fails a write part of the way through, as a full disk does.
    let script = format!(
        "trap '' XFSZ; ulimit -f 8; exec '{}' publish",
        env!("CARGO_BIN_EXE_el_eiffel")
    );
    Run::of(
        Command::new("sh")
            .args(["-c", &script])
            .current_dir(&repo.root),
    )
    .exits(1)
    .reports("cannot write");
    repo.config("test_mode: true")
        .run("sync")
        .exits(2)
        .reports("no finished site");
    repo.remove("el_eiffel.yaml").publish();
    assert_equals_clean_build(&repo);
}

#[test]
fn a_run_waits_for_one_that_is_under_way() {
    // A run reports its warnings before it lets go of the folder. These are several times what a
    // pipe holds, so the first run cannot end until the test has read them.
    let broken_links: String = (0..4000)
        .map(|index| format!("${{GONE_{index}}} "))
        .collect();
    let repo = Repo::of_classes(&[&format!("note description: \"{broken_links}\" class A end")]);
    let mut first = start_publishing(&repo, Stdio::piped());
    let mut first_warnings = BufReader::new(first.stderr.take().unwrap());
    let mut warning = String::new();
    first_warnings.read_line(&mut warning).unwrap();
    assert!(warning.contains("GONE_0"), "{warning}");

    repo.class("src", "class A end").class("src", "class B end");
    let second_log = File::create(repo.path("../second.log")).unwrap();
    let mut second = start_publishing(&repo, second_log);
    wait_until_it_reports(&mut second, "waiting for another run", || {
        repo.read("../second.log")
    });
    assert_eq!(first.try_wait().unwrap(), None, "the runs did not overlap");
    // A run that only says that it waits would have written its page by the end of this build.
    repo.run("publish --output ../other").exits(0);
    assert_eq!(second.try_wait().unwrap(), None, "the second run went on");
    assert!(!repo.has("site/src/b.html"));

    io::copy(&mut first_warnings, &mut io::sink()).unwrap();
    assert!(first.wait().unwrap().success());
    assert!(second.wait().unwrap().success());
    assert!(repo.has("site/src/b.html"));
    assert_equals_clean_build(&repo);
}

/// Returns once `read_log` gives `text`. Fails if `run` ends first, or seems to hang.
#[track_caller]
fn wait_until_it_reports(run: &mut Child, text: &str, read_log: impl Fn() -> String) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !read_log().contains(text) {
        assert_eq!(run.try_wait().unwrap(), None, "it ended without `{text}`");
        assert!(Instant::now() < deadline, "it has not reported `{text}`");
        thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn runs_that_race_to_make_the_folder_all_succeed() {
    let repo = many_classes(60);
    let mut runs = Vec::new();
    for _ in 0..3 {
        runs.push(start_publishing(&repo, Stdio::null()));
    }
    for mut run in runs {
        assert!(run.wait().unwrap().success());
    }
    assert_equals_clean_build(&repo);
}

#[test]
fn a_damaged_manifest_is_made_again_and_a_newer_one_is_refused() {
    let repo = Repo::sample();
    repo.config("guides: [guide]").publish();
    repo.write(
        "site/.el_eiffel.manifest",
        "el_eiffel manifest 1\n0 0 ../library/core.ecf\n",
    )
    .write("site/.el_eiffel.cache", "{");
    repo.publish().reports("the manifest is damaged");
    assert_equals_clean_build(&repo);
    repo.write("site/.el_eiffel.manifest", "el_eiffel manifest 2\n")
        .run("publish")
        .exits(2)
        .reports("newer el_eiffel");
}

#[test]
fn symlinks_neither_loop_nor_bring_in_files_from_outside() {
    for config in [
        "ecf_list: [lib.ecf]\nstatic_dir: static",
        "static_dir: static",
    ] {
        let repo = Repo::of_classes(&["class A end"]);
        repo.config(config)
            .write("../outside/secret.e", "class SECRET end -- top secret")
            .write("static/a.css", "");
        repo.edit(
            "lib.ecf",
            "<target",
            "<description>Title\nSee link.txt for details</description><target",
        );
        for (target, link) in [
            ("../../outside/secret.e", "src/secret.e"),
            ("../../outside", "src/folder"),
            (".", "src/loop"),
            ("../outside/secret.e", "link.txt"),
            ("../../outside/secret.e", "static/b.css"),
        ] {
            symlink(target, repo.path(link)).unwrap();
        }
        repo.publish()
            .prints("1 class")
            .reports("`link.txt` is not shown: it is outside the root");
        for (path, bytes) in repo.tree("site") {
            let text = String::from_utf8_lossy(&bytes);
            assert!(!text.contains("top secret"), "{path}");
        }
    }
}

#[test]
fn nothing_is_written_through_a_symlink_in_the_output() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write("../outside/keep.txt", "keep")
        .write("site/other.txt", "");
    symlink("../../outside", repo.path("site/src")).unwrap();
    repo.run("publish").exits(2).reports("site/src: error");
    assert_eq!(repo.tree("../outside").len(), 1);
}

#[test]
fn an_unreadable_class_is_a_warning() {
    let repo = Repo::of_classes(&["class A end"]);
    Run::of(Command::new("mkfifo").arg(repo.path("src/pipe.e"))).exits(0);
    repo.publish()
        .reports("src/pipe.e: warning: cannot read: not a regular file");
    repo.page("src/a.html").says("class A");
}

#[test]
fn the_output_may_lie_inside_the_source_but_not_around_it() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.config("output_dir: src/site\nstatic_dir: static\necf_list: [lib.ecf]")
        .write("static/copy.e", "class COPY end");
    repo.publish();
    repo.publish().prints("1 class").prints(": 0 files written");
    repo.run("publish --output .")
        .exits(2)
        .reports("cannot use this as the output folder");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let repo = many_classes(300);
    let mut run = repo
        .command(["api"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(run.stdout.take());
    drop(run.stderr.take());
    assert_eq!(run.wait().unwrap().code(), Some(0));
}
