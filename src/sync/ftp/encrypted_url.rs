//! Eiffel-View's `encrypted_url`: AES-256-CBC under the SHA-256 of a pass phrase, with the bytes 0 to 15 as the IV.

use aes::cipher::block_padding::NoPadding;
use aes::cipher::{BlockModeDecrypt, KeyIvInit};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sha2::{Digest, Sha256};

const BLOCK: usize = 16;

pub struct Cipher(Vec<u8>);

impl Cipher {
    pub fn decode(base64: &str) -> Result<Self, String> {
        match STANDARD.decode(base64.split_whitespace().collect::<String>()) {
            Ok(bytes) if !bytes.is_empty() && bytes.len() % BLOCK == 0 => Ok(Self(bytes)),
            _ => Err("`encrypted_url` is not base64 of whole AES blocks".to_owned()),
        }
    }

    /// A wrong phrase shows in that the text is no FTP URL, so the config's `credential` is not needed.
    pub fn decrypt(mut self, pass_phrase: &str) -> Result<String, String> {
        let iv: [u8; BLOCK] = std::array::from_fn(|index| index as u8);
        let decryptor =
            cbc::Decryptor::<aes::Aes256>::new(&Sha256::digest(pass_phrase), &iv.into());
        let text = decryptor
            .decrypt_padded::<NoPadding>(&mut self.0)
            .ok()
            .and_then(|bytes| str::from_utf8(bytes).ok());
        // Only a short last block is padded, with bytes that no URL ends in.
        let url = text
            .map(|text| text.trim_end_matches(char::is_control))
            .filter(|url| url.starts_with("ftp"));
        url.map(str::to_owned)
            .ok_or_else(|| "the pass phrase does not open `encrypted_url`".to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // Both made with `openssl enc -aes-256-cbc`, the second with `-nopad`.
    const PADDED: &str = "K70YVbjYqv2D1wHQyCgep59T+F5ojLNrcLGPNzchXfk=";
    const WHOLE_BLOCKS: &str = "K70YVbjYqv2D1wHQyCgep2Cm4sB5ST0wNBbKKHuDOOQ=";

    fn open(base64: &str, pass_phrase: &str) -> Result<String, String> {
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
                .contains("pass phrase")
        );
        assert!(
            open(&PADDED[4..], "pass phrasé")
                .unwrap_err()
                .contains("base64")
        );
    }
}
