//! Complex numbers whose parts are either integers or clearly not integers.

use rug::{Assign, Complex, Float, Integer};

pub const PRECISION: u32 = 256;
/// A part that is nearer than 2^this to an integer is taken to be that integer.
const ROUNDING_ERROR: i32 = -184;
/// A distance below 2^this is too near to rounding error to be trusted.
const SMALLEST: i32 = -120;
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
    pub fn settled(mut value: Complex) -> Result<Self, Failure> {
        let (real, imaginary) = value.as_mut_real_imag();
        settle(real)?;
        settle(imaginary)?;
        Ok(Self(value))
    }

    pub fn minus(&self, other: &Self) -> Result<Self, Failure> {
        Self::settled(Complex::with_val(PRECISION, &self.0 - &other.0))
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
        let difference = Complex::with_val(f64::MANTISSA_DIGITS, &self.0 - &other.0);
        difference.real().to_f64().hypot(difference.imag().to_f64())
    }
}

fn settle(part: &mut Float) -> Result<(), Failure> {
    if !part.is_finite() || part.get_exp().is_some_and(|exponent| exponent > LARGEST) {
        return Err(Failure::Unreliable);
    }
    let rough = part.to_f64();
    if rough != rough.round() && rough.abs() > 1e-9 {
        return Ok(());
    }
    let nearest = rough.round() + 0.0;
    match Float::with_val(f64::MANTISSA_DIGITS, &*part - nearest).get_exp() {
        Some(exponent) if exponent > SMALLEST => {}
        Some(exponent) if exponent > ROUNDING_ERROR => return Err(Failure::Unreliable),
        _ => part.assign(nearest),
    }
    Ok(())
}
