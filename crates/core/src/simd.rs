//! Arithmetic on sixteen lanes, written so that the compiler turns it into vector code.
//!
//! These inline into functions marked `#[multiversion]`, which are compiled once for each instruction
//! set and chosen at run time.

pub const LANES: usize = 16;
pub type Lanes = [f32; LANES];
pub const ZERO: Lanes = [0.0; LANES];

/// The library's own is not always inlined, and then runs without the wide instructions.
#[inline(always)]
pub fn from_fn<const N: usize>(of_lane: impl Fn(usize) -> f32) -> [f32; N] {
    let mut lanes = [0.0; N];
    for (index, lane) in lanes.iter_mut().enumerate() {
        *lane = of_lane(index);
    }
    lanes
}

#[inline(always)]
pub fn map(a: Lanes, operation: impl Fn(f32) -> f32) -> Lanes {
    from_fn(|lane| operation(a[lane]))
}

#[inline(always)]
pub fn zip(a: Lanes, b: Lanes, operation: impl Fn(f32, f32) -> f32) -> Lanes {
    from_fn(|lane| operation(a[lane], b[lane]))
}

/// `a + scale · b`.
#[inline(always)]
pub fn add_scaled(a: Lanes, scale: f32, b: Lanes) -> Lanes {
    zip(a, b, |a, b| a + scale * b)
}

/// `a + b · c`.
#[inline(always)]
pub fn add_product(a: Lanes, b: Lanes, c: Lanes) -> Lanes {
    from_fn(|lane| a[lane] + b[lane] * c[lane])
}

#[inline(always)]
pub fn sum(a: Lanes) -> f32 {
    let eight: [f32; 8] = from_fn(|lane| a[lane] + a[lane + 8]);
    let four: [f32; 4] = from_fn(|lane| eight[lane] + eight[lane + 4]);
    (four[0] + four[2]) + (four[1] + four[3])
}

/// `e^x`, to a relative error under 1e-5, with `x` held within ±60. Unlike the library's, it vectorises.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    // Adding this leaves the nearest whole number in the low bits.
    const SHIFT: f32 = 12_582_912.0;
    let power = x.clamp(-60.0, 60.0) * std::f32::consts::LOG2_E;
    let shifted = power + SHIFT;
    let rest = (power - (shifted - SHIFT)) * std::f32::consts::LN_2;
    let square = rest * rest;
    let series =
        (1.0 + rest) + square * ((0.5 + rest * (1.0 / 6.0)) + square * (1.0 / 24.0 + rest * (1.0 / 120.0)));
    f32::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 23))
}

#[inline(always)]
pub fn sigmoid(x: f32) -> f32 {
    1.0 / (1.0 + exp(-x))
}

#[cfg(test)]
mod tests {
    #[test]
    fn exp_matches_the_library() {
        for step in -6000..=6000 {
            let x = step as f32 / 100.0;
            assert!((super::exp(x) / x.exp() - 1.0).abs() < 1e-5, "at {x}");
        }
    }
}
