//! The platform that a class is written for, as far as its path tells.

use std::path::Path;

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
        let own_steps = path.components().skip(shared_steps(path, twin));
        let vendors = own_steps.filter_map(|step| Self::of(step.as_os_str().to_str()?));
        vendors.last()
    }
}

/// How many folders two paths start with alike.
pub fn shared_steps(a: &Path, b: &Path) -> usize {
    let pairs = a.components().zip(b.components());
    pairs.take_while(|(a, b)| a == b).count()
}
