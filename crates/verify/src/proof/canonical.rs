//! A certificate in the one spelling that is fit to be shown, or put into a script.

use formula_mp::{Equation, Formula};
use poly_z::{Polynomial, StemField};
use polylog_mp::rug::{Integer, Rational};

use super::check::{read, read_point};
use super::{FunctionalEquation, Proof, ProofError, Section, Theorem};

impl Proof {
    /// This proof of `theorem`, with each text written anew from its value. At order 2 it has a section for
    /// each part with dilogarithms, in their order. A stored proof may be spelt and ordered otherwise.
    ///
    /// # Errors
    /// Perhaps, unless `theorem` is what the [check](Self::check) of this proof gave.
    pub fn canonical(&self, theorem: &Theorem) -> Result<Self, ProofError> {
        let polynomial: Polynomial = read(self.field.as_deref().unwrap_or_default())?;
        let generator: Formula = read(self.generator.as_deref().unwrap_or_default())?;
        let field = StemField::new(&polynomial).ok().flatten();
        let field = field.ok_or(ProofError::Fails("there is no field"))?;
        let mut sections = Vec::new();
        for &position in &theorem.sections {
            let stored = self.sections().nth(position);
            let stored = stored.ok_or(ProofError::Fails("a section is missing"))?;
            sections.push(stored.canonical(&field)?);
        }
        let mut sections = sections.into_iter();
        let mut rational_equations = self.rational_equations.clone();
        for (c, ..) in rational_equations
            .iter_mut()
            .flat_map(|equation| &mut equation.terms)
        {
            *c = read::<Integer>(c)?.to_string();
        }
        let relation = |text: &String| read::<Equation>(text).map(|one| one.to_string());
        let relations = self.relations.iter().map(relation);
        Ok(Self {
            method: self.method,
            field: Some(polynomial.to_string()),
            generator: Some(generator.without_names().to_string()),
            section: sections.next().unwrap_or_default(),
            further: sections.collect(),
            rational_equations,
            relations: relations.collect::<Result<_, _>>()?,
            ..Self::new(&theorem.equation, self.status)
        })
    }
}

impl Section {
    fn canonical(&self, field: &StemField) -> Result<Self, ProofError> {
        let fraction = |text: &str| read::<Rational>(text).map(|c| c.to_string());
        let point = |text: &String| read_point(text, field).map(|z| z.to_string());
        let place = |text: &String| match text.as_str() {
            FunctionalEquation::INFINITY => Ok(text.clone()),
            _ => point(text),
        };
        let mut section = Self {
            order: self.order,
            ..Self::default()
        };
        for [c, z] in &self.terms {
            section.terms.push([fraction(c)?, point(z)?]);
        }
        for [c, x, y] in &self.five_term {
            section.five_term.push([fraction(c)?, point(x)?, point(y)?]);
        }
        for stored in &self.functional_equations {
            let mut equation = FunctionalEquation::default();
            for factor in &stored.factors {
                let coefficients = factor.iter().map(point).collect::<Result<_, _>>()?;
                equation.factors.push(coefficients);
            }
            for (c, f, complement) in &stored.terms {
                equation
                    .terms
                    .push((fraction(c)?, f.clone(), complement.clone()));
            }
            for [c, u, v] in &stored.differences {
                equation
                    .differences
                    .push([fraction(c)?, place(u)?, place(v)?]);
            }
            section.functional_equations.push(equation);
        }
        for (equation, c, u, v, s) in &self.specialisations {
            let specialisation = (*equation, fraction(c)?, place(u)?, place(v)?, point(s)?);
            section.specialisations.push(specialisation);
        }
        if let Some(conjugate) = &self.conjugate_sum {
            section.conjugate_sum = Some(Box::new(conjugate.canonical(field)?));
        }
        Ok(section)
    }
}
