//! The name and the formula of each law, as `explain` prints them.

use super::help::definition;
use crate::outcome::Law;

#[rustfmt::skip]
pub fn name_and_formula(law: Law) -> (&'static str, String) {
    let (name, formula) = match law {
        Law::Definition(function) => return ("definition", format!("{} = {}", function.generic_call(), definition(function))),
        Law::AtZero(function) => {
            return ("value at zero", format!("{} = {}", function.of(0), function.at_zero().unwrap_or(function.of(0))));
        }
        Law::InverseAsLogarithm => ("definition by a logarithm",
            "asin(u) = -i*log(i*u + sqrt(1 - u^2)), and its kin"),
        Law::Branch => ("definition of a branch", "log[k](u) = log(u) + 2*pi*i*k, and its kin"),
        Law::WaveAsExponential => ("definition by exponentials", "cos(u) = (exp(i*u) + exp(-i*u))/2, and its kin"),
        Law::PowerAsExponential => ("definition of a power", "u^a = exp(a*log(u))"),
        Law::AsSines => ("Euler's formula", "exp(i*u) = cos(u) + i*sin(u), and what follows from it"),
        Law::AsInverseTangent => ("inverse function by atan",
            "asin(u) = 2*atan(u/(1 + sqrt(1 - u^2))), atan2(y, x) = atan[K(2*i*atan2(y, x))](y/x), and their kin"),
        Law::AsUnwinding => ("definition by the unwinding number",
            "ppe(u, v) = -K(i*(arg(u) + arg(v))), csgn(u) = (-1)^K(2*log(u)), ceil(x) = K(2*pi*i*x + pi*i)"),
        Law::LogOfProduct => ("logarithm of a product or power",
            "log(u^a*v^b) = a*log(u) + b*log(v) - 2*pi*i*K(a*log(u) + b*log(v)), and K(log(u) + log(v)) = -ppe(u, v)"),
        Law::LogOfExponential => ("logarithm of an exponential", "log(exp(u)) = u - 2*pi*i*K(u)"),
        Law::LogOfConjugate => ("logarithm of a conjugate", "log(conj(u)) = conj(log(u)) - 2*pi*i*K(-i*arg(u))"),
        Law::PowerOfProduct => ("power of a product or power",
            "(u^a*v^b)^c = u^(a*c)*v^(b*c)*exp(-2*pi*i*c*K(a*log(u) + b*log(v)))"),
        Law::PowerOfConjugate => ("power of a conjugate",
            "conj(u)^c = conj(u^conj(c))*exp(-2*pi*i*c*K(-i*arg(u)))"),
        Law::RootOfSquare => ("root of a square", "sqrt(u^2) = csgn(u)*u"),
        Law::ExpOfSum => ("sum in an exponent", "exp(u + v) = exp(u)*exp(v)"),
        Law::Addition => ("addition formula", "sin(u + v) = sin(u)*cos(v) + cos(u)*sin(v), and its kin"),
        Law::Parity => ("parity", "f(-u) = -f(u) for an odd function, and f(u) for an even one"),
        Law::Linearity => ("term by term",
            "conj, re and im of a sum, and conj, abs and sign of a product, act on each part"),
        Law::Distribution => ("distribution", "a*(b + c) = a*b + a*c"),
        Law::Logarithms => ("sum of logarithms", "log[m](u) + log[n](v) = log[m + n + K(log(u) + log(v))](u*v)"),
        Law::Powers => ("product of powers", "u^c*v^c = (u*v)^c*exp(2*pi*i*c*K(log(u) + log(v)))"),
        Law::Exponentials => ("product of exponentials", "exp(u)^n*exp(v) = exp(n*u + v) for an integer n"),
        Law::Waves => ("product to sum", "2*cos(u)*cos(v) = cos(u - v) + cos(u + v), and its kin"),
        Law::Moduli => ("product of absolute values", "abs(u)*abs(v) = abs(u*v)"),
        Law::InverseTangents | Law::InverseTangentOfSum => ("addition formula of an inverse tangent",
            "atanh(u) + atanh(v) = atanh((u + v)/(1 + u*v)) + pi*i*(k(1) - k(-1)), where k(s) = K(log(1 + s*u) + log(1 + s*v) - log(1 + u*v)); atan(u) = -i*atanh(i*u)"),
        Law::SumOfAngles => ("sum of two angles", "atan(x) + atan(y) = atan2(x + y, 1 - x*y) for real x and y"),
        Law::Factors => ("factors", "over the rationals, with each function as an unknown"),
        Law::LinearFactors => ("linear factors", "a polynomial is its leading coefficient times z - r for each root r"),
        Law::PartialFractions => ("partial fractions", "a rational function is the sum of its principal parts, that at infinity too"),
        Law::Polar => ("polar form", "u = abs(u)*exp(i*arg(u))"),
        Law::Parts => ("real and imaginary parts", "u = re(u) + i*im(u), from the inside out"),
        Law::PrincipalLogarithm => ("principal logarithm", "log(u) = log(abs(u)) + i*arg(u), with -pi < arg(u) <= pi"),
        Law::Modulus => ("modulus", "abs(x + i*y) = sqrt(x^2 + y^2)"),
        Law::PrincipalAngle => ("principal angle", "arg(x + i*y) = atan(y/x) for x > 0; for x < 0 add pi, or -pi if y < 0"),
        Law::Conjugate => ("conjugate of the divisor", "1/(x + i*y) = (x - i*y)/(x^2 + y^2)"),
        Law::NormalForm => ("normal form",
            "both sides are the same function of logarithms, roots and exponentials"),
        Law::RationalArithmetic => ("rational arithmetic", "each function is an unknown"),
        Law::PositiveFactor => ("positive factor", "(p*u)^c = p^c*u^c for p >= 0"),
        Law::UnwindingRemoved => ("unwinding number removed",
            "it has this one value wherever the input is defined"),
        Law::ConstantAngle => ("constant angle", "it has this one value wherever the input is defined"),
        Law::Arithmetic => ("normal form", "what is left is arithmetic in the logarithms, roots and exponentials"),
        Law::PrincipalPower => ("principal power", "u^a = exp(a*log(u))"),
        Law::UnwindingInserted => ("unwinding number inserted", "log(u) = A - 2*pi*i*K(A) whenever u = exp(A)"),
        Law::UnwindingByCases => ("unwinding number by cases",
            "K(A) = k where (2*k - 1)*pi < im(A) <= (2*k + 1)*pi"),
        Law::ExactValue => ("exact value", "the difference is proved zero in every case"),
        Law::Range => ("range of an inverse function",
            "asin(u) = w exactly where sin(w) = u and w is a value of asin, and so for its kin"),
        Law::Folded => ("cases folded into one formula", "the difference is proved zero in every case"),
        Law::ShorterForm => ("shorter form", "the difference is proved zero in every case"),
    };
    (name, formula.into())
}
