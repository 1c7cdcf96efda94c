//! Turns the config's `ftp_site` into an FTP or SFTP server.

use super::address::{Security, ServerAddress};
use super::remote::Host;
use super::setup_error::SetupError;
use super::tuning::Tuning;
use super::{encrypted_url, ftp, sftp};
use crate::config::ftp_site::FtpSite;
use crate::support::console::Console;

/// Gathers the credentials, asking the user if need be. Opens no connection.
pub fn host(config: &FtpSite, console: &dyn Console) -> Result<Box<dyn Host>, SetupError> {
    let tuning = Tuning::of(config)?;
    let address = match ConfiguredUrl::of(config)? {
        ConfiguredUrl::Open(address) => address,
        ConfiguredUrl::Encrypted(cipher) => {
            let pass_phrase = ftp::pass_phrase(console)?;
            ServerAddress::parse_verbatim(&cipher.decrypt(&pass_phrase)?)?
        }
    };
    let address = address.with_home(config.user_home.as_deref())?;
    let tls = tls_for(&address, config)?;
    match address.security {
        Security::Ssh => Ok(Box::new(sftp::SftpServer::new(address, tuning)?)),
        _ => Ok(Box::new(ftp::FtpServer::new(
            address, tls, tuning, console,
        )?)),
    }
}

/// Finds what would stop a sync and can be known without asking the user or the server.
pub fn validate(config: &FtpSite) -> Result<(), SetupError> {
    Tuning::of(config)?;
    let ConfiguredUrl::Open(address) = ConfiguredUrl::of(config)? else {
        return Ok(());
    };
    let address = address.with_home(config.user_home.as_deref())?;
    tls_for(&address, config)?;
    if address.security == Security::Ssh {
        sftp::validate(&address)?;
    }
    Ok(())
}

/// The TLS set-up that the URL asks for, if any.
fn tls_for(address: &ServerAddress, config: &FtpSite) -> Result<Option<ftp::Tls>, SetupError> {
    let ca_file = config.ca_path().map_err(SetupError::CaFileVariable)?;
    if matches!(address.security, Security::Explicit | Security::Implicit) {
        return ftp::Tls::trusting(ca_file.as_deref()).map(Some);
    }
    // Whoever names a CA expects TLS, and must not get plain text for a slip in the scheme.
    if ca_file.is_some() {
        return Err(SetupError::CaFileWithoutTls);
    }
    Ok(None)
}

/// The URL of the config, in either of its forms.
enum ConfiguredUrl {
    Open(ServerAddress),
    Encrypted(encrypted_url::Cipher),
}

impl ConfiguredUrl {
    fn of(config: &FtpSite) -> Result<Self, SetupError> {
        match (&config.url, &config.encrypted_url) {
            (Some(url), None) => ServerAddress::parse(url.with_password()).map(Self::Open),
            (None, Some(base64)) => encrypted_url::Cipher::decode(base64).map(Self::Encrypted),
            _ => Err(SetupError::NotOneUrl),
        }
    }
}
