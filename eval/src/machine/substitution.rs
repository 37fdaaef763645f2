//! Instantiation: `S(v)` of section 6.4.
//!
//! Copying a whole value at once would be exponential for `let f2 = compose f1 f1 in let f3 = compose f2 f2 ...`.
//! So a substitution waits at the top of a value, and moves down one node when that node is looked at. It shares
//! whatever cannot mention its variables, and runs no code.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::Machine;
use super::frame::Frame;
use super::value::{Attribute, Contents, Pointer, Substitution, Value, Word};
use crate::{Failure, Result};

/// How many instances an abstraction remembers, so that a loop does not copy the same nodes each time round.
const RECENT: usize = 8;

impl<'c> Machine<'c> {
    pub(super) fn instantiate(&self, value: &Value<'c>, arguments: Vec<Attribute>) -> Result<Value<'c>> {
        let node = self.look_at(value)?;
        let &Contents::Abstraction { generation, ref template, ref recent } = &node.contents else {
            return Err(Failure::Stuck);
        };
        let mut recent = recent.borrow_mut();
        if let Some((_, instance)) = recent.iter().find(|(earlier, _)| earlier.arguments == arguments) {
            return Ok(instance.clone());
        }
        let substitution = Rc::new(Substitution { generation, arguments });
        let instance = self.substitute(&substitution, template);
        recent.truncate(RECENT - 1);
        recent.insert(0, (substitution, instance.clone()));
        Ok(instance)
    }

    /// The node that a value points to, with no substitution waiting at its top.
    pub(super) fn look_at(&self, value: &Value<'c>) -> Result<Pointer<'c>> {
        self.expose(value.pointer().ok_or(Failure::Stuck)?)
    }

    fn expose(&self, node: &Pointer<'c>) -> Result<Pointer<'c>> {
        let Contents::Substituted { substitution, template, copy } = &node.contents else {
            return Ok(Rc::clone(node));
        };
        if let Some(copy) = copy.get() {
            return Ok(Rc::clone(copy));
        }
        self.tick()?;
        let contents = self.copy(substitution, &self.expose(template)?.contents)?;
        Ok(Rc::clone(copy.get_or_init(|| self.allocate(contents))))
    }

    fn copy(&self, substitution: &Rc<Substitution>, contents: &Contents<'c>) -> Result<Contents<'c>> {
        let value = |value: &Value<'c>| self.substitute(substitution, value);
        let attribute = |&attribute: &Attribute| match attribute {
            Attribute::Dynamic(generation, position) if generation == substitution.generation => {
                substitution.arguments.get(position).copied().ok_or(Failure::Stuck)
            }
            _ => Ok(attribute),
        };
        Ok(match contents {
            Contents::Vector(values) => Contents::Vector(values.iter().map(value).collect()),
            Contents::Variant(offset, payload) => Contents::Variant(attribute(offset)?, value(payload)),
            Contents::Closure(function, frame) => {
                let attributes = frame.attributes.iter().map(attribute).collect::<Result<_>>()?;
                let words = frame.words.iter().map(|word| self.substitute_word(substitution, word)).collect();
                Contents::Closure(function, Frame { attributes, words, ends: frame.ends.clone() })
            }
            &Contents::Abstraction { generation, ref template, .. } => {
                Contents::Abstraction { generation, template: value(template), recent: RefCell::default() }
            }
            Contents::Text(_) | Contents::Substituted { .. } => return Err(Failure::Stuck),
        })
    }

    fn substitute(&self, substitution: &Rc<Substitution>, value: &Value<'c>) -> Value<'c> {
        match value {
            Value::Single(word) => Value::Single(self.substitute_word(substitution, word)),
            Value::Double(_) => value.clone(),
        }
    }

    fn substitute_word(&self, substitution: &Rc<Substitution>, word: &Word<'c>) -> Word<'c> {
        match word {
            Word::Pointer(template) if word.mentions().may_include(substitution.generation) => {
                let (substitution, template) = (Rc::clone(substitution), Rc::clone(template));
                Word::Pointer(self.allocate(Contents::Substituted {
                    substitution,
                    template,
                    copy: OnceCell::new(),
                }))
            }
            _ => word.clone(),
        }
    }
}
