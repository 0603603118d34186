//! The multiples of some relations that add up to a given sum, by Markowitz's elimination.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap};

use rug::Rational;

use super::Vector;

/// An element of a field.
pub trait Scalar: Clone {
    /// The image of an integer.
    fn whole(n: i64) -> Self;
    /// Whether it is 0.
    fn is_zero(&self) -> bool;
    /// Adds in place.
    fn add(&mut self, other: Self);
    /// The product.
    fn times(&self, other: &Self) -> Self;
    /// That of an element other than 0.
    fn reciprocal(&self) -> Self;
}

impl Scalar for Rational {
    fn whole(n: i64) -> Self {
        n.into()
    }

    fn is_zero(&self) -> bool {
        *self == 0
    }

    fn add(&mut self, other: Self) {
        *self += other;
    }

    fn times(&self, other: &Self) -> Self {
        (self * other).into()
    }

    fn reciprocal(&self) -> Self {
        self.clone().recip()
    }
}

/// The positions of the `rows` that can have a part in a sum of the `wanted` orbits. A relation has
/// none if one of its other orbits is in no other relation.
pub fn core<C: Copy + Into<i64>>(
    rows: &[impl AsRef<[(u32, C)]>],
    wanted: impl Iterator<Item = u32>,
) -> Vec<usize> {
    let orbits = |row: usize| {
        rows[row]
            .as_ref()
            .iter()
            .filter(|entry| entry.1.into() != 0)
            .map(|entry| entry.0 as usize)
    };
    let count = (0..rows.len())
        .flat_map(orbits)
        .max()
        .map_or(0, |last| last + 1);
    // How many relations have each orbit, and the XOR of their positions, which names the last one.
    let mut uses = vec![(0u32, 0usize); count];
    for row in 0..rows.len() {
        orbits(row).for_each(|orbit| uses[orbit] = (uses[orbit].0 + 1, uses[orbit].1 ^ row));
    }
    wanted
        .filter(|&orbit| (orbit as usize) < count)
        .for_each(|orbit| uses[orbit as usize].0 += 2);
    let mut is_kept = vec![true; rows.len()];
    let mut pending = Vec::from_iter(0..count);
    while let Some(orbit) = pending.pop() {
        if let (1, row) = uses[orbit] {
            is_kept[row] = false;
            for orbit in orbits(row) {
                uses[orbit] = (uses[orbit].0 - 1, uses[orbit].1 ^ row);
                pending.push(orbit);
            }
        }
    }
    (0..rows.len()).filter(|&row| is_kept[row]).collect()
}

/// The positions of some `rows` with their multiples. The rows must span the target.
pub fn solve<T: Scalar, C: Copy + Into<i64>>(
    rows: &[impl AsRef<[(u32, C)]>],
    target: &Vector<T>,
) -> Vector<T> {
    let unknowns = rows.len() as u32;
    let mut equations = equations(rows, target);
    // The equations that have each unknown, and perhaps some that no longer do.
    let mut users = vec![Vec::new(); rows.len()];
    for (number, equation) in equations.iter().enumerate() {
        let own = equation.iter().filter(|entry| entry.0 < unknowns);
        own.for_each(|entry| users[entry.0 as usize].push(number));
    }
    let length = |equation: &Vector<T>| equation.partition_point(|entry| entry.0 < unknowns);
    let entry = |(number, equation)| Reverse((length(equation), number));
    let mut shortest = BinaryHeap::from_iter(equations.iter().enumerate().map(entry));
    let mut pivots = Vec::new();
    while let Some(Reverse((count, number))) = shortest.pop() {
        if count == 0 || count != length(&equations[number]) {
            continue;
        }
        let mut form = std::mem::take(&mut equations[number]);
        let rarest = (0..count).min_by_key(|&k| users[form[k].0 as usize].len());
        let (pivot, c) = form.remove(rarest.unwrap_or(0));
        let scale = c.reciprocal().times(&T::whole(-1));
        form.iter_mut()
            .for_each(|entry| entry.1 = entry.1.times(&scale));
        for other in std::mem::take(&mut users[pivot as usize]) {
            let equation = &mut equations[other];
            if let Ok(position) = equation.binary_search_by_key(&pivot, |entry| entry.0) {
                let (_, multiple) = equation.remove(position);
                let new = add_multiple(equation, &multiple, &form);
                new.into_iter()
                    .filter(|&unknown| unknown < unknowns)
                    .for_each(|unknown| users[unknown as usize].push(other));
                shortest.push(Reverse((length(equation), other)));
            }
        }
        pivots.push((pivot, form));
    }

    let mut values = vec![T::whole(0); rows.len()];
    values.push(T::whole(-1));
    for (pivot, form) in pivots.iter().rev() {
        let mut value = T::whole(0);
        (form.iter()).for_each(|(unknown, c)| value.add(c.times(&values[*unknown as usize])));
        values[*pivot as usize] = value;
    }
    let multiples = (0..unknowns).zip(values);
    multiples.filter(|entry| !entry.1.is_zero()).collect()
}

/// One sorted equation for each orbit. Its unknowns are the rows, and then the target.
fn equations<T: Scalar, C: Copy + Into<i64>>(
    rows: &[impl AsRef<[(u32, C)]>],
    target: &Vector<T>,
) -> Vec<Vector<T>> {
    let entry = |&(orbit, c): &(u32, C)| (orbit, T::whole(c.into()));
    let rows = rows
        .iter()
        .map(|row| Vec::from_iter(row.as_ref().iter().map(entry)));
    let mut equations: BTreeMap<u32, Vector<T>> = BTreeMap::new();
    for (unknown, column) in (0..).zip(rows.chain([target.clone()])) {
        let mut merged: HashMap<u32, T> = HashMap::new();
        for (orbit, c) in column {
            merged.entry(orbit).or_insert(T::whole(0)).add(c);
        }
        for (orbit, c) in merged.into_iter().filter(|entry| !entry.1.is_zero()) {
            equations.entry(orbit).or_default().push((unknown, c));
        }
    }
    equations.into_values().collect()
}

/// Adds a `multiple` of `form` to `sum`, and gives the positions that are new in it.
fn add_multiple<T: Scalar>(sum: &mut Vector<T>, multiple: &T, form: &Vector<T>) -> Vec<u32> {
    let (mut old, mut new) = (std::mem::take(sum).into_iter().peekable(), Vec::new());
    sum.reserve(old.len() + form.len());
    for (position, c) in form {
        sum.extend(std::iter::from_fn(|| {
            old.next_if(|entry| entry.0 < *position)
        }));
        let mut c = c.times(multiple);
        match old.next_if(|entry| entry.0 == *position) {
            Some((_, before)) => c.add(before),
            None => new.push(*position),
        }
        if !c.is_zero() {
            sum.push((*position, c));
        }
    }
    sum.extend(old);
    new
}
