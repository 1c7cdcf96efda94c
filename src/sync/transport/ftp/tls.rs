//! TLS for the control and data connections. Certificates are always verified.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustls::client::Resumption;
use rustls::{ClientConfig, SupportedProtocolVersion, version};

use super::verifier::{Verifier, provider};
use crate::sync::transport::setup_error::SetupError;

pub struct Tls {
    any_version: ClientConfig,
    version_1_2: ClientConfig,
    needs_1_2: AtomicBool,
}

impl Tls {
    /// Trusts the certificates in `ca_file` alone, or else those of the system.
    pub fn trusting(ca_file: Option<&Path>) -> Result<Self, SetupError> {
        let verifier = Arc::new(match ca_file {
            Some(path) => Verifier::of_file(path)?,
            None => Verifier::of_system()?,
        });
        Ok(Self {
            any_version: config(rustls::DEFAULT_VERSIONS, Arc::clone(&verifier))?,
            version_1_2: config(&[&version::TLS12], verifier)?,
            needs_1_2: AtomicBool::new(false),
        })
    }

    /// For one control connection. It has a session cache of its own, because servers demand that a
    /// data connection resume the session of the control connection that asked for it.
    pub fn for_session(&self) -> Arc<ClientConfig> {
        let mut config = if self.needs_1_2.load(Ordering::Relaxed) {
            self.version_1_2.clone()
        } else {
            self.any_version.clone()
        };
        config.resumption = Resumption::default();
        Arc::new(config)
    }

    /// A TLS 1.3 ticket serves once, and not every server hands out more. A TLS 1.2 session never
    /// runs out.
    pub fn keep_to_version_1_2(&self) {
        self.needs_1_2.store(true, Ordering::Relaxed);
    }
}

fn config(
    versions: &[&'static SupportedProtocolVersion],
    verifier: Arc<Verifier>,
) -> Result<ClientConfig, SetupError> {
    let builder =
        ClientConfig::builder_with_provider(provider()).with_protocol_versions(versions)?;
    Ok(builder
        .dangerous()
        .with_custom_certificate_verifier(verifier)
        .with_no_client_auth())
}
