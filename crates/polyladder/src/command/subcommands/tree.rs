//! `polyladder tree`

use super::field::PlacesArgs;
use crate::command::failure::Failure;
use crate::command::output::{Answer, wrapped};
use poly_z::Tree;
use serde_json::json;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The vertices on each of three paths, which are joined at one end
    #[arg(value_names = ["P", "Q", "R"], num_args = 3, required = true)]
    #[arg(allow_negative_numbers = true, action = clap::ArgAction::Set)]
    arms: Vec<usize>,
    #[command(flatten)]
    places: PlacesArgs,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let ([p, q, r], places) = (
            [0, 1, 2].map(|i| self.arms[i]),
            usize::from(self.places.digits),
        );
        let tree = Tree::new(p, q, r)?;
        let (characteristic, coxeter) =
            (tree.characteristic_polynomial(), tree.coxeter_polynomial());
        let eigenvalue = tree.largest_eigenvalue()?.to_decimal(places);
        let salem = tree.salem_number()?.map(|base| {
            (
                base.to_decimal(places),
                base.minimal_polynomial().to_string(),
            )
        });
        if json {
            return Ok(Answer::json(&json!({
                "vertices": tree.vertices(),
                "characteristic_polynomial": characteristic.to_string(),
                "largest_eigenvalue": eigenvalue,
                "coxeter_polynomial": coxeter.to_string(),
                "salem_number": salem.as_ref().map(|(root, _)| root),
                "polynomial": salem.as_ref().map(|(_, polynomial)| polynomial),
            })));
        }
        let mut lines = vec![
            format!("Tree: T({p},{q},{r}), with {} vertices", tree.vertices()),
            format!("Characteristic polynomial: {characteristic}"),
            format!("Largest eigenvalue: {eigenvalue}"),
            format!("Coxeter polynomial: {coxeter}"),
        ];
        lines.extend(match salem {
            Some((root, polynomial)) => vec![
                format!("Salem number: {root}"),
                format!("Its minimal polynomial: {polynomial}"),
            ],
            None => vec!["Salem number: none".to_owned()],
        });
        Ok(Answer::lines(lines.iter().map(|line| wrapped(line))))
    }
}
