//! The roots of a polynomial in radicals, where those are short.

use crate::base::Stop;
use crate::calculus::ground::Ground;
use crate::calculus::polynomial::DensePolynomial;
use crate::expr::{Expr, exp, int, ratio, sqrt, two_pi_i};

const HIGHEST_INDEX: usize = 64;

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Ground<'_> {
    /// All the roots, where the last coefficient is not zero. A repeated one may be listed twice.
    pub fn radical_roots(&self, polynomial: &DensePolynomial) -> Result<Option<Vec<Expr>>, Stop> {
        let Some(roots) = self.raw_roots(polynomial)? else { return Ok(None) };
        roots.iter().map(|root| self.normal(root)).collect::<Result<_, _>>().map(Some)
    }

    fn raw_roots(&self, polynomial: &DensePolynomial) -> Result<Option<Vec<Expr>>, Stop> {
        let (terms, degree) = (&polynomial.0, polynomial.degree());
        let index = (1..=degree).filter(|power| !terms[*power].is(0)).fold(0, gcd);
        Ok(match &terms[..] {
            [] | [_] => Some(Vec::new()),
            [constant, rest @ ..] if constant.is(0) => {
                self.raw_roots(&DensePolynomial(rest.to_vec()))?.map(|roots| [vec![int(0)], roots].concat())
            }
            [b, a] => Some(vec![-b / a]),
            [c, b, a] if index == 1 => {
                let root = self.normal(&sqrt(self.collect(b.pow(2) - 4 * a * c)?))?;
                Some([-&root, root].map(|root| (root - b) / (2 * a)).into())
            }
            _ if (2..=HIGHEST_INDEX).contains(&index) => {
                let inner = self.raw_roots(&DensePolynomial(terms.iter().step_by(index).cloned().collect()))?;
                let turned = |power: Expr| {
                    let turn = |step: usize| exp(two_pi_i() * ratio(step as i64, index as i64));
                    (0..index)
                        .map(|step| {
                            power.pow(ratio(1, index as i64)) * if 2 * step == index { int(-1) } else { turn(step) }
                        })
                        .collect::<Vec<_>>()
                };
                inner.map(|powers| powers.into_iter().flat_map(turned).collect())
            }
            // A palindrome is a polynomial in z + 1/z.
            [e, d, c, b, a] if e == a && d == b => {
                let sums = self.raw_roots(&DensePolynomial(vec![c - 2 * a, b.clone(), a.clone()]))?.unwrap_or_default();
                let pair = |sum: &Expr| [-1, 1].map(|side| (sum + side * sqrt(sum.pow(2) - 4)) / 2);
                Some(sums.iter().flat_map(pair).collect())
            }
            _ => None,
        })
    }
}
