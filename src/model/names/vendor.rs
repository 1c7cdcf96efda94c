//! The platform that a class is written for, as far as its path tells.

use std::path::{Path, is_separator};

/// Conditions in an ECF only tell the usual platform from all others. This tells those apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vendor {
    Windows,
    Cocoa,
    DotNet,
}

impl Vendor {
    /// The last word of `path` that names a vendor decides. A portable class has none.
    pub fn of(path: &str) -> Option<Self> {
        path.rsplit(['/', '\\', '_']).find_map(|word| match word {
            "windows" | "mswin" | "win32" => Some(Self::Windows),
            "cocoa" => Some(Self::Cocoa),
            "dotnet" => Some(Self::DotNet),
            _ => None,
        })
    }

    /// Looks only at the steps that set `path` apart from `twin`, so that the place of a checkout
    /// has no say.
    pub fn of_version(path: &Path, twin: &Path) -> Option<Self> {
        let own_steps = &bytes(path)[shared_folder(path, twin).len()..];
        Self::of(&String::from_utf8_lossy(own_steps))
    }
}

/// The folders that two paths start with alike, up to the last separator.
pub fn shared_folder<'p>(a: &'p Path, b: &Path) -> &'p [u8] {
    let pairs = bytes(a).iter().zip(bytes(b));
    let alike = &bytes(a)[..pairs.take_while(|(a, b)| a == b).count()];
    let last_separator = alike.iter().rposition(|&it| is_separator(it.into()));
    &alike[..last_separator.map_or(0, |position| position + 1)]
}

fn bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}
