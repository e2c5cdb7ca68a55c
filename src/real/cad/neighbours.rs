//! Which cells of a plane touch a curve or a point.

use super::cell::{Cell, Stratum, between};
use super::decomposition::{Decomposition, level};
use crate::base::Stop;
use crate::kernel::{Polynomial, RealAlgebraic};

impl Decomposition {
    /// The positions of the cells whose closure holds this one. For a curve they are the one above and the
    /// one below, or else the one to the right and the one to the left.
    pub fn neighbours(&self, cell: &Cell) -> Result<Vec<Vec<usize>>, Stop> {
        let [column, row] = [cell.position[0], cell.position[1]];
        let mut found = Vec::new();
        if row % 2 == 1 {
            found.extend([vec![column, row + 1], vec![column, row - 1]]);
        }
        if column % 2 == 0 {
            return Ok(found);
        }
        let columns = self.stack(&Cell::default())?;
        let own = self.stack(&columns[column])?;
        // No curve crosses these heights between this column and a near one.
        let heights =
            if row % 2 == 1 { [&own[row - 1].sample[1], &own[row + 1].sample[1]] } else { [&cell.sample[1]; 2] };
        let mut crossings = Vec::new();
        for polynomial in &self.polynomials {
            for height in heights.iter().filter_map(|height| height.as_rational()).take(1 + level(polynomial)) {
                let [above, below] = [height.numer(), height.denom()].map(Polynomial::integer);
                crossings.extend(self.real_roots(&polynomial.substitute(1, &above, &below).primitive())?);
            }
        }
        let here = &cell.sample[0];
        let right = between(Some(here), crossings.iter().filter(|crossing| *crossing > here).min());
        let left = between(crossings.iter().filter(|crossing| *crossing < here).max(), Some(here));
        for (slot, value) in [(column + 1, right), (column - 1, left)] {
            let stack = self.stack(&Cell { sample: vec![RealAlgebraic::Rational(value)], ..columns[slot].clone() })?;
            let is_section = |cell: &&Cell| matches!(cell.strata[1], Stratum::Section { .. });
            let [first, last] = heights
                .map(|height| 2 * stack.iter().filter(is_section).filter(|cell| cell.sample[1] < *height).count());
            found.extend((first..=last).map(|row| vec![slot, row]));
        }
        Ok(found)
    }
}
