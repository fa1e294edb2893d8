//! What the user names: a path or one of GDAL's connection strings, and perhaps one layer of it.

use crate::failure::printable;
use regex::Regex;
use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    pub layer: Option<String>,
}

impl Source {
    /// Is it for GDAL alone to open, as `PG:dbname=gis` and `/vsizip/...` are?
    pub(super) fn is_connection(&self) -> bool {
        let text = self.path.to_string_lossy();
        let is_driver = |name: &str| name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        !self.path.exists()
            && (text.starts_with("/vsi") || text.split_once(':').is_some_and(|(name, _)| is_driver(name)))
    }
}

/// Takes `FILE|layername=NAME`, which is how QGIS names a layer.
impl From<OsString> for Source {
    fn from(word: OsString) -> Self {
        match word.to_str().and_then(|text| text.rsplit_once("|layername=")) {
            Some((path, layer)) if !Path::new(&word).exists() => Self { path: path.into(), layer: Some(layer.into()) },
            _ => Self { path: word.into(), layer: None },
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = printable(&self.path.to_string_lossy(), usize::MAX);
        f.write_str(&if self.is_connection() { without_passwords(&name) } else { name })
    }
}

/// Messages end up in logs, so they hold no password of a connection string.
pub(super) fn without_passwords(text: &str) -> String {
    let password = r"(?i)((?:password|pwd)\s*=\s*)(?:'(?:\\.|[^'])*'|[^\s&]+)|(://[^:/@\s]*:)[^@\s]*(@)";
    Regex::new(password).expect("the pattern is valid").replace_all(text, "${1}${2}...${3}").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_is_never_shown() {
        let shown = |word: &str| Source::from(OsString::from(word)).to_string();
        assert_eq!(shown("PG:dbname=gis password='a b' user=me|layername=land"), "PG:dbname=gis password=... user=me");
        assert_eq!(shown("PG:postgresql://me:secret@localhost/gis"), "PG:postgresql://me:...@localhost/gis");
    }
}
