//! Relations and ladders as equations.

use cyclo_norms::CyclotomicRelation;
use formula_mp::{Constant, Equation, Formula, Function};
use poly_z::Base;
use verify::LadderFile;

/// The base as `root(POLY, near)`.
pub(crate) fn base(base: &Base) -> String {
    format!(
        "root({}, {})",
        base.minimal_polynomial(),
        base.selecting_decimal()
    )
}

/// The base as a formula with the name `a`.
fn named_base(alpha: &Base) -> Result<Formula, crate::Error> {
    Ok(base(alpha).parse::<Formula>()?.named("a"))
}

/// Each ladder as an equation in `a`, which has its value.
pub(crate) fn standalone_ladders(ladders: &[LadderFile]) -> Result<Vec<Equation>, crate::Error> {
    let mut equations = Vec::new();
    for run in ladders.chunk_by(|first, next| base(first.base()) == base(next.base())) {
        let a = named_base(run[0].base())?;
        equations.extend(run.iter().map(|file| ladder(file, &a)));
    }
    Ok(equations)
}

/// An equation in `a`, with what `a` is. `verify` reads it back.
pub(crate) fn with_base(equation: &Equation, alpha: &Base) -> String {
    format!("{equation}, where a = {}", base(alpha))
}

/// The factor of largest index, and all the others.
pub(crate) fn relation(relation: &CyclotomicRelation, alpha: &Formula) -> Equation {
    let product = relation.product();
    let factor = |k: u32| Formula::from(1) - alpha.pow(-i64::from(k));
    let mut factors = product.exponents().iter().rev();
    let left = factors.next().map(|&(k, exponent)| factor(k).pow(exponent));
    let others = factors.map(|&(k, exponent)| factor(k).pow(-exponent));
    Equation {
        left: Formula::product(left),
        right: Formula::product([alpha.pow(-product.power())].into_iter().chain(others)),
    }
}

/// ζ(n) on the left, and all else on the right. `alpha` stands for the base.
pub(crate) fn ladder(ladder: &LadderFile, alpha: &Formula) -> Equation {
    let order = ladder.order() as i32;
    let polylog = |k: u32| match ladder.function() {
        verify::Function::Rogers => alpha.pow(-i64::from(k)).rogers(order),
        _ => alpha.pow(-i64::from(k)).polylog(order),
    };
    let (pi, log) = (Formula::from(Constant::Pi), alpha.apply(Function::Log));
    let terms = ladder.terms().iter().map(|(&k, c)| (c.clone(), polylog(k)));
    let products = (0..).zip(ladder.pi_log());
    let products = products.map(|(j, b)| (b.clone(), pi.pow(2 * j) * log.pow(order - 2 * j)));
    Equation {
        left: Formula::combination([(ladder.zeta().clone(), Formula::zeta(order))]),
        right: Formula::combination(terms.chain(products)),
    }
}
