//! A certificate in the one spelling that is fit to be shown, or put into a script.

use formula_mp::{Equation, Formula};
use poly_z::{Polynomial, StemField};
use polylog_mp::rug::Rational;

use super::check::read;
use super::{Proof, ProofError, Section, Theorem};

impl Proof {
    /// This proof of `theorem`, with each text written anew from its value. It has a section for each
    /// part with dilogarithms, in their order. A stored proof may be spelt and ordered otherwise.
    ///
    /// # Errors
    /// Perhaps, unless `theorem` is what the [check](Self::check) of this proof gave.
    pub fn canonical(&self, theorem: &Theorem) -> Result<Self, ProofError> {
        let polynomial: Polynomial = read(self.field.as_deref().unwrap_or_default())?;
        let generator: Formula = read(self.generator.as_deref().unwrap_or_default())?;
        let field = StemField::new(&polynomial).ok().flatten();
        let field = field.ok_or(ProofError::Fails("there is no field"))?;
        let fraction = |text: &str| read::<Rational>(text).map(|c| c.to_string());
        let point = |text: &str| {
            let z = field.read(text).map(|z| z.to_string());
            z.ok_or_else(|| ProofError::unreadable(text))
        };

        let mut sections = Vec::new();
        for &position in &theorem.sections {
            let stored = self.sections().nth(position);
            let stored = stored.ok_or(ProofError::Fails("a section is missing"))?;
            let mut section = Section::default();
            for [c, z] in &stored.terms {
                section.terms.push([fraction(c)?, point(z)?]);
            }
            for [c, x, y] in &stored.five_term {
                section.five_term.push([fraction(c)?, point(x)?, point(y)?]);
            }
            sections.push(section);
        }
        let mut sections = sections.into_iter();
        let relation = |text: &String| read::<Equation>(text).map(|one| one.to_string());
        let relations = self.relations.iter().map(relation);
        Ok(Self {
            method: self.method,
            field: Some(polynomial.to_string()),
            generator: Some(generator.without_names().to_string()),
            section: sections.next().unwrap_or_default(),
            further: sections.collect(),
            relations: relations.collect::<Result<_, _>>()?,
            ..Self::new(&theorem.equation, self.status)
        })
    }
}
