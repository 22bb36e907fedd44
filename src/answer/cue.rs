//! What a word says of the numbers near it.
//!
//! Rule: a *cue* may end a list, tell a step's number or a total from other numbers, or ask for a
//! person. It never hides a number from the audit, and no layout needs one.

use std::sync::LazyLock;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Cue: u16 {
        /// Names the running total, and nothing else.
        const TOTAL = 1;
        /// Names the answer, or a step's sum: people use these words for both.
        const COST = 1 << 1;
        const MERGE = 1 << 2;
        /// Points at a row of the table.
        const ROW = 1 << 3;
        /// Starts another part of the homework.
        const HEADING = 1 << 4;
        const CORRECTION = 1 << 5;
        /// The value measures something other than this code's cost.
        const OTHER = 1 << 6;
        /// A number in letters, other than a small count as in "the two smallest".
        const SPELLED = 1 << 7;
        /// A correction, if its line has several numbers, such as an old value and a new one.
        const SHOULD = 1 << 8;

        const CLAIM = Self::TOTAL.bits() | Self::COST.bits();
        const NUMBERING = Self::ROW.bits() | Self::HEADING.bits();
        /// No symbol is called this, so such a word ends a list.
        const LABEL = Self::CLAIM.bits() | Self::MERGE.bits() | Self::NUMBERING.bits();
    }
}

/// A word that ends in `*` stands for all that start with it.
const WORDS: [(Cue, &str); 9] = [
    (
        Cue::TOTAL,
        "total* running* cumul* accumul* acumul* subtotal far rt tot cum gesamt* zwischensumme \
         totaal toplam итог* всего 累* 总* 總* 合计 合計 누적",
    ),
    (
        Cue::COST,
        "cost costs sum bits wpl coût cout costo coste custo kosten koszt стоимость 代价 コスト \
         비용 answer ans result final réponse respuesta resposta antwort ergebnis ответ 答*",
    ),
    (
        Cue::MERGE,
        "merg* combin* smallest lowest pair pick* pop pops popped remov* take takes took add \
         added adding join* fusion* replac* get gets got giv* gave mak* made into equals",
    ),
    (
        Cue::ROW,
        "step steps stage row line round iter* pass last page",
    ),
    (Cue::HEADING, "question q problem exercise task part"),
    (
        Cue::CORRECTION,
        "correction* edit oops* whoops wait meant scratch disregard errat* update addendum \
         mistyp* swap ignore amend* \
         nachtrag korrektur correcci* correç* rectif* поправка исправ* 更正 訂正",
    ),
    (Cue::SHOULD, "should change"),
    (
        Cue::OTHER,
        "fixed* ascii average avg per sav* uncompressed without plain naive original ratio \
         entropy efficiency symbols characters chars letters weight occurrences frequenc* root \
         page points pts marks minutes hours time",
    ),
    (
        Cue::SPELLED,
        "eleven twelve thirteen fourteen fifteen sixteen \
         seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety hundred",
    ),
];

/// The entries that start with each byte, so that a word meets only a few.
static BY_FIRST_BYTE: LazyLock<Vec<Vec<(&str, Cue)>>> = LazyLock::new(|| {
    let mut entries = vec![Vec::new(); 256];
    for (cue, words) in WORDS {
        for word in words.split_whitespace() {
            entries[usize::from(word.as_bytes()[0])].push((word, cue));
        }
    }
    entries
});

impl Cue {
    /// `word` is in lower case, and is not empty.
    pub fn of(word: &str) -> Self {
        let fits = |known: &str| match known.strip_suffix('*') {
            Some(stem) => word.starts_with(stem),
            None => word == known,
        };
        let entries = BY_FIRST_BYTE[usize::from(word.as_bytes()[0])].iter();
        entries.filter(|it| fits(it.0)).map(|it| it.1).collect()
    }
}
