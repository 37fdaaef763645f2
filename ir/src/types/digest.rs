//! The hash in the names of keys and abbreviations. `keys.js` in the runtime computes the same one.

/// Fourteen characters that tell one text from another. It is no defence against forgery.
pub fn digest(text: &str) -> String {
    Digest::START.then(text).finish()
}

/// 64 bits, from arithmetic that JavaScript does exactly and fast.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Digest([u32; 2]);

impl Digest {
    pub const START: Self = Digest([0x9e37_79b9, 0x7f4a_7c15]);

    pub fn then(self, text: &str) -> Self {
        let [mut high, mut low] = self.0;
        for unit in text.encode_utf16() {
            high = (high ^ u32::from(unit)).wrapping_mul(0x85eb_ca6b);
            high = (high ^ (high >> 15)).wrapping_add(low);
            low = (low ^ high).wrapping_mul(0xc2b2_ae35);
            low ^= low >> 13;
        }
        Digest([high, low])
    }

    /// Two groups of seven base-36 digits.
    pub fn finish(self) -> String {
        let digit = |half: u32, place: u32| char::from_digit(half / 36_u32.pow(place) % 36, 36);
        // Two zeros at the end carry the last character into every bit.
        let halves = self.then("\0\0").0.into_iter();
        halves.flat_map(|half| (0..7).rev().filter_map(move |place| digit(half, place))).collect()
    }
}
