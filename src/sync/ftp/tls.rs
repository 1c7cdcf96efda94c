//! TLS for the control and data connections. Certificates are always verified.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustls::client::Resumption;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore, SupportedProtocolVersion, version};
use suppaftp::RustlsConnector;

pub struct Tls {
    any_version: ClientConfig,
    version_1_2: ClientConfig,
    needs_1_2: AtomicBool,
}

impl Tls {
    /// Trusts the certificates in `ca_file` alone, or else those of the system.
    pub fn trusting(ca_file: Option<&Path>) -> Result<Self, String> {
        let roots = Arc::new(ca_file.map_or_else(system_roots, roots_in)?);
        #[expect(
            deprecated,
            reason = "ring lacks post-quantum key exchange, but builds far faster than aws-lc"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let config = |versions: &[&'static SupportedProtocolVersion]| {
            ClientConfig::builder_with_provider(Arc::clone(&provider))
                .with_protocol_versions(versions)
                .map(|builder| {
                    builder
                        .with_root_certificates(Arc::clone(&roots))
                        .with_no_client_auth()
                })
                .map_err(|error| format!("cannot set up TLS: {error}"))
        };
        Ok(Self {
            any_version: config(rustls::DEFAULT_VERSIONS)?,
            version_1_2: config(&[&version::TLS12])?,
            needs_1_2: AtomicBool::new(false),
        })
    }

    /// For one control connection. It has a session cache of its own, because servers demand that a data connection
    /// resume the session of the control connection that asked for it.
    pub fn connector(&self) -> RustlsConnector {
        let mut config = if self.needs_1_2.load(Ordering::Relaxed) {
            self.version_1_2.clone()
        } else {
            self.any_version.clone()
        };
        config.resumption = Resumption::default();
        Arc::new(config).into()
    }

    /// A TLS 1.3 ticket serves once, and not every server hands out more. A TLS 1.2 session never runs out.
    pub fn keep_to_version_1_2(&self) {
        self.needs_1_2.store(true, Ordering::Relaxed);
    }
}

fn system_roots() -> Result<RootCertStore, String> {
    store_of(rustls_native_certs::load_native_certs().certs).ok_or_else(|| {
        "this system has no CA certificates: install them, or set `ca_file`".to_owned()
    })
}

fn roots_in(path: &Path) -> Result<RootCertStore, String> {
    let certificates = CertificateDer::pem_file_iter(path)
        .and_then(Iterator::collect)
        .map_err(|error| format!("cannot read `ca_file` {}: {error}", path.display()))?;
    store_of(certificates)
        .ok_or_else(|| format!("`ca_file` {} holds no PEM certificate", path.display()))
}

/// A store of the certificates that can be parsed, or `None` if there is none.
fn store_of(certificates: Vec<CertificateDer>) -> Option<RootCertStore> {
    let mut store = RootCertStore::empty();
    store.add_parsable_certificates(certificates);
    if store.is_empty() { None } else { Some(store) }
}
