//! What the passes are told of a file that is compiled apart from its libraries.

/// One file of a program that is compiled separately. It sees its libraries only through their interfaces.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// No other unit of the program has it.
    pub name: String,
    /// A library exports its definitions, and has no result.
    pub is_library: bool,
    /// Of every library that it reaches, each after those that it opens.
    pub interfaces: Vec<Interface>,
    /// The name in each of its `open`s, with a position in `interfaces`.
    pub opens: Vec<(String, usize)>,
}

/// The interface file of a library.
#[derive(Clone, Debug)]
pub struct Interface {
    /// As messages show it.
    pub path: String,
    /// The whole file.
    pub text: String,
    /// As [`Unit::opens`].
    pub opens: Vec<(String, usize)>,
}
