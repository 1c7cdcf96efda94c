//! Eiffel-View's `encrypted_url`: AES-256-CBC under the SHA-256 of a pass phrase, with the bytes 0
//! to 15 as the IV.

use aes::cipher::block_padding::NoPadding;
use aes::cipher::{BlockModeDecrypt, KeyIvInit};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sha2::{Digest, Sha256};

use super::setup_error::SetupError;

const BLOCK_BYTES: usize = 16;

/// The encrypted bytes of a URL.
pub struct Cipher(Vec<u8>);

impl Cipher {
    /// Reads the value as the config has it, which may be broken over lines.
    pub fn decode(base64: &str) -> Result<Self, SetupError> {
        let unbroken: String = base64.split_whitespace().collect();
        match STANDARD.decode(unbroken) {
            Ok(bytes) if !bytes.is_empty() && bytes.len() % BLOCK_BYTES == 0 => Ok(Self(bytes)),
            _ => Err(SetupError::BadCipherText),
        }
    }

    /// The URL. A wrong phrase gives bytes that are no FTP URL, so the config's `credential` is not
    /// needed to tell.
    pub fn decrypt(mut self, pass_phrase: &str) -> Result<String, SetupError> {
        let key = Sha256::digest(pass_phrase);
        let iv: [u8; BLOCK_BYTES] = std::array::from_fn(|index| index as u8);
        let decryptor = cbc::Decryptor::<aes::Aes256>::new(&key, &iv.into());
        let bytes = decryptor
            .decrypt_padded::<NoPadding>(&mut self.0)
            .unwrap_or_default();
        match str::from_utf8(bytes) {
            // Eiffel-View pads a short last block with control characters, and leaves a full one as
            // it is.
            Ok(text) if text.starts_with("ftp") => {
                Ok(text.trim_end_matches(char::is_control).to_owned())
            }
            _ => Err(SetupError::WrongPassPhrase),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // Both made with `openssl enc -aes-256-cbc`, the second with `-nopad`.
    const PADDED: &str = "K70YVbjYqv2D1wHQyCgep59T+F5ojLNrcLGPNzchXfk=";
    const WHOLE_BLOCKS: &str = "K70YVbjYqv2D1wHQyCgep2Cm4sB5ST0wNBbKKHuDOOQ=";

    fn open(base64: &str, pass_phrase: &str) -> Result<String, SetupError> {
        Cipher::decode(base64)?.decrypt(pass_phrase)
    }

    #[test]
    fn the_right_phrase_opens_a_url_with_or_without_padding() {
        assert_eq!(
            open(PADDED, "pass phrasé").unwrap(),
            "ftp://ann:secret@localhost/www"
        );
        assert_eq!(
            open(WHOLE_BLOCKS, "pass phrasé").unwrap(),
            "ftp://ann:secret@localhost/www/a"
        );
    }

    #[test]
    fn a_wrong_phrase_is_told_from_a_damaged_value() {
        assert!(
            open(PADDED, "pass phrase")
                .unwrap_err()
                .to_string()
                .contains("pass phrase")
        );
        assert!(
            open(&PADDED[4..], "pass phrasé")
                .unwrap_err()
                .to_string()
                .contains("base64")
        );
    }
}
