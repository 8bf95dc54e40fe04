//! x
#![allow(dead_code, unused_imports)]
mod arith;
mod curve;
mod error;
mod model;
mod uniformisation;
mod fibre;
mod limits;
mod pari;
mod quadratic;
mod quaternion;

/// Property tests run the same cases every time.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(39);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
mod index_form;
mod verify;
pub use arith::polynomial::Polynomial;
#[test]
fn scratch() {
    use std::time::Instant;
    let c = curve::census::Census { max_level: 5000, star_genus: Some(0), genus: None, quotients: false };
    let t0 = Instant::now();
    for e in c.entries().unwrap() { let u = uniformisation::Uniformisation::new(&e.curve, e.curve.ramified_primes()[0], 24).unwrap(); let tr = verify::Traces::default();
      for q in e.curve.quotients() {
        let f = model::normal_form::NormalForm::new(&u.tower, &q, || u.rational_points()).unwrap();
        let p = &f.presentation;
        let mut checks = verify::check_model(&q, &tr, &p.covers).unwrap();
        checks.push(verify::maps::check_involutions(&q, &p.covers, &p.involutions));
        checks.push(verify::maps::check_star_map(&p.covers, &p.involutions, &p.star));
        for c in checks { if !c.passed { println!("{q} {c:?}") } }
        if let Ok(s) = index_form::Setting::new(&q, &u.tower.ramification) { let t = Instant::now(); let (g, d) = (s.genus, s.infinity.discriminant);
           match index_form::Derivation::new(&q, s) { Err(x) => println!("{q} {x}"), Ok(r) => { let el = t.elapsed();
             let gv = model::comparison::Given::new(vec![r.cover.clone()], verify::genus(&p.covers), &[]).unwrap();
             println!("{q} g{g} d{d} a={} {:?} {} {el:?} {}", r.leading.total(), r.candidates.iter().map(|c| c.len()).collect::<Vec<_>>(), r.models.len(), matches!(gv.compare(&u.tower,&q,&f).unwrap(), model::comparison::Comparison::Isomorphic(_))) } }
        }
    }}
    println!("{:?}", t0.elapsed());
}
