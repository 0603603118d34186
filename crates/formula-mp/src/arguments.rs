//! Rewriting the arguments of the functions in a formula.

use std::collections::HashMap;

use crate::tree::{Constant, Formula, Node, Polylog};

/// A function as it is applied in a formula: the formula, with the given argument in the place of its own.
pub type Application<'a> = &'a dyn Fn(&Formula) -> Formula;

impl Formula {
    /// The same formula with what `replace` gives for the argument of each function, the innermost
    /// first. A power whose exponent is no integer is a function of its base, and e^z is one of z.
    /// `done` has the parts that have been rewritten, and may be kept for other formulas.
    ///
    /// ```
    /// let formula: formula_mp::Formula = "log(2) + 3^(1/2)*5^2".parse()?;
    /// let doubled = formula.with_arguments_replaced(&mut Default::default(), &mut |z, _| z.clone() + z.clone());
    /// assert_eq!(doubled.to_string(), "log(2 + 2) + (3 + 3)^(1/2)*5^2");
    /// # Ok::<(), formula_mp::ReadError>(())
    /// ```
    pub fn with_arguments_replaced(
        &self,
        done: &mut HashMap<Self, Self>,
        replace: &mut dyn FnMut(&Self, Application<'_>) -> Self,
    ) -> Self {
        if self.node().parts().is_empty() {
            return self.clone();
        }
        if let Some(known) = done.get(self) {
            return known.clone();
        }
        let inner = (self.node()).map(|part| part.with_arguments_replaced(done, replace));
        let mut whole = inner.map_or_else(|| self.clone(), Self::from);
        if let Some(argument) = whole.argument() {
            let function = |z: &Self| {
                let changed =
                    (whole.node()).map(|part| if part == argument { z } else { part }.clone());
                Self::from(changed.expect("it has an argument"))
            };
            let replacement = replace(argument, &function);
            whole = function(&replacement);
        }
        // An unchanged formula goes on sharing its tree, which makes it quick to compare.
        let whole = if whole == *self { self.clone() } else { whole };
        done.insert(self.clone(), whole.clone());
        whole
    }

    /// The same formula with what `replace` gives for each value of Rogers' function and its order.
    pub fn with_rogers_replaced(&self, replace: &dyn Fn(Self, i32) -> Self) -> Self {
        self.replace_rogers(&mut HashMap::new(), replace)
    }

    fn replace_rogers(
        &self,
        done: &mut HashMap<Self, Self>,
        replace: &dyn Fn(Self, i32) -> Self,
    ) -> Self {
        if let Some(known) = done.get(self) {
            return known.clone();
        }
        let inner = self.node().map(|part| part.replace_rogers(done, replace));
        let whole = match inner {
            Some(node @ Node::Polylog(Polylog::Rogers, order, _)) => replace(node.into(), order),
            Some(node) if node != *self.node() => node.into(),
            _ => self.clone(),
        };
        done.insert(self.clone(), whole.clone());
        whole
    }

    fn argument(&self) -> Option<&Self> {
        match self.node() {
            Node::Power(base, z) if *base.node() == Node::Constant(Constant::E) => Some(z),
            Node::Power(_, n) if matches!(n.split_sign().1.node(), Node::Integer(_)) => None,
            Node::Power(z, _)
            | Node::Call(_, z)
            | Node::Surd(z, _)
            | Node::Polylog(_, _, z)
            | Node::Derived(_, _, z)
            | Node::LValue(_, _, z) => Some(z),
            _ => None,
        }
    }
}
