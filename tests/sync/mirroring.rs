//! What travels, in which order, and what is left alone.

use std::fs;

use crate::fixture::{Fixture, SERVER_MANIFEST, assert_same, copy_in, put, tree};
use crate::relay::{Action, reply};

#[test]
fn only_an_edit_and_a_deletion_travel() {
    let fixture = Fixture::new();
    fixture
        .write_pages(6, 1)
        .write("old/deep/b.html", "b")
        .deploy();
    let run = fixture.write("a.html", "edited").remove("old").deploy();
    assert_eq!(run.uploads(), ["a.html"]);
    assert_eq!(run.arguments_of("DELE"), ["old/deep/b.html"]);
}

#[test]
fn a_site_rebuilt_from_nothing_uploads_nothing() {
    let fixture = Fixture::new();
    fixture.write_pages(6, 1).deploy();
    fs::remove_dir_all(fixture.path("site")).unwrap();
    assert!(!fixture.deploy().says("up to date").changed_the_server());
}

#[test]
fn assets_precede_new_pages_which_precede_old_pages_and_deletions() {
    let fixture = Fixture::new();
    fixture.write("gone.html", "gone").deploy();
    let run = fixture
        .write("a.html", "edited")
        .write("new.html", "new")
        .write("z.css", "z")
        .remove("gone.html")
        .deploy();
    let steps = run
        .commands
        .iter()
        .filter(|command| command.places_a_file() || command.verb == "DELE");
    assert_eq!(
        steps.map(|step| &step.argument).collect::<Vec<_>>(),
        ["z.css", "new.html", "a.html", "gone.html"]
    );
    assert!(
        run.arguments_of("STOR")
            .iter()
            .all(|path| path.starts_with(".el_eiffel."))
    );
}

#[test]
fn an_upload_takes_five_commands() {
    let fixture = Fixture::new();
    fixture
        .tune("connections: 1")
        .write("b.html", "first")
        .deploy();
    let one = fixture.write("a.html", "second").deploy().commands.len();
    let two = fixture
        .write("a.html", "third")
        .write("b.html", "third")
        .deploy()
        .commands
        .len();
    assert_eq!(two - one, 5);
}

#[test]
fn awkward_names_arrive_and_leave() {
    let names = [
        "two words/a b.html",
        "café/Ünï ∀.html",
        "-rf",
        "-l/-a.html",
        " blank first.txt",
        "100%25.txt",
        "~",
    ];
    let fixture = Fixture::new();
    for name in names {
        fixture.write(name, name);
    }
    fixture.deploy();
    assert!(
        names
            .iter()
            .all(|name| fixture.served().contains_key(*name))
    );
    for name in names {
        fixture.remove(name);
    }
    assert_eq!(fixture.deploy().arguments_of("DELE").len(), names.len());
}

#[cfg(unix)]
#[test]
fn a_name_with_a_line_break_is_refused_and_never_sent() {
    for name in ["b\rinjected", "b\ninjected", "b\r\ninjected"] {
        let run = Fixture::new()
            .write(name, "text")
            .run("publish")
            .says("injected");
        assert!(!format!("{:?}", run.commands).contains("injected"));
    }
}

#[test]
fn a_file_and_a_folder_may_swap_places() {
    let fixture = Fixture::new();
    fixture
        .write("x", "file")
        .write("y/z/in.txt", "in a folder")
        .deploy();
    fixture.remove("x").remove("y");
    fs::remove_dir_all(fixture.path("site")).unwrap();
    fixture
        .write("x/in.txt", "in a folder")
        .write("y", "file")
        .deploy();
}

#[test]
fn files_of_others_are_never_deleted() {
    let fixture = Fixture::new();
    let theirs =
        ["old/theirs.txt", ".htaccess", "wanted.html"].map(|name| fixture.server.www().join(name));
    theirs.iter().for_each(|path| put(path, "theirs"));
    fixture
        .write("old/ours.html", "ours")
        .run("publish")
        .exits(0);
    // The tool announces `wanted.html`, but never gets to replace it.
    fixture.relay.on(
        |command| command.verb == "RNFR" && !command.argument.contains("server"),
        reply("550 No"),
    );
    fixture.write("wanted.html", "ours").run("publish").exits(1);
    fixture.relay.behave();

    fixture
        .remove("wanted.html")
        .remove("old")
        .run("publish")
        .exits(0);
    assert!(
        theirs
            .iter()
            .all(|path| fs::read(path).unwrap() == b"theirs")
    );
    assert!(
        !fixture
            .served()
            .keys()
            .any(|path| path.ends_with(".tmp") || path == "old/ours.html")
    );
}

#[test]
fn a_manifest_cannot_lead_outside_the_site() {
    let fixture = Fixture::new();
    let outside = fixture.server.root().join("public/private.txt");
    put(&outside, "private");
    let body = "el_eiffel server manifest 1\n= 00000000 7 ../private.txt\n";
    put(
        &fixture.server.www().join(SERVER_MANIFEST),
        format!("{body}end {:08x}\n", crc32fast::hash(body.as_bytes())),
    );
    let run = fixture.deploy().says("damaged at line 2");
    assert!(outside.exists() && !format!("{:?}", run.commands).contains("private"));
}

#[test]
fn a_manifest_of_a_later_format_stops_the_sync() {
    let fixture = Fixture::new();
    put(
        &fixture.server.www().join(SERVER_MANIFEST),
        "el_eiffel server manifest 2\n",
    );
    assert!(
        !fixture
            .run("publish")
            .exits(1)
            .says("newer el_eiffel")
            .changed_the_server()
    );
}

#[test]
fn verify_repairs_what_is_missing_or_of_the_wrong_size() {
    let fixture = Fixture::new();
    fixture
        .write("b/c.html", "c")
        .write("fine.html", "fine")
        .deploy();
    put(&fixture.server.www().join("a.html"), "cut");
    fs::remove_file(fixture.server.www().join("b/c.html")).unwrap();
    assert!(!fixture.run("sync").exits(0).changed_the_server());
    assert!(
        !fixture
            .run("sync --verify --dry-run")
            .says("upload a.html\nupload b/c.html\n")
            .changed_the_server()
    );
    assert_eq!(fixture.run("sync --verify").exits(0).uploads().len(), 2);
    fixture.assert_mirrored();
}

#[test]
fn all_uploads_what_no_check_of_sizes_could_find() {
    let fixture = Fixture::new();
    fixture.write_pages(6, 1).deploy();
    put(&fixture.server.www().join("a.html"), "FIRST");
    let files = fixture.site().values().flatten().count();
    for command in ["sync --all", "publish --all"] {
        assert_eq!(fixture.run(command).exits(0).files_sent(), files);
        fixture.assert_mirrored();
    }
}

#[test]
fn a_folder_that_was_deleted_by_hand_is_noticed() {
    let fixture = Fixture::new();
    fixture.write_pages(6, 1).deploy();
    fs::remove_dir_all(fixture.server.www().join("pages")).unwrap();
    assert_eq!(fixture.deploy().files_sent(), 6);
}

#[test]
fn a_file_in_a_new_folder_takes_two_commands() {
    // More files may also earn another save of the server's list.
    const COMMANDS_PER_SAVE: usize = 5;
    let commands_for = |pages| {
        let fixture = Fixture::new();
        let run = fixture
            .tune("connections: 1")
            .write_pages(pages, 1)
            .deploy();
        let saves = run.arguments_of("STOR").len() - run.files_sent();
        run.commands.len() - saves * COMMANDS_PER_SAVE
    };
    assert_eq!(commands_for(6) - commands_for(3), 3 * 2);
}

#[test]
fn a_cut_file_in_a_new_folder_is_sent_again_before_the_folder_shows() {
    let fixture = Fixture::new();
    fixture.relay.once(
        |command| command.verb == "STOR" && command.argument.ends_with("/3.html"),
        Action::CutData,
    );
    let run = fixture.tune("retries: 0").write_pages(6, 1).deploy();
    let stored = run.arguments_of("STOR");
    assert_eq!(
        stored
            .iter()
            .filter(|path| path.ends_with("/3.html"))
            .count(),
        2
    );
    assert!(stored.iter().all(|path| path.contains(".el_eiffel.")));
}

#[test]
fn the_mass_delete_guard_holds_from_an_empty_disk() {
    let fixture = Fixture::new();
    fixture.write_pages(40, 1).deploy();
    fs::remove_dir_all(fixture.path("site")).unwrap();
    let run = fixture
        .remove("pages")
        .run("publish")
        .exits(1)
        .says("--allow-mass-delete");
    assert!(!run.changed_the_server());
    fixture.run("sync --allow-mass-delete").exits(0);
    fixture.assert_mirrored();
}

#[test]
fn a_file_changed_after_publishing_is_not_uploaded() {
    let fixture = Fixture::new();
    fixture.run("publish --no-sync").exits(0);
    put(&fixture.path("site/a.html"), "FIRST");
    fixture
        .run("sync")
        .exits(1)
        .says("a.html has changed since it was published");
    assert!(!fixture.served().contains_key("a.html"));
}

#[test]
fn test_mode_syncs_to_a_sibling_folder() {
    let fixture = Fixture::new();
    fixture
        .configure("test_mode: true")
        .write("b/c.html", "c")
        .run("publish --dry-run")
        .exits(0);
    assert!(tree(&fixture.path("ftp.site")).is_empty());
    fixture.run("publish").exits(0);
    assert_same(&fixture.site(), &copy_in(&fixture.path("ftp.site")));
    fixture
        .remove("b")
        .write("a.html", "edited")
        .run("publish")
        .exits(0)
        .says("uploaded 1 file and deleted 1");
    assert_same(&fixture.site(), &copy_in(&fixture.path("ftp.site")));
}

#[test]
fn a_bad_setting_stops_the_run_before_anything_is_written() {
    for (keys, complaint) in [
        ("connections: 0", "`connections` must be"),
        ("timeout: -1", "`timeout` must be"),
        ("ca_file: ca.pem", "ftpes://"),
        (
            "ca_file: $NOT_SET_ANYWHERE/ca.pem",
            "`NOT_SET_ANYWHERE` is not set",
        ),
        ("encrypted_url: AAAA", "either `url` or `encrypted_url`"),
    ] {
        let fixture = Fixture::new();
        assert!(
            fixture
                .tune(keys)
                .run("publish")
                .exits(2)
                .says(complaint)
                .commands
                .is_empty()
        );
        assert!(!fixture.path("site").exists());
        fixture.run("publish --no-sync").exits(0);
    }
}

#[test]
fn a_manifest_of_the_first_release_opens_whole() {
    let fixture = Fixture::new();
    fixture.deploy();
    let www = fixture.server.www();
    for path in [
        "stored.html",
        "dé/two words.html",
        "added.html",
        "unlisted.html",
    ] {
        put(&www.join(path), "page");
    }
    // One entry in each state: stored, changing and adding.
    let body = "el_eiffel server manifest 1\n+ 140ab620 4 added.html\n\
        ~ 140ab620 4 dé/two words.html\n= 140ab620 4 stored.html\n";
    put(&www.join(SERVER_MANIFEST), format!("{body}end 099d96cc\n"));

    let run = fixture.run("publish").exits(0).says("deleted 3");
    assert!(!run.printed.contains("warning"), "{}", run.printed);
    fs::remove_file(www.join("unlisted.html")).unwrap();
    fixture.assert_mirrored();
}
