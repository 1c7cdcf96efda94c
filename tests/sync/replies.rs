//! Replies that are odd, but that the RFCs allow or that servers send.

use crate::fixture::Fixture;
use crate::relay::{Action, reply};

/// A first sync and an edit, with no retry to hide a stumble.
fn deploy_twice(fixture: &Fixture) {
    fixture.tune("retries: 0");
    fixture.write_pages(3, 1).deploy();
    fixture.write_pages(2, 2).write("a.html", "edited").deploy();
}

fn with_pasv_only() -> Fixture {
    let fixture = Fixture::new();
    fixture
        .relay
        .on(|command| command.verb == "EPSV", reply("500 Unknown"));
    fixture
}

#[test]
fn a_missing_file_may_be_a_450() {
    let fixture = Fixture::new();
    fixture
        .relay
        .reword(|line| line.replacen("550 ", "450 ", 1).into());
    deploy_twice(&fixture);
}

#[test]
fn a_passive_address_needs_no_parentheses() {
    let fixture = with_pasv_only();
    fixture
        .relay
        .reword(|line| line.replace(['(', ')'], "").into());
    deploy_twice(&fixture);
}

#[test]
fn replies_may_be_in_latin_1() {
    for fixture in [Fixture::new(), with_pasv_only()] {
        fixture.relay.reword(|line| {
            let (code, text) = line.split_at(4);
            [code.as_bytes(), b"R\xe9ponse ", text.as_bytes()].concat()
        });
        deploy_twice(&fixture);
    }
}

#[test]
fn the_greeting_may_follow_a_120() {
    let fixture = Fixture::new();
    fixture
        .relay
        .reword(|line| line.replacen("220 ", "120 In a minute\r\n220 ", 1).into());
    deploy_twice(&fixture);
}

#[test]
fn a_password_may_be_superfluous() {
    let fixture = Fixture::new();
    fixture
        .relay
        .reword(|line| line.replacen("230 ", "202 ", 1).into());
    deploy_twice(&fixture);
}

#[test]
fn a_long_reply_may_hold_lines_that_start_with_other_numbers() {
    let fixture = Fixture::new();
    fixture.relay.reword(|line| {
        let code = &line[..3];
        format!("{code}-There are\r\n421 users online\r\n{line}").into()
    });
    deploy_twice(&fixture);
}

#[test]
fn a_rename_over_a_file_may_be_a_450() {
    let fixture = Fixture::new();
    let www = fixture.server.www();
    fixture.relay.on(
        move |command| command.verb == "RNTO" && www.join(&command.argument).exists(),
        reply("450 Exists"),
    );
    deploy_twice(&fixture);
}

#[test]
fn a_server_that_lists_nothing_is_synced_without_a_lock() {
    let fixture = Fixture::new();
    fixture.relay.script(|command| match command.verb.as_str() {
        "MLSD" | "LIST" => reply("550 Permission denied"),
        _ => Action::Pass,
    });
    deploy_twice(&fixture);
    fixture.remove("pages").deploy().says("one sync at a time");
}
