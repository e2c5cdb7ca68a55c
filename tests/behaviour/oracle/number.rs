//! Complex numbers whose parts are either integers or clearly not integers.

use rug::{Assign, Complex, Float, Integer};

pub const PRECISION: u32 = 400;
/// A part that is nearer than 2^this to an integer is taken to be that integer.
const ROUNDING_ERROR: i32 = -300;
/// A distance below 2^this is too near to rounding error to be trusted.
const SMALLEST: i32 = -150;
/// A part above 2^this could magnify rounding error too much.
const LARGEST: i32 = 42;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Undefined,
    Unreliable,
}

/// A part that is zero is +0.
#[derive(Clone, Debug)]
pub struct Number(pub Complex);

impl Number {
    /// A value that was not found by cancelling, so that it is not zero unless it is exactly zero.
    pub fn new<T>(value: T) -> Result<Self, Failure>
    where
        Complex: Assign<T>,
    {
        let value = Complex::with_val(PRECISION, value);
        let was_zero = value.is_zero();
        let number = Self::settled(value)?;
        if number.is_zero() && !was_zero { Err(Failure::Unreliable) } else { Ok(number) }
    }

    /// A value that may differ from zero by rounding error alone.
    pub fn settled(value: Complex) -> Result<Self, Failure> {
        let (real, imaginary) = value.into_real_imag();
        Ok(Self(Complex::with_val(PRECISION, (settle(real)?, settle(imaginary)?))))
    }

    pub fn minus(&self, other: &Self) -> Result<Self, Failure> {
        Self::settled(self.0.clone() - &other.0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn is_real(&self) -> bool {
        self.0.imag().is_zero()
    }

    pub fn as_integer(&self) -> Option<Integer> {
        self.0.real().to_integer().filter(|_| self.is_real() && self.0.real().is_integer())
    }

    pub fn distance(&self, other: &Self) -> f64 {
        (self.0.clone() - &other.0).abs().real().to_f64()
    }
}

fn settle(part: Float) -> Result<Float, Failure> {
    if !part.is_finite() || part.get_exp().is_some_and(|exponent| exponent > LARGEST) {
        return Err(Failure::Unreliable);
    }
    let nearest = part.clone().round();
    match (part.clone() - &nearest).get_exp() {
        Some(exponent) if exponent > SMALLEST => Ok(part),
        Some(exponent) if exponent > ROUNDING_ERROR => Err(Failure::Unreliable),
        _ if nearest.is_zero() => Ok(nearest.abs()),
        _ => Ok(nearest),
    }
}
