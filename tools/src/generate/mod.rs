//! Random source programs that are well typed and that end, with a folder for each language.
//!
//! A generator is asked for an expression of some type, and picks one of the *forms* that each topic's file lists.
//! So a new construct is one function and one line in such a list.

mod cp;
mod draft;
mod ml;

use std::collections::BTreeMap;

use draft::Draft;
use fiplus_passes::Language;

pub(crate) struct Generated {
    pub text: String,
    /// How often each construct occurs.
    pub constructs: BTreeMap<&'static str, usize>,
}

/// The program of this number, which depends on nothing else but the language and the seed.
pub(crate) fn generate(language: Language, seed: u64, number: u64) -> Generated {
    let draft = Draft::new(seed, number);
    let text = match language {
        Language::Lml => ml::program(&draft),
        _ => cp::program(&draft),
    };
    Generated { text, constructs: draft.constructs.take() }
}
