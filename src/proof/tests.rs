use super::*;

#[test]
fn a_tower_is_proved() {
    let curve: Curve = "206".parse().unwrap();
    let proof = TowerProof::new(&curve, &Uniformisation::new(&curve, 2, 24).unwrap()).unwrap().unwrap();
    assert!(proof.held >= proof.separation.needed);
}
