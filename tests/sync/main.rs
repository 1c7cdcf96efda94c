//! The deployer, run as a user runs it, against libunftp on loopback.

mod ci_files;
mod credentials;
mod deployer_failures;
mod dialects;
mod faults;
mod fixture;
mod mirroring;
mod others;
mod relay;
mod replies;
mod server;
#[path = "../support/mod.rs"]
mod support;
mod tls;
mod turns;
