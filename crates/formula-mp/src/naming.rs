//! The names that users give to parts of a formula.

use std::collections::{HashMap, HashSet};

use crate::tree::{Formula, Node};

impl Formula {
    /// The same formula with the value of each name in its place.
    pub fn without_names(&self) -> Self {
        self.with_names_replaced(&mut HashMap::new(), &mut |_, value| value)
    }

    /// `replace` gets each name, and its value with the names in that replaced.
    pub(crate) fn with_names_replaced(
        &self,
        done: &mut HashMap<Self, Self>,
        replace: &mut dyn FnMut(&str, Self) -> Self,
    ) -> Self {
        if let Node::Name(name, Some(value)) = self.node() {
            if !done.contains_key(self) {
                let value = value.with_names_replaced(done, replace);
                done.insert(self.clone(), replace(name, value));
            }
            return done[self].clone();
        }
        let changed = (self.node()).map(|part| part.with_names_replaced(done, replace));
        changed.map_or_else(|| self.clone(), Self::from)
    }
}

/// The names in `formulas` with their values, each after those that it uses.
pub(crate) fn definitions<'a>(formulas: &[&'a Formula]) -> Vec<(&'a str, &'a Formula)> {
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    for formula in formulas {
        collect(formula, &mut seen, &mut found);
    }
    found
}

fn collect<'a>(
    formula: &'a Formula,
    seen: &mut HashSet<&'a Formula>,
    found: &mut Vec<(&'a str, &'a Formula)>,
) {
    match formula.node() {
        Node::Name(..) if !seen.insert(formula) => {}
        Node::Name(name, Some(value)) => {
            collect(value, seen, found);
            found.push((name, value));
        }
        Node::Root(root) => collect(&root.near, seen, found),
        node => (node.parts().into_iter()).for_each(|part| collect(part, seen, found)),
    }
}
