//! What is known of a name before its arguments are read, and the hint for one that is unknown.

use poly_z::typography::is_listed;

use super::own::{self, Own};
use super::spelling::{self, Spelling, folded};
use crate::error::{ReadErrorKind, excerpt, is_infinite_process};
use crate::tree::Function;

const NOT_FINITE: &str = "nan inf infinity infty oo zoo indeterminate complexinfinity";

/// These functions give way to a value of the user's.
const SHARED: &str = "beta β psi ψ digamma trigamma polygamma hurwitz zetahurwitz hurwitzzeta dirichlet \
    dirichletbeta lfun";
/// So do these. Like the others, they are [`folded`].
const UNCLAIMED: &str = "d p ti chi χ eta η dirichleteta altzeta sech csch asec acsc asech acsch acoth \
    arcsec arccsc arcsech arccsch arccoth arsech arcsch arcoth exppolar";

/// Whether a name is ours, but is as likely to be the user's in the text of any program.
pub(super) fn is_unclaimed(name: &str) -> bool {
    Own::named(name).is_some() && is_listed(UNCLAIMED, &folded(name))
}

/// Whether other capitals may stand for those of a known name. `li` is the logarithmic integral.
fn may_fold(name: &str) -> bool {
    name.chars().nth(1).is_some() && name != "li"
}

/// Our own name that differs from `name` at most in its capitals.
pub(super) fn own_like(name: &str) -> Option<Own> {
    let is_like = |entry: &&(&str, Own)| may_fold(name) && entry.0.eq_ignore_ascii_case(name);
    Own::named(name).or_else(|| own::NAMES.iter().find(is_like).map(|entry| entry.1))
}

/// The spellings that `name` may stand for.
pub(super) fn spellings(name: &str) -> impl Iterator<Item = &'static Spelling> {
    let like = spelling::like(name).iter();
    like.filter(move |spelling| may_fold(name) || spelling.name == name)
}

/// Our function that a name stands for, where it has arguments.
pub(super) fn function(name: &str) -> Option<Own> {
    let is_function = |own: &Own| !matches!(own, Own::Constant(_));
    let foreign = || {
        let functions = spellings(name).filter(|spelling| !spelling.is_constant());
        functions.map(Spelling::head).find_map(Own::named)
    };
    own_like(name).or_else(foreign).filter(is_function)
}

/// Whether a name may stand without arguments. `Gamma` and `Im` may not, though `gamma` and `im` may.
pub(super) fn is_constant(name: &str) -> bool {
    match own_like(name) {
        Some(Own::Constant(_)) => true,
        Some(_) => spellings(name).any(|known| known.is_constant() && known.name == name),
        None => spellings(name).any(Spelling::is_constant),
    }
}

/// A name such as `Li2` or `sqrt5`, as a known function and the number after it.
pub(super) fn with_number(name: &str) -> Option<(&str, u32)> {
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = name[letters.len()..].parse().ok()?;
    let letters = if letters == "li" { "Li" } else { letters };
    let takes_number = matches!(
        function(letters)?,
        Own::Polylog(_) | Own::Zeta | Own::Function(Function::Log | Function::Sqrt)
    );
    takes_number.then_some((letters, number))
}

/// `Ti2` or `chi3`, as the function and its order. Without an argument, it may be a name of the user's.
pub(super) fn with_order(name: &str) -> Option<(&str, u32)> {
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let order = name[letters.len()..].parse().ok()?;
    is_listed("Ti chi", letters).then_some((letters, order))
}

pub(super) fn is_listed_name(name: &str) -> bool {
    own_like(name).is_some() || spellings(name).next().is_some()
}

pub(super) fn is_not_finite(name: &str) -> bool {
    is_listed(NOT_FINITE, &name.to_lowercase())
}

/// Whether a name is taken, so that the user cannot give it a value.
pub(crate) fn is_known(name: &str) -> bool {
    let gives_way = || {
        [SHARED, UNCLAIMED]
            .iter()
            .any(|list| is_listed(list, &folded(name)))
    };
    is_listed_name(name) && !gives_way() || with_number(name).is_some() || is_not_finite(name)
}

/// The error for a name that means nothing, with our name for a known one that is close to it.
pub(super) fn unknown(name: &str) -> ReadErrorKind {
    let name = excerpt(name);
    let typed = folded(&name);
    let foreign = spelling::all().filter(|spelling| Own::named(spelling.name).is_none());
    let foreign = foreign.map(|spelling| match Own::named(spelling.head()) {
        Some(_) => (spelling.name, spelling.head()),
        None => (spelling.name, spelling.name),
    });
    let known = own::NAMES.iter().map(|&(own, _)| (own, own)).chain(foreign);
    // One slip in a short name, and two in a long one. The first letter is seldom the wrong one.
    let most_slips = (typed.len() / 3).min(2);
    let close = known.filter_map(|(spelling, ours)| {
        let spelling = folded(spelling);
        let slips = strsim::damerau_levenshtein(&typed, &spelling);
        let is_close = slips <= most_slips && spelling.get(..1) == typed.get(..1);
        // One spelling may stand for several of ours, as `zeta` does for `hurwitz` too.
        is_close.then(|| (slips, folded(ours) != spelling, ours))
    });
    let nearest = match close.min() {
        _ if name == "G" => "catalan",
        Some((_, _, ours)) if !is_infinite_process(&name) => ours,
        _ => "",
    };
    ReadErrorKind::UnknownName { name, nearest }
}
