//! What a word says of the numbers near it.
//!
//! Rule: words never remove a number or overrule arithmetic. A cue may choose between readings that
//! arithmetic leaves equal, or ask for a person. No layout needs one.

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Cue: u16 {
        /// Names the running total, and nothing else.
        const TOTAL = 1;
        /// Names a step's sum or the whole cost: people use these words for both.
        const COST = 1 << 1;
        const ANSWER = 1 << 2;
        const MERGE = 1 << 3;
        /// Leads from a pair to its sum.
        const GIVES = 1 << 4;
        /// Points at a row of the table.
        const ROW = 1 << 5;
        /// Starts another part of the homework.
        const HEADING = 1 << 6;
        /// Offers a second value.
        const HEDGE = 1 << 7;
        const CORRECTION = 1 << 8;
        /// A correction, if a number comes with it.
        const RETHINK = 1 << 13;
        const SHOULD = 1 << 9;
        /// The value is someone else's, such as the handout's.
        const HEARSAY = 1 << 10;
        /// The value measures something other than this code's cost.
        const OTHER = 1 << 11;
        /// A number in letters.
        const SPELLED = 1 << 12;

        const CLAIM = Self::TOTAL.bits() | Self::COST.bits() | Self::ANSWER.bits();
        /// No symbol is called this, so such a word ends a list.
        const LABEL = Self::CLAIM.bits() | Self::MERGE.bits() | Self::GIVES.bits() | Self::ROW.bits()
            | Self::HEADING.bits() | Self::HEDGE.bits();
    }
}

/// A word that ends in `*` stands for all that start with it.
const WORDS: [(Cue, &str); 14] = [
    (
        Cue::TOTAL,
        "total* running* cumul* accumul* acumul* subtotal far rt tot cum gesamt* zwischensumme totaal toplam \
         итог* всего 累* 总* 總* 合计 合計 누적",
    ),
    (
        Cue::COST,
        "cost cost_* costs sum bits wpl coût cout costo coste custo kosten koszt стоимость 代价 コスト 비용",
    ),
    (
        Cue::ANSWER,
        "answer ans result final réponse respuesta resposta antwort ergebnis ответ 答*",
    ),
    (
        Cue::MERGE,
        "merg* combin* smallest lowest pair pick* pop pops popped remov* take takes took add added adding \
         join* fusion* replac*",
    ),
    (
        Cue::GIVES,
        "get gets got give gives gave giving make makes made making into equals",
    ),
    (
        Cue::ROW,
        "step steps stage row line round iter* pass last étape paso passo schritt шаг",
    ),
    (
        Cue::HEADING,
        "question q problem exercise task part page aufgabe exercice ejercicio pregunta задача",
    ),
    (
        Cue::HEDGE,
        "or maybe perhaps possibly either no not oder ou",
    ),
    (
        Cue::CORRECTION,
        "correction* edit oops* whoops errat* update addendum amend* nachtrag korrektur correcci* correç* rectif* поправка исправ* 更正 訂正",
    ),
    (
        Cue::RETHINK,
        "wait actually meant scratch ignore disregard redo",
    ),
    (Cue::SHOULD, "should typo wrote instead change"),
    (
        Cue::HEARSAY,
        "handout sheet worksheet expected supposed says said given key friend book textbook slides lecture \
         know somewhere must but example",
    ),
    (
        Cue::OTHER,
        "fixed* ascii average avg per sav* uncompressed without plain naive original ratio entropy efficiency symbols \
         characters chars letters weight occurrences frequenc* root page points pts marks minutes hours time",
    ),
    (
        Cue::SPELLED,
        "three four five six seven eight nine ten eleven twelve thirt* fourteen fift* sixt* sevent* eighteen \
         eighty ninet* twenty forty hundred",
    ),
];

/// The entries that start with each byte, so that a word meets only a few.
static BY_FIRST_BYTE: std::sync::LazyLock<Vec<Vec<(&str, Cue)>>> = std::sync::LazyLock::new(|| {
    let mut entries = vec![Vec::new(); 256];
    for (cue, words) in WORDS {
        words
            .split_whitespace()
            .for_each(|word| entries[usize::from(word.as_bytes()[0])].push((word, cue)));
    }
    entries
});

impl Cue {
    pub fn of(word: &str) -> Self {
        let lowered = (!word.is_ascii()).then(|| word.to_lowercase());
        let word = lowered.as_deref().unwrap_or(word).as_bytes();
        let Some(first) = word.first() else {
            return Self::empty();
        };
        let matches = |known: &str| match known.as_bytes().strip_suffix(b"*") {
            Some(stem) => word
                .get(..stem.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(stem)),
            None => word.eq_ignore_ascii_case(known.as_bytes()),
        };
        let entries = BY_FIRST_BYTE[usize::from(first.to_ascii_lowercase())].iter();
        entries
            .filter(|(known, _)| matches(known))
            .map(|&(_, cue)| cue)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Cue;

    #[test]
    fn stems_match_in_any_case_and_script() {
        assert_eq!(["Totals", "ИТОГО", "累计"].map(Cue::of), [Cue::TOTAL; 3]);
        assert_eq!(["summer", "rtf", "AF"].map(Cue::of), [Cue::empty(); 3]);
    }
}
