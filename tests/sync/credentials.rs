//! Where the password comes from, and that it goes nowhere but to the server.

use aes::cipher::block_padding::Pkcs7;
use aes::cipher::{BlockModeEncrypt, KeyIvInit};
use base64::Engine;
use sha2::{Digest, Sha256};

use crate::fixture::{Fixture, Run, put, tree};
use crate::relay::{Action, reply};
use crate::server::{PASSWORD, USER};

fn publish_with(fixture: &Fixture, variables: &[(&str, &str)]) -> Run {
    let mut command = fixture.command("publish --verbose");
    fixture.finish(
        command
            .env_remove("EL_EIFFEL_FTP_PASSWORD")
            .envs(variables.iter().copied()),
    )
}

fn url_with(login: &str, fixture: &Fixture) -> String {
    format!("ftp://{login}127.0.0.1:{}/public/www", fixture.relay.port)
}

#[test]
fn the_environment_gives_user_and_password() {
    let fixture = Fixture::new();
    fixture.ftp_site(&format!("url: '{}'", url_with("", &fixture)));
    publish_with(
        &fixture,
        &[
            ("EL_EIFFEL_FTP_USER", USER),
            ("EL_EIFFEL_FTP_PASSWORD", PASSWORD),
        ],
    )
    .exits(0);
    fixture.assert_mirrored();
}

#[test]
fn netrc_gives_user_and_password() {
    let fixture = Fixture::new();
    for (file, keyword) in [("../_netrc", "password"), ("../.netrc", "passwd")] {
        put(
            &fixture.path(file),
            format!("machine 127.0.0.1 login {USER} {keyword} {PASSWORD}\n"),
        );
        publish_with(
            fixture.ftp_site(&format!("url: '{}'", url_with("", &fixture))),
            &[],
        )
        .exits(0);
        fixture.assert_mirrored();
    }
}

#[test]
fn an_encrypted_url_opens_with_its_pass_phrase_only() {
    let fixture = Fixture::new();
    let url = url_with(&format!("{USER}:{PASSWORD}@"), &fixture);
    let iv: [u8; 16] = std::array::from_fn(|index| index as u8);
    let mut buffer = [0; 128];
    let cipher = cbc::Encryptor::<aes::Aes256>::new(&Sha256::digest("open sesame"), &iv.into())
        .encrypt_padded_b2b::<Pkcs7>(url.as_bytes(), &mut buffer)
        .unwrap();
    fixture.ftp_site(&format!(
        "encrypted_url: '{}'",
        base64::engine::general_purpose::STANDARD.encode(cipher)
    ));

    assert!(
        publish_with(&fixture, &[])
            .exits(1)
            .says("EL_EIFFEL_FTP_PASSPHRASE")
            .commands
            .is_empty()
    );
    let wrong = publish_with(&fixture, &[("EL_EIFFEL_FTP_PASSPHRASE", "open barley")]);
    assert!(wrong.exits(1).says("does not open").commands.is_empty());
    let right = publish_with(&fixture, &[("EL_EIFFEL_FTP_PASSPHRASE", "open sesame")]);
    assert!(!right.exits(0).printed.contains("sesame"));
    fixture.assert_mirrored();
}

#[test]
fn no_connection_is_opened_without_a_usable_password() {
    let fixture = Fixture::new();
    // A connection would now show as a complaint about 421.
    fixture.relay.admit_at_most(0);
    for (password, complaint) in [("", "EL_EIFFEL_FTP_PASSWORD"), ("two\nlines", "line break")] {
        let run = publish_with(&fixture, &[("EL_EIFFEL_FTP_PASSWORD", password)])
            .exits(1)
            .says(complaint);
        assert!(!run.printed.contains("421 Too many"));
    }
}

#[test]
fn a_wrong_password_is_tried_once() {
    let fixture = Fixture::new();
    let run = publish_with(&fixture, &[("EL_EIFFEL_FTP_PASSWORD", "mistaken")])
        .exits(1)
        .says("530");
    assert!(run.arguments_of("PASS").len() == 1 && !run.printed.contains("mistaken"));
}

#[test]
fn the_password_is_in_no_output_and_no_file() {
    let fixture = Fixture::new();
    let url = url_with(&format!("{USER}:{PASSWORD}@"), &fixture);
    // `finish` looks for the password in what each of these runs prints.
    publish_with(fixture.ftp_site(&format!("url: '{url}', retries: 1")), &[]).exits(0);
    for action in [
        reply(&format!("530 PASS {PASSWORD} refused")),
        reply(&format!("421 {PASSWORD}?")),
        Action::LoseReply,
    ] {
        fixture.relay.on(|command| command.verb == "PASS", action);
        publish_with(&fixture, &[]).exits(1);
    }
    for keys in [
        format!("url: 's{url}'"),
        format!("url: '{url}', port: 21"),
        format!("url: '{url}"),
    ] {
        publish_with(fixture.ftp_site(&keys), &[]).exits(2);
    }
    let files = tree(&fixture.path("site"))
        .into_values()
        .chain(tree(&fixture.server.root()).into_values());
    assert!(
        files
            .flatten()
            .all(|content| !String::from_utf8_lossy(&content).contains(PASSWORD))
    );
}
