//! A square matrix, stored by rows.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

use crate::{Result, ensure};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Matrix<T = f64> {
    side: usize,
    cells: Vec<T>,
}

impl<T> Matrix<T> {
    pub fn from_fn(side: usize, mut cell: impl FnMut(usize, usize) -> T) -> Self {
        let mut cells = Vec::with_capacity(side * side);
        for row in 0..side {
            cells.extend((0..side).map(|column| cell(row, column)));
        }
        Self { side, cells }
    }

    /// Quicker than [`Self::from_fn`] where a row's cells share work.
    pub fn from_rows<Row: IntoIterator<Item = T>>(side: usize, mut row: impl FnMut(usize) -> Row) -> Self {
        let mut cells = Vec::with_capacity(side * side);
        (0..side).for_each(|index| cells.extend(row(index)));
        assert_eq!(cells.len(), side * side);
        Self { side, cells }
    }

    pub fn from_cells(name: &str, side: usize, cells: Vec<T>) -> Result<Self> {
        let count = cells.len();
        ensure!(
            side.checked_mul(side) == Some(count),
            "{name} needs {side} × {side} values, but has {count}."
        );
        Ok(Self { side, cells })
    }

    pub fn side(&self) -> usize {
        self.side
    }

    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    pub fn cells_mut(&mut self) -> &mut [T] {
        &mut self.cells
    }
}

impl<T: Copy + PartialEq> Matrix<T> {
    pub fn filled(side: usize, cell: T) -> Self {
        Self { side, cells: vec![cell; side * side] }
    }

    /// A symmetric matrix, for which `cell` is asked of each pair once.
    pub fn from_pairs(side: usize, cell: impl Fn(usize, usize) -> T) -> Self {
        let mut cells: Vec<T> = Vec::with_capacity(side * side);
        for row in 0..side {
            (0..row).for_each(|column| cells.push(cells[column * side + row]));
            cells.extend((row..side).map(|column| cell(row, column)));
        }
        Self { side, cells }
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.side, |row, column| self[column][row])
    }

    pub fn is_symmetric(&self) -> bool {
        // By strips of columns, so that each cache line of a large matrix is read once.
        const STRIP: usize = 8;
        (0..self.side).step_by(STRIP).all(|first| {
            let columns = first..self.side.min(first + STRIP);
            (first..self.side).all(|row| columns.clone().all(|column| self[row][column] == self[column][row]))
        })
    }
}

impl<T> Index<usize> for Matrix<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.cells[row * self.side..][..self.side]
    }
}

impl<T> IndexMut<usize> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.cells[row * self.side..][..self.side]
    }
}
