//! The environments A and E. Variables lie unboxed, side by side, and only their size attributes say where one
//! ends and the next begins.

use super::code::{Binder, Operand, Slot, Variable};
use super::value::{Attribute, Contents, Mentions, Pointer, Value, Word};
use crate::{Failure, Result};

#[derive(Default)]
pub(super) struct Frame<'c> {
    pub attributes: Vec<Attribute>,
    pub words: Vec<Word<'c>>,
    /// For each slot, the sum of the sizes up to and including its own.
    pub ends: Vec<usize>,
}

impl<'c> Frame<'c> {
    fn address(&self, slot: usize) -> Result<usize> {
        slot.checked_sub(1).map_or(Some(0), |before| self.ends.get(before).copied()).ok_or(Failure::Stuck)
    }

    /// Variables are bound like a stack, so those from this slot on are out of scope.
    pub fn store(&mut self, slot: usize, size: usize, value: Value<'c>) -> Result<()> {
        let address = self.address(slot)?;
        self.words.truncate(address);
        match (size, value) {
            (1, Value::Single(word)) => self.words.push(word),
            (2, Value::Double(x)) => {
                self.words.extend([x.to_bits() >> 32, x.to_bits()].map(|half| Word::Bits(half as u32)));
            }
            _ => return Err(Failure::Stuck),
        }
        self.ends.truncate(slot);
        self.ends.push(address + size);
        Ok(())
    }

    fn load(&self, slot: usize, size: usize) -> Result<Value<'c>> {
        let address = self.address(slot)?;
        match self.words.get(address..address + size) {
            Some([word]) => Ok(Value::Single(word.clone())),
            Some(&[Word::Bits(high), Word::Bits(low)]) => {
                Ok(Value::Double(f64::from_bits((u64::from(high) << 32) | u64::from(low))))
            }
            _ => Err(Failure::Stuck),
        }
    }

    pub fn mentions(&self) -> Mentions {
        self.attributes.iter().map(|each| each.mentions()).chain(self.words.iter().map(Word::mentions)).sum()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.attributes[..]) + size_of_val(&self.words[..]) + size_of_val(&self.ends[..])
    }
}

/// A running call, or the top level, which has no closure.
#[derive(Default)]
pub(super) struct Activation<'c> {
    pub closure: Option<Pointer<'c>>,
    pub locals: Frame<'c>,
}

impl<'c> Activation<'c> {
    fn locate(&self, slot: Slot) -> Result<(&Frame<'c>, usize)> {
        match (slot, self.closure.as_ref().map(|node| &node.contents)) {
            (Slot::Local(slot), _) => Ok((&self.locals, slot)),
            (Slot::Captured(slot), Some(Contents::Closure(_, captured))) => Ok((captured, slot)),
            _ => Err(Failure::Stuck),
        }
    }

    /// `A ⊢ a ⇓ γ`.
    pub fn attribute(&self, operand: Operand) -> Result<Attribute> {
        match operand {
            Operand::Constant(number) => Ok(Attribute::Constant(number)),
            Operand::Variable(slot) => {
                let (frame, slot) = self.locate(slot)?;
                frame.attributes.get(slot).copied().ok_or(Failure::Stuck)
            }
        }
    }

    pub fn attributes(&self, operands: &[Operand]) -> Result<Vec<Attribute>> {
        operands.iter().map(|&operand| self.attribute(operand)).collect()
    }

    pub fn bind(&mut self, Binder { slot, size }: Binder, value: Value<'c>) -> Result<()> {
        let size = self.attribute(size)?.known()?;
        self.locals.store(slot, size, value)
    }

    /// A variable's size and value.
    pub fn load(&self, variable: Variable) -> Result<(usize, Value<'c>)> {
        match variable {
            Variable::Itself => Ok((1, self.closure.clone().ok_or(Failure::Stuck)?.into())),
            Variable::Stored { slot, size } => {
                let ((frame, slot), size) = (self.locate(slot)?, self.attribute(size)?.known()?);
                Ok((size, frame.load(slot, size)?))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_double_is_two_words_between_its_neighbours() {
        let mut frame = Frame::default();
        frame.store(0, 1, Value::bits(7)).unwrap();
        frame.store(1, 2, Value::Double(1.0 + f64::EPSILON)).unwrap();
        frame.store(2, 1, Value::bits(9)).unwrap();
        let words = frame.words.iter().map(|word| Value::Single(word.clone()).int().unwrap());
        assert_eq!(Vec::from_iter(words), [7, 0x3ff0_0000, 1, 9]);
        assert_eq!(frame.load(2, 1).unwrap().int(), Ok(9));
        assert!(matches!(frame.load(1, 2), Ok(Value::Double(x)) if x == 1.0 + f64::EPSILON));
    }

    #[test]
    fn a_value_must_fill_its_size() {
        assert_eq!(Frame::default().store(0, 1, Value::Double(1.0)), Err(Failure::Stuck));
        assert_eq!(Frame::default().store(0, 2, Value::bits(1)), Err(Failure::Stuck));
    }
}
