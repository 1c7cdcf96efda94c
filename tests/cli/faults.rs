//! What goes wrong around a run: kills, full disks, symlinks, damaged state, closed pipes.

use std::os::unix::fs::symlink;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::incremental::assert_equals_clean_build;
use crate::support::{Repo, Run};

fn many_classes(count: usize) -> Repo {
    let classes: Vec<_> = (0..count)
        .map(|index| format!("class C{index} inherit C0 feature f{index} do end end"))
        .collect();
    Repo::of_classes(&classes.iter().map(String::as_str).collect::<Vec<_>>())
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
        let mut run = repo
            .command(["publish"])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        std::thread::sleep(whole_run * round / 10);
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
fn two_runs_at_once_take_turns() {
    let repo = many_classes(60);
    let runs = [(); 3].map(|()| {
        repo.command(["publish"])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    });
    assert!(
        runs.into_iter()
            .all(|mut run| run.wait().unwrap().success())
    );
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
        assert!(
            repo.tree("site")
                .values()
                .all(|bytes| !String::from_utf8_lossy(bytes).contains("top secret"))
        );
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
    assert!(
        Command::new("mkfifo")
            .arg(repo.path("src/pipe.e"))
            .status()
            .unwrap()
            .success()
    );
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
    repo.publish().prints("1 class").prints("0 files written");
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
    drop((run.stdout.take(), run.stderr.take()));
    assert_eq!(run.wait().unwrap().code(), Some(0));
}
