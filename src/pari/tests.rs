use dashu_int::IBig;
use pari_sys::{self as sys, GEN};

use super::object::{FromPari, ToPari};
use super::thread::{call, run};
use super::*;
use crate::error::{Error, Result};

fn integers(values: &[i64]) -> Vec<IBig> {
    values.iter().map(|&v| v.into()).collect()
}

fn heap_size() -> i64 {
    // SAFETY: on PARI's thread, whose stack is empty.
    run(|| unsafe { Ok(sys::shim_heap_size()) }).unwrap()
}

fn divide_by_zero() -> Result<()> {
    // SAFETY: gdiv takes any objects.
    run(|| unsafe {
        call!(gdiv(1.to_pari()?, 0.to_pari()?));
        Ok(())
    })
}

#[test]
fn integers_survive_the_round_trip() {
    for n in [IBig::ZERO, IBig::NEG_ONE, IBig::from(u64::MAX) + 1, -IBig::from(3).pow(50_000)] {
        let sent = n.clone();
        // SAFETY: on PARI's thread.
        assert_eq!(run(move || unsafe { IBig::from_pari(sent.to_pari()?) }), Ok(n));
    }
}

#[test]
fn works_from_many_threads_between_errors() {
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                for _ in 0..50 {
                    assert_eq!(class_number(-3299), Ok(27));
                    assert!(matches!(divide_by_zero(), Err(Error::Pari(text)) if text.contains("impossible inverse")));
                }
            });
        }
    });
}

pub fn overflow_the_stack() -> Result<()> {
    // SAFETY: RgX_inflate takes a polynomial and a positive integer.
    run(|| unsafe {
        call!(RgX_inflate(object::polynomial(&integers(&[1, 1]), object::X)?, 1 << 32));
        Ok(())
    })
}

#[test]
fn survives_a_stack_overflow_and_a_panic() {
    assert!(matches!(overflow_the_stack(), Err(Error::Pari(text)) if text.contains("out of memory")));
    assert!(run::<()>(|| panic!("on purpose")).is_err());
    assert_eq!(class_number(-23), Ok(3));
}

#[test]
fn refuses_what_would_crash() {
    assert!(factor_polynomial(&integers(&[0, 0])).is_err());
    assert!(factor_integer(&IBig::ZERO).is_err());
    assert!(solve_thue(&integers(&[2, 0, 0, 1]), &integers(&[0])).is_err());
    assert!(isotropic_vector(&[integers(&[1, 2]), integers(&[3, 4])]).is_err());
    assert!(minimal_weierstrass_model([0; 5].map(IBig::from)).is_err());
    // SAFETY: on PARI's thread.
    assert!(run(|| unsafe { <[GEN; 2]>::from_pari(1.to_pari()?).map(drop) }).is_err());
}

#[test]
fn a_descent_is_certified_or_refused() {
    let ranks = [[1, 1], [1, 0], [-1, 0]].map(|curve| mordell_weil(curve.map(IBig::from)).unwrap().rank_bound);
    assert_eq!(ranks, [1, 0, 0]);
    for fields in [&[][..], &[1], &[1, 1, 1]] {
        // SAFETY: on PARI's thread.
        assert!(run(move || unsafe { curves::certify_fields(fields.to_pari()?) }).is_err());
    }
}

#[test]
fn computes_square_roots() {
    let field = NumberField::new(&integers(&[-2, 0, 9])).unwrap();
    let [two, three] = [2, 3].map(|radicand| Element::integral(&integers(&[radicand])));
    let root = field.square_root(&two).unwrap().unwrap();
    assert_eq!((field.multiply(&root, &root), field.square_root(&three)), (Ok(two), Ok(None)));
}

/// Measures the whole process, so the next test runs it in a process of its own.
#[test]
#[ignore = "run by leaks_nothing_over_100_000_calls"]
fn leak_measurement() {
    let resident_pages = || -> i64 {
        std::fs::read_to_string("/proc/self/statm").map_or(0, |text| text.split(' ').nth(1).unwrap().parse().unwrap())
    };
    let work = |rounds: usize| {
        for round in 0..rounds {
            divide_by_zero().unwrap_err();
            factor_polynomial(&integers(&[-1, 0, 0, 1])).unwrap();
            if round % 500 == 0 {
                minimal_weierstrass_model([0, 0, 0, -16, 64].map(IBig::from)).unwrap();

                solve_thue(&integers(&[-4, 0, -7, 0, 3]), &integers(&[-8, 16])).unwrap();
                solve_thue(&integers(&[-2, 0, 0, 1]), &integers(&[6])).unwrap();
                conjectural_ray_class_field(-35, 2).unwrap().subfields(3).unwrap();
            }
        }
    };
    work(1000);
    let (heap, pages) = (heap_size(), resident_pages());
    work(50_000);
    assert_eq!(heap_size(), heap);
    assert!(resident_pages() - pages < 128, "{} pages more", resident_pages() - pages);
}

#[test]
fn leaks_nothing_over_100_000_calls() {
    let mut alone = std::process::Command::new(std::env::current_exe().unwrap());
    let output = alone.args(["--ignored", "--exact", "pari::tests::leak_measurement"]).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
}
