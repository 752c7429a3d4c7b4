//! A square matrix, stored by rows.

use std::ops::{Index, IndexMut};

use crate::{Result, ensure};

#[derive(Debug, Clone, Default, PartialEq)]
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
