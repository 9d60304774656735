//! The number type of the equations. Everything here is inlined into code compiled for the processor at hand.

use fearless_simd::ExtractToken;
use fearless_simd::prelude::*;

/// Any vector of `f32`.
pub trait Vector: SimdFloat<<Self as Vector>::Instructions, Element = f32> {
    type Instructions: Simd;

    /// A vector of the same kind that has one value throughout.
    #[inline(always)]
    fn constant(self, value: f32) -> Self {
        Self::splat(self.token(), value)
    }

    /// 1 − x.
    #[inline(always)]
    fn complement(self) -> Self {
        self.constant(1.0) - self
    }

    /// The value where the mask holds, and zero elsewhere.
    fn only(self, mask: Self::Mask) -> Self;

    /// The value where it is above a threshold, and zero elsewhere.
    #[inline(always)]
    fn if_above(self, threshold: f32) -> Self {
        self.only(self.simd_gt(threshold))
    }

    #[inline(always)]
    fn within(self, least: f32, most: f32) -> Self {
        self.max(least).min(most)
    }
}

impl<S: Simd, V: ExtractToken<S = S> + SimdFloat<S, Element = f32>> Vector for V
where
    <V::Mask as SimdMask<S>>::Ints: Bytes<Bytes = V::ByteVector>,
{
    type Instructions = S;

    /// Without AVX-512 this is one instruction fewer than a `select`.
    #[inline(always)]
    fn only(self, mask: Self::Mask) -> Self {
        Self::from_bits(self.to_bits() & mask.to_vector().bitcast::<V::Bits>())
    }
}

/// Works an equation out for one number: `single!(x = 0.5 => x * x)`.
macro_rules! single {
    ($name:ident = $value:expr => $equation:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::baseline(), simd => {
            let $name = <fearless_simd::f32x4<_> as fearless_simd::SimdBase<_>>::splat(simd, $value);
            $equation
        })
    };
}
pub(in crate::crowd) use single;

/// exp(x) from −4 to 0, to within 3e-4 of itself, and to within 2e-5 from −2.5 on.
#[inline(always)]
pub fn decay<V: Vector>(x: V) -> V {
    let eighth = x * 0.125;
    let mut root = x.constant(1.0);
    for term in [5.0, 4.0, 3.0, 2.0, 1.0] {
        root = (eighth * (1.0 / term)).mul_add(root, 1.0);
    }
    let fourth_root = root * root;
    let square_root = fourth_root * fourth_root;
    square_root * square_root
}

/// The angle between a vector and the axis nearest to it, in eighths of a turn, to within 3e-6.
#[inline(always)]
pub fn slant<V: Vector>(x: V, y: V) -> V {
    // An odd polynomial for atan(t) / (π/4) on [0, 1], exact at both ends.
    const ODD_TERMS: [f32; 6] = [1.2732085, -0.4234606, 0.2461092, -0.14741826, 0.06611112, -0.014550009];
    let slope = x.abs().min(y.abs()) / x.abs().max(y.abs()).max(1e-20);
    let square = slope * slope;
    let mut angle = x.constant(ODD_TERMS[5]);
    for term in ODD_TERMS[..5].iter().rev() {
        angle = angle.mul_add(square, *term);
    }
    angle * slope
}

/// The angle of a vector above the x axis, in eighths of a turn.
#[inline(always)]
pub fn eighths<V: Vector>(x: V, y: V) -> V {
    let slant = slant(x, y);
    let angle = y.simd_gt(x.abs()).select(x.constant(2.0) - slant, slant);
    x.simd_lt(0.0).select(x.constant(4.0) - angle, angle)
}
