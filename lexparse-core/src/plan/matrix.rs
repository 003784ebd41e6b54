//! The table of actions, compressed by sharing equal pages of a row.
//!
//! Where that is small enough, a page is a whole row, and a lookup needs no table of pages. Row
//! displacement, as in yacc, is a little smaller, but each lookup must then check what it found.

use crate::id::Id;
use crate::word_interner::WordInterner;

/// How many columns a page holds, if rows are cut.
const PAGE_SIZE: usize = 32;
/// Rows are kept whole if the distinct ones have no more cells than this.
const MAX_WHOLE_CELLS: usize = 1 << 17;

crate::id_type! {
    struct PageId;
}

/// The cell at a row and column is
/// `cells[pages[row * pages_per_row + column / page_size] * page_size + column % page_size]`.
#[derive(Clone, Debug)]
pub(super) struct Matrix {
    pub page_size: usize,
    pub pages_per_row: usize,
    /// The page numbers of each row.
    pub pages: Vec<u16>,
    /// The distinct pages.
    pub cells: Vec<u16>,
}

impl Matrix {
    /// Packs `rows` of cells by increasing column. Other cells are 0. Gives `None` if there are
    /// too many distinct pages to number.
    pub fn new(columns: usize, rows: &[Vec<(usize, u16)>]) -> Option<Self> {
        Self::paged(columns, rows, columns, MAX_WHOLE_CELLS)
            .or_else(|| Self::paged(columns, rows, PAGE_SIZE, usize::MAX))
    }

    fn paged(
        columns: usize,
        rows: &[Vec<(usize, u16)>],
        page_size: usize,
        max_cells: usize,
    ) -> Option<Self> {
        let pages_per_row = columns.div_ceil(page_size);
        let mut distinct = WordInterner::<PageId>::default();
        distinct.intern(&[]);
        let (mut pages, mut cells) = (vec![0; rows.len() * pages_per_row], vec![0; page_size]);
        let mut key = Vec::new();
        for (row, filled) in rows.iter().enumerate() {
            for filled in filled.chunk_by(|a, b| a.0 / page_size == b.0 / page_size) {
                key.clear();
                for &(column, cell) in filled {
                    key.push(((column % page_size) as u64) << 16 | cell as u64);
                }
                let (page, is_new) = distinct.intern(&key);
                pages[row * pages_per_row + filled[0].0 / page_size] =
                    page.index().try_into().ok()?;
                if is_new {
                    let start = cells.len();
                    if start + page_size > max_cells {
                        return None;
                    }
                    cells.extend_from_slice(&vec![0; page_size]);
                    for &(column, cell) in filled {
                        cells[start + column % page_size] = cell;
                    }
                }
            }
        }
        Some(Self {
            page_size,
            pages_per_row,
            pages,
            cells,
        })
    }
}
