//! Sparse tables, compressed by sharing equal pages of a row.
//!
//! Row displacement, as in yacc, is a little smaller. But its search for a free slot is quadratic,
//! and macros run unoptimised. Paging is linear to build, and a lookup is two loads with no check.

use crate::id::Id;
use crate::interner::Interner;

/// How many columns a page holds.
pub const PAGE_SIZE: usize = 32;

crate::id_type! {
    struct PageId;
}

/// The cell at a row and column is
/// `cells[pages[row * pages_per_row + column / PAGE_SIZE] * PAGE_SIZE + column % PAGE_SIZE]`.
#[derive(Clone, Debug)]
pub struct Matrix {
    /// The width of a row, in pages.
    pub pages_per_row: usize,
    /// The page numbers of each row.
    pub pages: Vec<u16>,
    /// The distinct pages.
    pub cells: Vec<u16>,
}

impl Matrix {
    /// Packs `rows` of cells by increasing column. Other cells are 0. Gives `None` if there are
    /// too many distinct pages to number.
    pub fn new(columns: usize, rows: impl Iterator<Item = Vec<(usize, u16)>>) -> Option<Self> {
        let pages_per_row = columns.div_ceil(PAGE_SIZE);
        let mut distinct = Interner::<PageId, [u16; PAGE_SIZE]>::default();
        distinct.intern([0; PAGE_SIZE]);
        let mut pages = Vec::new();
        for row in rows {
            let start = pages.len();
            pages.resize(start + pages_per_row, 0);
            for cells in row.chunk_by(|a, b| a.0 / PAGE_SIZE == b.0 / PAGE_SIZE) {
                let mut page = [0; PAGE_SIZE];
                for &(column, cell) in cells {
                    page[column % PAGE_SIZE] = cell;
                }
                let number = distinct.intern(page).index();
                pages[start + cells[0].0 / PAGE_SIZE] = number.try_into().ok()?;
            }
        }
        Some(Self {
            pages_per_row,
            pages,
            cells: distinct.concat(),
        })
    }
}
