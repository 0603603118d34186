//! The sums that are left for the search, and the sections of a certificate that wait for its relations.

use number_field::Presentation;
use poly_z::StemField;
use rug::Rational;
use verify::proof::Section;

use super::distribution;
use super::placement::{Placed, Sum, merged};
use crate::Error;
use crate::search::FiveTerm;

/// The points are kept as text, since an element borrows its field.
#[derive(Default)]
pub(super) struct Targets {
    /// None is empty, and none is a multiple of another.
    sums: Vec<Vec<(Rational, String)>>,
    /// The sections from order 3 on, with their terms alone. They come first in a proof.
    higher: Vec<Section>,
    /// For each sum of order 2, its own section and perhaps its conjugate sum.
    drafts: Vec<(Draft, Option<Draft>)>,
}

/// A section, all but the five-term relations for a multiple of one of the sums.
struct Draft {
    section: Section,
    rest: Option<(Rational, usize)>,
}

impl Targets {
    pub(super) fn new<'a>(
        presentation: &'a Presentation,
        parts: Vec<Placed<'a>>,
    ) -> Result<Self, Error> {
        let mut this = Self::default();
        for Placed {
            order,
            own,
            conjugate,
        } in parts
        {
            if order > 2 {
                let with_terms = |sum: Sum<'a>| {
                    let mut section = Section::default();
                    (section.order, section.terms) = (order, texts(&merged(sum)));
                    section
                };
                let mut section = with_terms(own);
                section.conjugate_sum =
                    (!conjugate.is_empty()).then(|| Box::new(with_terms(conjugate)));
                this.higher.push(section);
                continue;
            }
            let own = this.draft(own, presentation)?;
            let conjugate = (!conjugate.is_empty()).then(|| this.draft(conjugate, presentation));
            this.drafts.push((own, conjugate.transpose()?));
        }
        Ok(this)
    }

    pub(super) fn sums<'a>(&self, field: &'a StemField) -> Vec<Sum<'a>> {
        let term =
            |(c, z): &(Rational, String)| (c.clone(), field.read(z).expect("it was written so"));
        Vec::from_iter(self.sums.iter().map(|sum| sum.iter().map(term).collect()))
    }

    pub(super) fn higher_sums<'a>(&self, field: &'a StemField) -> Vec<(u32, Sum<'a>)> {
        let sum = |section: &Section| {
            let term = |[c, z]: &[String; 2]| {
                c.parse()
                    .ok()
                    .zip(field.read(z))
                    .expect("it was written so")
            };
            let terms = section.terms.iter().map(term);
            (
                section.order,
                terms.filter(|term: &(Rational, _)| term.0 != 0).collect(),
            )
        };
        let halves = self
            .higher
            .iter()
            .flat_map(|own| [Some(own), own.conjugate_sum.as_deref()]);
        halves.flatten().map(sum).collect()
    }

    /// Copies the relations of the `certificates` into the `sections` of the [higher sums](Self::higher_sums).
    pub(super) fn add_higher<'s>(
        &self,
        sections: impl Iterator<Item = &'s mut Section>,
        certificates: &[Section],
    ) {
        let mut certificates = certificates.iter();
        let mut fill = |section: &mut Section| {
            if let Some(certificate) = certificates.next() {
                section
                    .specialisations
                    .clone_from(&certificate.specialisations);
                section
                    .functional_equations
                    .clone_from(&certificate.functional_equations);
            }
        };
        for section in sections.take(self.higher.len()) {
            fill(section);
            if let Some(conjugate) = &mut section.conjugate_sum {
                fill(conjugate);
            }
        }
    }

    /// The section of each part, given the `relations` for each of the [sums](Self::sums), if there are any.
    pub(super) fn sections(&self, relations: &[Vec<FiveTerm<'_>>]) -> Vec<Section> {
        let finish = |Draft { section, rest }: &Draft| {
            let mut section = section.clone();
            if let Some((multiple, sum)) = rest {
                for (c, x, y) in relations.get(*sum).into_iter().flatten() {
                    let texts = [
                        (c.clone() * multiple).to_string(),
                        x.to_string(),
                        y.to_string(),
                    ];
                    section.five_term.push(texts);
                }
            }
            section
        };
        let both = |(own, conjugate): &(Draft, Option<Draft>)| {
            let mut section = finish(own);
            section.conjugate_sum = conjugate.as_ref().map(finish).map(Box::new);
            section
        };
        let higher = self.higher.iter().cloned();
        higher.chain(self.drafts.iter().map(both)).collect()
    }

    fn draft<'a>(&mut self, sum: Sum<'a>, presentation: &'a Presentation) -> Result<Draft, Error> {
        let mut section = Section::default();
        section.terms = texts(&sum);
        let (field, generator) = (presentation.field(), presentation.generator());
        let rest = distribution::take_out(sum, field, generator, &mut section)?;
        let rest = rest.into_iter().filter(|term| term.0 != 0);
        let rest = Vec::from_iter(rest.map(|(c, z)| (c, z.to_string())));
        let rest = (!rest.is_empty()).then(|| self.multiple_of_a_sum(rest));
        Ok(Draft { section, rest })
    }

    /// The multiple and the position. In im(…) and re(…), the conjugate sum is ± the other.
    fn multiple_of_a_sum(&mut self, sum: Vec<(Rational, String)>) -> (Rational, usize) {
        for (position, known) in self.sums.iter().enumerate() {
            let Some(first) = known.iter().find(|term| term.1 == sum[0].1) else {
                continue;
            };
            let multiple = sum[0].0.clone() / &first.0;
            let scaled = |(c, z): &(Rational, String)| (c.clone() * &multiple, z.clone());
            let mut both = [Vec::from_iter(known.iter().map(scaled)), sum.clone()];
            both.iter_mut().for_each(|terms| terms.sort());
            if both[0] == both[1] {
                return (multiple, position);
            }
        }
        self.sums.push(sum);
        (1.into(), self.sums.len() - 1)
    }
}

fn texts(sum: &Sum<'_>) -> Vec<[String; 2]> {
    Vec::from_iter(sum.iter().map(|(c, z)| [c.to_string(), z.to_string()]))
}
