//! What a thread remembers of a costly function, such as the roots of a polynomial.
//!
//! Each thread has its own tables, so none needs a lock. An entry never changes an answer.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;
use std::thread::LocalKey;

/// A full table is emptied. This is room for every root of a polynomial of degree 128 at some precisions.
const MOST_ENTRIES: usize = 512;

pub(crate) type Memo<K, V> = RefCell<HashMap<K, V>>;

/// The entry for `key`, which `find` gives if there is none. It may use the table itself.
pub(crate) fn remembered<K: Eq + Hash, V: Clone, E>(
    memo: &'static LocalKey<Memo<K, V>>,
    key: K,
    find: impl FnOnce() -> Result<V, E>,
) -> Result<V, E> {
    if let Some(known) = memo.with_borrow(|table| table.get(&key).cloned()) {
        return Ok(known);
    }
    let value = find()?;
    memo.with_borrow_mut(|table| {
        if table.len() >= MOST_ENTRIES {
            table.clear();
        }
        table.insert(key, value.clone());
    });
    Ok(value)
}
