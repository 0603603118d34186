//! A ladder of the search, as a ladder file.

use ladder_builder::{Form, Ladder};
use poly_z::Base;
use verify::{Function, LadderFile};

use crate::Error;

/// A ladder in the form that the judge takes, and that is stored.
///
/// # Errors
/// It is past the [limits](verify::limits) of a ladder file.
pub(crate) fn ladder_file(base: &Base, ladder: Ladder) -> Result<LadderFile, Error> {
    let function = if ladder.form == Form::Rogers {
        Function::Rogers
    } else {
        Function::Li
    };
    Ok(LadderFile::with_base(
        base,
        ladder.order,
        function,
        ladder.zeta,
        ladder.pi_log,
        ladder.terms,
    )?)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_ladder_file_names_a_root_that_is_not_the_largest() {
        let two = crate::base("x - 2", None).unwrap();
        let relations = ladder_builder::cyclotomic_relations(&two, 10).unwrap();
        let climb = ladder_builder::Climber::new(&two, &relations)
            .climb()
            .unwrap();
        let file =
            |base| super::ladder_file(base, climb.ladders(super::Form::Li).remove(0)).unwrap();
        let smaller = crate::base("x^2 - 5x + 5", Some("1.4")).unwrap();
        let read = verify::read_ladders(&serde_json::to_string(&file(&smaller)).unwrap()).unwrap();
        assert_eq!(read[0].base().to_decimal(9), "1.381966011");
        assert_eq!(file(&two).root(), None);
    }
}
