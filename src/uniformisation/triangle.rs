//! Passes of Pascal's triangle along a plane of rows. A pass adds to each row its neighbour, as that was before the pass.
//!
//! Several passes are made in one walk, each with the last row that it met in registers. The loops are plain and all is
//! inlined, since a call would leave the function for which the vector instructions are enabled.

use std::ops::Range;

/// The series that lie side by side.
pub const LANES: usize = 8;
/// The passes of one walk.
pub const FUSED_PASSES: usize = 5;

pub type Row = [u64; LANES];

/// A way to add two rows, modulo 2^64.
pub trait Adder: Copy {
    fn add(self, a: Row, b: Row) -> Row;

    #[inline(always)]
    fn pass(self, previous: &mut Row, row: Row) -> Row {
        self.add(row, std::mem::replace(previous, row))
    }

    /// Takes some rows through a pass for each row that is held.
    #[inline(always)]
    fn walk<'r>(self, previous: &mut [Row], rows: impl IntoIterator<Item = &'r mut Row>) {
        if let &mut [mut a, mut b, mut c, mut d, mut e] = previous {
            for row in rows {
                let third = self.pass(&mut c, self.pass(&mut b, self.pass(&mut a, *row)));
                *row = self.pass(&mut e, self.pass(&mut d, third));
            }
            previous.copy_from_slice(&[a, b, c, d, e]);
        } else {
            for row in rows {
                for previous in &mut *previous {
                    *row = self.pass(previous, *row);
                }
            }
        }
    }

    /// Some passes down a plane. The first reads a span, and each ends one row lower than the last.
    #[inline(always)]
    fn down<const COUNT: usize>(self, plane: &mut [Row], span: Range<usize>) {
        let mut previous = [[0; LANES]; COUNT];
        self.walk(&mut previous, plane[span.clone()].iter_mut().rev());
        for late in 1..COUNT {
            self.walk(&mut previous[late..], Some(&mut plane[span.start - late]));
        }
    }

    /// Some passes up a plane. The first reads a span, and each starts one row higher than the last.
    #[inline(always)]
    fn up<const COUNT: usize>(self, plane: &mut [Row], span: Range<usize>) {
        let (mut previous, mut rows) = ([[0; LANES]; COUNT], plane[span].iter_mut());
        for early in 1..COUNT {
            self.walk(&mut previous[..early], rows.next());
        }
        self.walk(&mut previous, rows);
    }
}

#[derive(Clone, Copy)]
pub struct Portable;

impl Adder for Portable {
    #[inline(always)]
    fn add(self, a: Row, b: Row) -> Row {
        std::array::from_fn(|lane| a[lane].wrapping_add(b[lane]))
    }
}

/// It exists only if the processor has AVX2.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub struct Avx2(());

#[cfg(target_arch = "x86_64")]
impl Avx2 {
    pub fn detected() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }
}

#[cfg(target_arch = "x86_64")]
impl Adder for Avx2 {
    #[inline(always)]
    fn add(self, a: Row, b: Row) -> Row {
        use std::arch::x86_64::{__m256i, _mm256_add_epi64};
        use std::mem::transmute;
        // SAFETY: the processor has AVX2, and any bits are valid both as a row and as two vectors.
        unsafe {
            let (a, b) = (transmute::<Row, [__m256i; 2]>(a), transmute::<Row, [__m256i; 2]>(b));
            transmute::<[__m256i; 2], Row>([_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])])
        }
    }
}
