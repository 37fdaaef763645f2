//! The interface file of a library: a header, a record of how it was built, the text that its clients are checked
//! against, and a checksum of all that. `docs/javascript.md` describes it.

use std::fmt;

use fiplus_ir::syntax::FORMAT_VERSION;
use fiplus_ir::types::digest;
use serde::{Deserialize, Serialize};

const CHECKSUM: &str = "-- checksum ";

pub(super) struct Interface {
    pub record: Record,
    /// The whole file.
    pub text: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Record {
    /// The path from the interface's folder to the source.
    pub source: String,
    /// The flags on which a client must agree.
    pub convention: String,
    /// A digest of all that a client depends on.
    pub signature: String,
    /// The name and the signature of each library that it opens.
    pub opens: Vec<(String, String)>,
    /// A digest of all that the module was made from.
    pub inputs: String,
    /// A digest of the module.
    pub module: String,
}

/// Why a file cannot be used.
pub(super) enum Unusable {
    Missing,
    Damaged,
    Version(u32),
}

impl fmt::Display for Unusable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unusable::Missing => write!(f, "is missing"),
            Unusable::Damaged => write!(f, "is damaged"),
            Unusable::Version(version) => {
                write!(
                    f,
                    "is in version {version} of the format, and this release reads version {FORMAT_VERSION}"
                )
            }
        }
    }
}

impl Interface {
    pub fn new(record: Record, body: &str) -> Self {
        let json = serde_json::to_string(&record).unwrap_or_default();
        let checked = format!("interface {FORMAT_VERSION}\n-- {json}\n\n{body}\n");
        Interface { record, text: format!("{checked}{CHECKSUM}{}\n", digest(&checked)) }
    }

    pub fn parse(text: String) -> Result<Self, Unusable> {
        let version = text.lines().next().and_then(|line| line.strip_prefix("interface ")?.parse().ok());
        if let Some(version) = version.filter(|&version| version != FORMAT_VERSION) {
            return Err(Unusable::Version(version));
        }
        let intact = text.rsplit_once(CHECKSUM).filter(|(checked, sum)| digest(checked) == sum.trim_end());
        let json = intact.and_then(|(checked, _)| checked.lines().nth(1)?.strip_prefix("-- "));
        let record = json.and_then(|json| serde_json::from_str(json).ok()).ok_or(Unusable::Damaged)?;
        Ok(Interface { record, text })
    }
}
