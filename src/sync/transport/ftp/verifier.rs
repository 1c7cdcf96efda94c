//! Which certificates of servers are trusted.

use std::path::Path;
use std::sync::Arc;

use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{self, CryptoProvider};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, SubjectPublicKeyInfoDer, UnixTime};
use rustls::{CertificateError, DigitallySignedStruct, RootCertStore, SignatureScheme};
use webpki::RawPublicKeyEntity;

use crate::sync::transport::setup_error::SetupError;

#[expect(
    deprecated,
    reason = "ring lacks post-quantum key exchange, but builds far faster than aws-lc"
)]
pub fn provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

/// The usual checks, but for a server whose own certificate is in `ca_file`.
#[derive(Debug)]
pub struct Verifier {
    usual: Arc<WebPkiServerVerifier>,
    /// These are trusted whatever name, dates or marks they bear. The server must still prove that
    /// it has the key.
    pinned: Vec<CertificateDer<'static>>,
}

impl Verifier {
    pub fn of_system() -> Result<Self, SetupError> {
        let Some(usual) = trusting_roots(rustls_native_certs::load_native_certs().certs) else {
            return Err(SetupError::NoSystemCertificates);
        };
        Ok(Self {
            usual,
            pinned: Vec::new(),
        })
    }

    pub fn of_file(path: &Path) -> Result<Self, SetupError> {
        let pinned: Vec<_> = CertificateDer::pem_file_iter(path)
            .and_then(Iterator::collect)
            .map_err(|error| SetupError::UnreadableCaFile(path.to_owned(), error))?;
        let Some(usual) = trusting_roots(pinned.clone()) else {
            return Err(SetupError::EmptyCaFile(path.to_owned()));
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

/// The public key of a pinned certificate. The usual checks of a signature read only certificates
/// of version 3, and `openssl x509 -req -signkey` makes those of version 1.
fn key_of(certificate: &CertificateDer) -> Result<SubjectPublicKeyInfoDer<'static>, rustls::Error> {
    let anchor =
        webpki::anchor_from_trusted_cert(certificate).map_err(|_| CertificateError::BadEncoding)?;
    Ok(webpki::spki_for_anchor(&anchor))
}

/// rustls has this for TLS 1.3 alone. In TLS 1.2, one scheme stands for several algorithms.
fn verify_tls12_with_key(
    message: &[u8],
    key: &SubjectPublicKeyInfoDer,
    scheme: SignatureScheme,
    signature: &[u8],
) -> Result<HandshakeSignatureValid, rustls::Error> {
    let key = RawPublicKeyEntity::try_from(key).map_err(|_| CertificateError::BadEncoding)?;
    let schemes = provider().signature_verification_algorithms.mapping;
    let is_valid = schemes
        .iter()
        .filter(|(known, _)| *known == scheme)
        .flat_map(|(_, algorithms)| algorithms.iter())
        .any(|algorithm| key.verify_signature(*algorithm, message, signature).is_ok());
    if !is_valid {
        return Err(CertificateError::BadSignature.into());
    }
    Ok(HandshakeSignatureValid::assertion())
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
        if self.pinned.contains(certificate) {
            let key = key_of(certificate)?;
            return verify_tls12_with_key(message, &key, signature.scheme, signature.signature());
        }
        self.usual
            .verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        if self.pinned.contains(certificate) {
            let key = key_of(certificate)?;
            let algorithms = provider().signature_verification_algorithms;
            return crypto::verify_tls13_signature_with_raw_key(
                message,
                &key,
                signature,
                &algorithms,
            );
        }
        self.usual
            .verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.usual.supported_verify_schemes()
    }
}

#[cfg(test)]
mod tests {
    use rcgen::{CertificateParams, KeyPair, PKCS_ECDSA_P256_SHA256, SigningKey};

    use super::*;

    #[test]
    fn a_pinned_certificate_serves_only_the_holder_of_its_key() {
        let holder = KeyPair::generate_for(&PKCS_ECDSA_P256_SHA256).unwrap();
        let stranger = KeyPair::generate_for(&PKCS_ECDSA_P256_SHA256).unwrap();
        let certificate = CertificateParams::default().self_signed(&holder).unwrap();
        let key = key_of(certificate.der()).unwrap();
        let passes = |signer: &KeyPair, signed: &[u8]| {
            let signature = signer.sign(signed).unwrap();
            let scheme = SignatureScheme::ECDSA_NISTP256_SHA256;
            verify_tls12_with_key(b"handshake", &key, scheme, &signature).is_ok()
        };
        assert!(passes(&holder, b"handshake"));
        assert!(!passes(&holder, b"another handshake"));
        assert!(!passes(&stranger, b"handshake"));
    }
}
