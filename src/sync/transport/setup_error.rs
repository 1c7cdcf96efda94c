//! Why a sync cannot start. No message quotes the URL, since it may hold a password.

use std::path::PathBuf;

use rustls::pki_types::pem;

use crate::support::variables::ExpandError;

pub const USER_VARIABLE: &str = "EL_EIFFEL_FTP_USER";
pub const PASSWORD_VARIABLE: &str = "EL_EIFFEL_FTP_PASSWORD";
pub const PASS_PHRASE_VARIABLE: &str = "EL_EIFFEL_FTP_PASSPHRASE";

#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error("`ftp_site` needs either `url` or `encrypted_url`")]
    NotOneUrl,
    #[error("the FTP URL must start with ftp://, ftpes://, ftps:// or sftp://")]
    UnknownScheme,
    #[error("the FTP URL needs a host, and a port from 1 to 65535 if any")]
    BadHostOrPort,
    #[error("in the FTP URL, write `/` in a password as %2F and `@` in a folder as %40")]
    AmbiguousLogin,
    #[error("the site's folder on the server has a control character in its name")]
    ControlInFolder,
    #[error("`encrypted_url` is not base64 of whole AES blocks")]
    BadCipherText,
    #[error("no pass phrase for `encrypted_url`: put it in {PASS_PHRASE_VARIABLE}")]
    NoPassPhrase,
    #[error("the pass phrase does not open `encrypted_url`")]
    WrongPassPhrase,
    #[error("no FTP user for {host}: put one in the URL, in {USER_VARIABLE} or in .netrc")]
    NoUser { host: String },
    #[error("no FTP password for {user} at {host}: put it in {PASSWORD_VARIABLE} or in .netrc")]
    NoPassword { user: String, host: String },
    #[error("the FTP user or password has a line break in it")]
    LineBreakInLogin,
    #[error("`connections` must be from 1 to {0}")]
    Connections(usize),
    #[error("`timeout` must be from {0} to {1} seconds")]
    Timeout(f64, f64),
    #[error("in `ca_file`, {0}")]
    CaFileVariable(ExpandError),
    #[error("`ca_file` needs a URL that starts with ftpes:// or ftps://")]
    CaFileWithoutTls,
    #[error("cannot read `ca_file` {0}: {1}")]
    UnreadableCaFile(PathBuf, pem::Error),
    #[error("`ca_file` {0} holds no PEM certificate")]
    EmptyCaFile(PathBuf),
    #[error("this system has no CA certificates: install them, or set `ca_file`")]
    NoSystemCertificates,
    #[error("cannot set up TLS: {0}")]
    Tls(#[from] rustls::Error),
    #[error("an sftp:// URL takes no password: use a key, or let ssh ask")]
    SftpPassword,
    #[error("the user or host of the sftp:// URL is not a plain name; set it in ~/.ssh/config")]
    UnsafeSshName,
}
