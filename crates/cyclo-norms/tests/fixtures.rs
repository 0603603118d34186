//! The workspace's reference fields. This file is not packaged, as the fixtures are not.

use cyclo_norms::{candidates, independent_rank, unit_norm_products};
use poly_z::Base;

/// A product ends a relation exactly when it adds nothing to the rank of those before it.
#[test]
fn ranks_give_the_relation_indices_of_every_reference_field() {
    let fields = include_str!("../../../fixtures/fields.json");
    for field in serde_json::from_str::<Vec<serde_json::Value>>(fields).unwrap() {
        let base = Base::new(
            &field["polynomial"].as_str().unwrap().parse().unwrap(),
            None,
        )
        .unwrap();
        let products = unit_norm_products(&base, &candidates(&base, 1800).unwrap()).unwrap();
        let rank = |count| independent_rank(&base, &products[..count], 0);
        let ranks: Vec<_> = (0..=products.len()).map(rank).collect();
        let dependent = products
            .iter()
            .zip(ranks.windows(2))
            .filter(|(_, pair)| pair[0] == pair[1]);
        let indices: Vec<_> = dependent.map(|(product, _)| product.index()).collect();
        assert_eq!(
            serde_json::json!(indices),
            field["relation_indices"],
            "{}",
            field["name"]
        );
    }
}
