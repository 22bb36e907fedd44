//! Every size limit, in one place. docs/limits.md explains them.

const MIB: usize = 1 << 20;

pub const FILE_BYTES: usize = 50 * MIB;
pub const UNPACKED_BYTES: usize = 200 * MIB;
pub const TEXT_BYTES: usize = 16 * MIB;
#[cfg(feature = "documents")]
pub const PDF_PAGES: usize = 200;
/// The drawing instructions of one page. The interpreter takes a hundred times as much memory.
#[cfg(feature = "documents")]
pub const PDF_PAGE_BYTES: usize = 4 * MIB;
pub const NESTING: usize = 256;
/// Cells, and apart from them numbers, in one file: twice what the largest table needs.
pub const ITEMS: usize = 1_100_000;
pub const LINES: usize = 400_000;
/// In a file that has no table for a question, if that question is to score 0 without a person.
pub const DIGITS_BESIDE_A_ZERO: usize = 20_000;
/// No limit, but the room that is made at first: few answers have more numbers than this.
pub const USUAL_NUMBERS: usize = 128;
/// How many numbers the reader looks at in one file, counting each as often as it is tried.
pub const EFFORT: usize = 8_000_000;
pub const TABLE_WEIGHTS: usize = 1_000;
/// Room for every row to be written twice, and as many again.
pub const TABLE_ROWS: usize = 4 * TABLE_WEIGHTS;
/// The audit goes over a line once for each row on it. This is three times the longest possible list.
pub const TABLE_LINE_BYTES: usize = 64 * 1024;
/// More tables than this in one file are data, not attempts.
pub const TABLES: usize = 2_000;
pub const CLASS_FILES: usize = 200_000;
/// One file of a scanned stack, and one page or photo in it.
#[cfg(feature = "cli")]
pub const STACK_BYTES: usize = 1024 * MIB;
#[cfg(feature = "cli")]
pub const STACK_PAGES: usize = 2_000;
#[cfg(feature = "cli")]
pub const PAGE_PIXELS: u64 = 100_000_000;
pub const COST_WEIGHTS: usize = 200_000_000;
