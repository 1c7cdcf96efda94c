//! TLS for the control and data connections. Certificates are always verified.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{Resumption, WebPkiServerVerifier};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{
    ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme, SupportedProtocolVersion,
    version,
};

pub struct Tls {
    any_version: ClientConfig,
    version_1_2: ClientConfig,
    needs_1_2: AtomicBool,
}

impl Tls {
    /// Trusts the certificates in `ca_file` alone, or else those of the system.
    pub fn trusting(ca_file: Option<&Path>) -> Result<Self, String> {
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

#[expect(
    deprecated,
    reason = "ring lacks post-quantum key exchange, but builds far faster than aws-lc"
)]
fn provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

fn config(
    versions: &[&'static SupportedProtocolVersion],
    verifier: Arc<Verifier>,
) -> Result<ClientConfig, String> {
    let builder = ClientConfig::builder_with_provider(provider())
        .with_protocol_versions(versions)
        .map_err(|error| format!("cannot set up TLS: {error}"))?;
    Ok(builder
        .dangerous()
        .with_custom_certificate_verifier(verifier)
        .with_no_client_auth())
}

/// The usual checks, but for a server whose own certificate is in `ca_file`.
#[derive(Debug)]
struct Verifier {
    usual: Arc<WebPkiServerVerifier>,
    /// These are trusted whatever name, dates or marks they bear. The server must still prove that
    /// it has the key.
    pinned: Vec<CertificateDer<'static>>,
}

impl Verifier {
    fn of_system() -> Result<Self, String> {
        let Some(usual) = trusting_roots(rustls_native_certs::load_native_certs().certs) else {
            return Err(
                "this system has no CA certificates: install them, or set `ca_file`".to_owned(),
            );
        };
        Ok(Self {
            usual,
            pinned: Vec::new(),
        })
    }

    fn of_file(path: &Path) -> Result<Self, String> {
        let pinned: Vec<_> = CertificateDer::pem_file_iter(path)
            .and_then(Iterator::collect)
            .map_err(|error| format!("cannot read `ca_file` {}: {error}", path.display()))?;
        let Some(usual) = trusting_roots(pinned.clone()) else {
            return Err(format!(
                "`ca_file` {} holds no PEM certificate",
                path.display()
            ));
        };
        Ok(Self { usual, pinned })
    }
}

/// A verifier that trusts those of `certificates` that can be parsed, or `None` if there is none.
fn trusting_roots(certificates: Vec<CertificateDer>) -> Option<Arc<WebPkiServerVerifier>> {
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    WebPkiServerVerifier::builder_with_provider(Arc::new(roots), provider())
        .build()
        .ok()
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp_response: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        if self.pinned.contains(certificate) {
            return Ok(ServerCertVerified::assertion());
        }
        self.usual
            .verify_server_cert(certificate, intermediates, name, ocsp_response, now)
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        self.usual
            .verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        self.usual
            .verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.usual.supported_verify_schemes()
    }
}
