//! Turns the config's `ftp_site` into an FTP or SFTP server.

use super::address::{Address, Security};
use super::remote::Host;
use super::tuning::Tuning;
use super::{encrypted_url, ftp, sftp};
use crate::config::ftp_site::FtpSite;
use crate::support::console::Console;

/// Gathers the credentials, asking the user if need be. Opens no connection.
pub fn host(config: &FtpSite, console: &dyn Console) -> Result<Box<dyn Host>, String> {
    let tuning = Tuning::of(config)?;
    let address = match Place::of(config)? {
        Place::Open(address) => address,
        Place::Encrypted(cipher) => {
            let pass_phrase = ftp::pass_phrase(console)?;
            Address::parse_verbatim(&cipher.decrypt(&pass_phrase)?)?
        }
    };
    let address = address.with_home(config.user_home.as_deref())?;
    let tls = tls_for(&address, config)?;
    match address.security {
        Security::Ssh => Ok(Box::new(sftp::Server::new(address, tuning)?)),
        _ => Ok(Box::new(ftp::Server::new(address, tls, tuning, console)?)),
    }
}

/// Finds what would stop a sync and can be known without asking the user or the server.
pub fn validate(config: &FtpSite) -> Result<(), String> {
    Tuning::of(config)?;
    let Place::Open(address) = Place::of(config)? else {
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
fn tls_for(address: &Address, config: &FtpSite) -> Result<Option<ftp::Tls>, String> {
    let ca_file = config.ca_path()?;
    if matches!(address.security, Security::Explicit | Security::Implicit) {
        return ftp::Tls::trusting(ca_file.as_deref()).map(Some);
    }
    // Whoever names a CA expects TLS, and must not get plain text for a slip in the scheme.
    if ca_file.is_some() {
        return Err("`ca_file` needs a URL that starts with ftpes:// or ftps://".to_owned());
    }
    Ok(None)
}

/// The URL of the config, in either of its forms.
enum Place {
    Open(Address),
    Encrypted(encrypted_url::Cipher),
}

impl Place {
    fn of(config: &FtpSite) -> Result<Self, String> {
        match (&config.url, &config.encrypted_url) {
            (Some(url), None) => Address::parse(url.with_password()).map(Self::Open),
            (None, Some(base64)) => encrypted_url::Cipher::decode(base64).map(Self::Encrypted),
            _ => Err("`ftp_site` needs either `url` or `encrypted_url`".to_owned()),
        }
    }
}
