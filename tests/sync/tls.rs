//! FTPS: the certificate is checked, and plain text is never a way out.

use std::fs;

use crate::fixture::{Fixture, url};
use crate::relay::reply;
use crate::server::Server;

/// Points the fixture at `port`, trusting the CA of `trusted`.
fn trust(fixture: &Fixture, trusted: &Server, scheme: &str, port: u16) {
    fs::copy(trusted.authority(), fixture.path("ca.pem")).unwrap();
    fixture.ftp_site(&format!("url: '{}', ca_file: ca.pem", url(scheme, port)));
}

#[test]
fn a_site_syncs_over_explicit_tls_with_a_private_ca() {
    let fixture = Fixture::with(Server::secure("127.0.0.1"));
    trust(&fixture, &fixture.server, "ftpes", fixture.server.port);
    fixture
        .write("large.bin", vec![7; 3 << 20])
        .write_pages(12, 1)
        .deploy();
    fixture.deploy().says("up to date");
}

#[test]
fn a_certificate_from_another_ca_is_refused() {
    let fixture = Fixture::with(Server::secure("127.0.0.1"));
    trust(
        &fixture,
        &Server::secure("127.0.0.1"),
        "ftpes",
        fixture.server.port,
    );
    let run = fixture
        .run("publish")
        .exits(1)
        .says("invalid peer certificate");
    assert!(fixture.served().is_empty() && !run.printed.contains("trying again"));
}

#[test]
fn a_certificate_for_another_name_is_refused() {
    let fixture = Fixture::with(Server::secure("example.org"));
    trust(&fixture, &fixture.server, "ftpes", fixture.server.port);
    fixture.run("publish").exits(1).says("not valid for name");
}

#[test]
fn the_very_certificate_in_ca_file_is_trusted_and_no_other() {
    let fixture = Fixture::with(Server::secure("example.org"));
    trust(&fixture, &fixture.server, "ftpes", fixture.server.port);
    let other = Server::secure("example.org");
    fs::copy(other.certificate(), fixture.path("ca.pem")).unwrap();
    fixture
        .run("publish")
        .exits(1)
        .says("invalid peer certificate")
        .says("save it as `ca_file`");
    fs::copy(fixture.server.certificate(), fixture.path("ca.pem")).unwrap();
    fixture.deploy();
}

#[test]
fn a_server_without_tls_never_gets_the_password() {
    let fixture = Fixture::new();
    fixture.relay.on(
        |command| command.verb == "AUTH",
        reply("502 Not implemented"),
    );
    for scheme in ["ftpes", "ftps"] {
        trust(
            &fixture,
            &Server::secure("127.0.0.1"),
            scheme,
            fixture.relay.port,
        );
        let run = fixture.run("publish").exits(1).says("cannot log in");
        assert!(run.arguments_of("USER").is_empty() && run.arguments_of("PASS").is_empty());
    }
}
