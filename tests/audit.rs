//! Each rule of the audit, with an answer that breaks it and a like one that does not.

mod support;

use rstest::rstest;
use support::{WEIGHTS, check, right, slip, text_of};

const SUMS: &str =
    "2 + 2 = 4\n2 + 3 = 5\n4 + 5 = 9\n5 + 7 = 12\n9 + 12 = 21\n20 + 21 = 41\n24 + 41 = 65\n";

/// The right answer, with one part of it changed.
fn with(part: &str, instead: &str) -> String {
    assert!(right().contains(part));
    right().replacen(part, instead, 1)
}

fn example() -> String {
    text_of("marks/another-problem.txt")
}

fn latex_document(body: &str) -> String {
    format!(
        "% 30\n\\documentclass[30pt]{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n% 30\n"
    )
}

fn totals_first() -> String {
    let turned = |line: &str| {
        let (list, total) = line.split_once("   Running ").unwrap();
        format!("{total}: {}\n", list.trim_start_matches("occurrences = "))
    };
    right().lines().map(turned).collect()
}

fn totals_on_their_own_lines() -> String {
    right().replace("   Running total = ", "\n")
}

/// The right answer as sums alone, each with its total.
fn sums_and_totals() -> String {
    let totals = [4, 9, 18, 30, 51, 92, 157];
    let line = |(sum, total)| format!("{sum}, total {total}\n");
    SUMS.lines().zip(totals).map(line).collect()
}

/// The right answer, with each total worked out before it is given.
fn with_working() -> String {
    let mut before = 0;
    let line = |line: &str| {
        let (list, total) = line.split_once("   Running total = ").unwrap();
        let total: u32 = total.parse().unwrap();
        let old = std::mem::replace(&mut before, total);
        format!(
            "{list} ({old} + {} = {total})   Running total = {total}\n",
            total - old
        )
    };
    right().lines().map(line).collect()
}

/// The right lists alone, then `heading`, then the totals from step 1 with one to a line.
fn totals_in_a_block(heading: &str) -> String {
    let right = right();
    let cells = right
        .lines()
        .filter_map(|it| it.split_once("   Running total = "));
    let (lists, totals): (Vec<_>, Vec<_>) = cells.unzip();
    [&lists[..], &["", heading], &totals[1..]]
        .concat()
        .join("\n")
}

/// A table of eight rows, with another word before each.
fn in_sentences(table: &str) -> String {
    let openings = "First Next Then Now Again Then Next Finally".split(' ');
    let line = |(word, row)| format!("{word} {row}\n");
    openings.zip(table.lines()).map(line).collect()
}

const CLOSING_SUM: &str = "4 + 5 + 9 + 12 + 21 + 41 + 65 = 157\n";

const STRAY: &str = "an extra number";
const RIVAL: &str = "two numbers that could be";
const ODD: &str = "something that was not read";
const REMARK: &str = "worded like no other";
const DUE: &str = "may correct or fill in";
const WORKING: &str = "may be working";
const OWN_WORK: &str = "may be work on the question";
const CLOSING: &str = "may give another cost";

#[rstest]
#[case::unknown_value(with("= 30", "= \\thetotal"), "a formula or a macro")]
#[case::weight_outside_its_list(with("12 24]", "12] 24"), STRAY)]
#[case::stray_number(with("= 30", "= 30 or 33"), STRAY)]
#[case::old_weights_in_the_last_list(with("[65]", "[41 24 65]"), STRAY)]
#[case::raised_digit(with("= 30", "= 30^2"), STRAY)]
#[case::unfinished_working(with("= 30", "= 18 + 12"), STRAY)]
#[case::total_in_pieces(totals_on_their_own_lines().replace("157", "Total: 1'057"), STRAY)]
#[case::working_on_one_row_alone(
    with("12 24]   Running total = 30\n", "13 24]   Running total = 30\n*12\n"),
    STRAY
)]
#[case::list_beside_an_implied_one(sums_and_totals().replace("= 41,", "= 41, left 20 and 24,"), STRAY)]
#[case::weights_joined_to_names(sums_and_totals().replace("= 41,", "= 41, a41 b42,"), STRAY)]
#[case::second_candidate(with("= 157", "= 92 (the sheet says 157)"), RIVAL)]
#[case::second_candidate_is_the_sum(with("= 157", "= 65 (the sheet says 157)"), RIVAL)]
#[case::repeat_with_another_total(
    with("= 18\n", "= 18\noccurrences = [9 20 7 5 24]   Running total = 30\n"),
    RIVAL
)]
#[case::first_total_below_its_list(totals_on_their_own_lines().replacen("\n0", "\n65", 1), "part of a title")]
#[case::first_total_above_the_sorted_list(
    with("= 0\n", "= 65\nsorted = [2 2 2 3 5 7 20 24]\n"),
    RIVAL
)]
#[case::total_joined_to_a_letter(right().replace("Running total = ", "T"), STRAY)]
#[case::wrong_pair_taken_back(
    with(
        "= 18\n",
        "= 18\noccurrences = [14 20 7 24]   Running total = 32 (not this)\n"
    ),
    ODD
)]
#[case::own_word_in_a_sentence(in_sentences(&with("= 30", "= 31 less one")), ODD)]
#[case::first_word_on_one_row_alone(with("occurrences = [9 20 12 24]", "nine [20 12 24]"), ODD)]
#[case::row_marked_with_a_letter(
    with("= 18\n", "= 18\noccurrences = [14 20 7 24]   Running total = 32 X\n"),
    ODD
)]
#[case::cost_in_pieces(SUMS.to_owned() + &CLOSING_SUM.replace("157", "1 057"), REMARK)]
#[case::count_as_first_total(right().replace("Running total = ", "=> ").replace("occurrences = ", "").replacen("=> 0", "n = 8", 1), "may be a count")]
#[case::wrong_first_total_above_its_list(totals_first().replace("total = ", "").replacen("0", "37", 1).replace(": ", "\n"), "part of a title")]
#[case::other_unit(with("= 30", "= 3000"), "in another unit")]
#[case::words_after_an_example(text_of("marks/another-problem.txt") + "Question 1\nMine ends at one hundred and fifty-seven.", "a number in letters")]
#[case::word_for_a_total(with("= 30", "= XXX"), ODD)]
#[case::digits_in_a_word(with("= 30", "is30"), STRAY)]
#[case::total_from_a_remark(totals_on_their_own_lines().replace("\n30", "\nI saw this on slide 41"), ODD)]
#[case::correction_under_a_row(with("= 30\n", "= 31\nSorry, that should be one less.\n"), ODD)]
#[case::first_total_from_a_remark(right().replace("   Running total =", "").replacen("] 0", "] (in 70 letters)", 1), ODD)]
#[case::first_total_from_a_count_of_letters(right().replace("   Running total =", "").replacen("] 0", "] (65 letters)", 1), "may be a count")]
#[case::total_across_a_gap(with("= 30", "=").replace("= 51", "= 39"), "may count as carried")]
#[case::list_left_to_the_reader(SUMS.replace("= 9\n", "= 9 [...]\n"), ODD)]
#[case::implied_among_written(sums_and_totals().replace(", total 30", "") + CLOSING_SUM, "that the row above lacks")]
#[case::disowned_cost(SUMS.to_owned() + "I do not see where the book's cost of 157 comes from.", REMARK)]
#[case::right_cost_after_a_slip(with("[65]   Running total = 157", "[65]").replace("= 92", "= 93") + "The total should be 157.", REMARK)]
#[case::lone_merge(format!("Find the cost of [{WEIGHTS}].\nHint: 2 + 2 = 4."), "could not be read as part of a step table")]
#[case::cell_unlike_its_working(with_working().replace("51)   Running total = 51", "51)   Running total = 30"), RIVAL)]
#[case::small_change_under_a_later_heading(with("= 4\n", "= 3\n") + "Question 2\nAbove I mean 4, not 3.", DUE)]
#[case::sentence_after_a_typo(with("= 18", "= 81") + "The digits of one total above are the wrong way round.", DUE)]
#[case::sentence_on_the_totals(with("= 157", "= 155") + "Please add 2 to my last total.", DUE)]
#[case::sentence_for_a_step(
    with(
        "occurrences = [9 20 7 5 24]   Running total = 18",
        "Then four and five make nine."
    ),
    DUE
)]
#[case::remark_above_a_typo(format!("Typo: first total 4\n{}", with("= 4\n", "= 3\n")), DUE)]
#[case::cost_that_was_not_read(SUMS.to_owned() + "So the cost is157 bits.", DUE)]
#[case::repeat_with_the_next_total(
    with("= 92\n", "= 92\noccurrences = [24 41]   Running total = 157\n"),
    RIVAL
)]
#[case::closing_sum_with_no_result(SUMS.to_owned() + &CLOSING_SUM.replace(" = 157", "\nThe sheet says 157."), DUE)]
#[case::course_number_as_first_total(format!("Huffman cost, CS 134\n{}", totals_first().replacen("total = 0: ", "", 1).replace("total = ", "").replace(": ", "\n")), "part of a title")]
#[case::sum_of_names(SUMS.to_owned() + "cost = P + Q + R + S + T + U + V = 157", REMARK)]
#[case::sum_of_names_above(format!("The cost is P + Q + R + S + T + U + V.\n{SUMS}Cost: 157"), REMARK)]
#[case::last_list_from_a_sum(with("occurrences = [65]   Running total =", "Cost = 92 + 65 ="), DUE)]
#[case::last_list_from_a_cost(with("occurrences = [65]   Running total = 157", "Cost: 65"), DUE)]
#[case::lone_last_number(with("[65]   Running total = 157", "65"), REMARK)]
#[case::last_list_from_a_remark(
    with(
        "occurrences = [65]   Running total =",
        "So all of the 65 letters take a total of"
    ),
    REMARK
)]
#[case::second_try(
    with("= 18\n", "= 18\noccurrences = [9 20 8 5 24]   Running total = 18\n"),
    "wrong length"
)]
#[case::misfit_lists(with("[9 20 12 24]", "[9 20 12 24 33]"), "wrong length")]
#[case::cells_change_places(
    with("[65]   Running total = 157", "[157]   Running total = 65"),
    "took in its total"
)]
#[case::wrong_list_and_a_gap(with("occurrences = [9 20 12 24]   Running total = 30\n", "").replace("[41 24]", "[41 25]"), "also leaves out a step")]
#[case::foreign_totals(
    "[2 5 20 7 3 2 24 2] total 0\n[4 5 20 7 3 24 2] total 400\n[4 5 20 7 5 24] total 900".to_owned(),
    "totals do not fit their rows"
)]
#[case::due_value_is_spare(slip() + "In the fourth row I mean 12.", DUE)]
#[case::due_value_is_struck(format!("{}\n~~{}~~", slip(), right().trim()), DUE)]
#[case::due_value_above(format!("In step 4 I mean 12.\n{}", slip()), DUE)]
#[case::short_correction_above(format!("NB: 15 is 51\n{}", with("= 51", "= 15")), DUE)]
#[case::old_and_new_value_above(format!("For 13 read 12\n{}", with("12 24]", "13 24]")), DUE)]
#[case::cost_changed_to_the_root(right() + "The last total should be 65, not 157.", "may correct what")]
#[case::row_in_single_tildes(
    with("= 18\n", "= 18\n~occurrences = [14 20 7 24]   Running total = 32~\n"),
    ODD
)]
#[case::first_sum_above(format!("Merging 2 and 2 gives 4.\n{}", with("   Running total = 4\n", "\n").split_once('\n').unwrap().1), DUE)]
#[case::small_correction_with_a_unit(with("= 4\n", "= 3\n").replace("157", "158") + "Read 4 bits there, and 158 stays.", DUE)]
#[case::small_correction(with("= 4\n", "= 3\n") + "That is 4 rather than 3.", DUE)]
#[case::correction_beside_the_cost(with("12 24]", "21 24]") + "The cost is 157, and I mean 12.", DUE)]
#[case::first_row_written_again(with("24 2]", "42 2]") + "It starts [2 5 20 7 3 2 24 2].", DUE)]
#[case::start_passed_over(format!("Question: find the cost for 2, 5, 20, 7, 3, 2, 24, 2\n\n{}", totals_first().replacen("24", "42", 1)), "may be the first row")]
#[case::extra_weight_below_the_question(format!("Weights: {WEIGHTS}\n{}", totals_first().replacen("24 2", "24 2 37", 1)), "may be the first row")]
#[case::extra_weight_in_the_first_row(with("24 2]", "24 2 1]").replace("   Running total =", ""), "may be the first row")]
#[case::extra_weight_in_a_cell(right().replace("occurrences = [", "").replace("]   Running total =", "").replace(' ', ",").replacen("24,2,0", "24,2,37,0", 1), STRAY)]
#[case::working_beside_a_blank(SUMS.to_owned() + "Adding 4, 21 and 128 gives 158", WORKING)]
#[case::two_costs(SUMS.to_owned() + "The cost is 157, or else 153.", WORKING)]
#[case::lists_after_the_sums(sums_and_totals() + "The last lists are [21 20 42] and [41 24].", WORKING)]
#[case::totals_above_the_sums(format!("Totals: 4, 9, 18, 31, 51, 92\n{SUMS}{CLOSING_SUM}"), WORKING)]
#[case::root_as_the_cost(right() + "So that makes 65.", CLOSING)]
#[case::a_slip_s_own_root_as_the_cost(slip() + "So that makes 66.", CLOSING)]
#[case::root_below_the_cost(right() + "Total: 157\nCost: 65", CLOSING)]
#[case::the_totals_added_up(right() + "4 + 9 + 18 + 30 + 51 + 92 + 157 = 361", CLOSING)]
#[case::root_beside_a_count(right() + "These 8 symbols cost 65.", CLOSING)]
#[case::root_as_a_sum(right() + "Cost = 41 + 24 = 65", CLOSING)]
#[case::root_alone(right() + "$\\boxed{65}$", CLOSING)]
#[case::root_taken_off(right() + "Cost = 157 - 65 = 92", CLOSING)]
#[case::fixed_length_as_the_cost(right() + "Answer: 195", CLOSING)]
#[case::another_cost_beside_an_average(right() + "It takes 160 bits, or 2.46 each.", CLOSING)]
#[case::another_cost_beside_the_right_one(right() + "The table gives 157, but my answer is 153 bits.", CLOSING)]
#[case::earlier_total_as_the_cost(right() + "So the whole message takes 92 bits.", CLOSING)]
#[case::another_question_with_like_weights(with("= 30", "= 31") + &right().replace("24", "25").replace("65", "66").replace("157", "158"), "may be an example")]
#[case::root_added_again(right() + "occurrences = [65]   Running total = 222", CLOSING)]
#[case::cost_as_a_last_list_of_its_own(sums_and_totals() + "Final list: [157]", "may be the last list")]
#[case::cost_as_a_last_set(sums_and_totals() + "Final list: {157}", "may be the last list")]
#[case::cost_as_one_more_row(right() + "occurrences = [157]   Running total = 157", "may be the last list")]
#[case::footnote(with("= 30", "= 30*") + "* I make it 31", CLOSING)]
#[case::raised_footnote(with("12 24]", "12¹ 24]") + "¹ 13", CLOSING)]
#[case::correction_after_a_caret(with("= 157", "= 175") + "^157", DUE)]
#[case::right_value_taken_back(right() + "The fourth total should be 31.", CLOSING)]
#[case::row_given_a_new_value(right() + "Row 4 is really 31.", CLOSING)]
#[case::total_given_a_new_value(right() + "Make the 30 a 31.", CLOSING)]
#[case::sum_given_a_new_value(right() + "12 -> 13", CLOSING)]
#[case::other_work(example() + "Mine make 4.\nThen 9.\nThen 12.", OWN_WORK)]
#[case::other_work_in_words(example() + "Zwei und zwei ergibt vier.\nZwei und drei ergibt fünf.", OWN_WORK)]
#[case::inferred_to_be_hidden_beside_an_example(format!("{}<span style='color:white'>{}</span>", example(), right()), OWN_WORK)]
#[case::above_a_latex_document(right() + &latex_document(&example()), OWN_WORK)]
#[case::below_a_latex_document(latex_document(&example()) + &right(), OWN_WORK)]
#[case::in_a_second_latex_document(latex_document(&example()) + &latex_document(&right()), OWN_WORK)]
#[case::correction_below_a_latex_document(latex_document(&with("= 30", "= 31")) + "That is 30.", DUE)]
#[case::the_first_row_s_sum(with("   Running total = 0", " = 65").replace("Running total =", "="), "may be a count")]
#[case::a_step_done_twice(
    with(
        "occurrences = [9 20 12 24]",
        "occurrences = [29 7 5 24]   Running total = 47\noccurrences = [9 20 12 24]"
    ),
    "another try"
)]
#[case::sums_under_a_slip(with("12 24]", "12 42]") + SUMS + CLOSING_SUM, "the table above it gives otherwise")]
#[case::older_mail_with_no_header(format!("{}\nOn Monday, s01 wrote:\n\n{}", slip(), right()), "quoted table")]
#[case::older_mail(format!("{}\nFrom: s01\nSent: Monday\n\n{}", slip(), right()), "quoted table")]
fn a_mark_in_doubt_goes_to_a_person(#[case] text: String, #[case] words: &str) {
    let report = check(WEIGHTS, &text);
    let reason = report
        .reason()
        .unwrap_or_else(|| panic!("{:?} for\n{text}", report.score()));
    assert!(reason.contains(words), "{reason}");
}

#[rstest]
#[case::a_weight_is_simply_dropped(text_of("marks/dropped-weight.txt"), 13)]
#[case::working_echoes_its_step(with("= 30", "= 18 + 12 = 30"), 14)]
#[case::working_before_each_total(with_working(), 14)]
#[case::a_list_is_written_twice(with("12 24]", "12 24] sorted [9 12 20 24]"), 14)]
#[case::a_total_is_simply_blank(with("= 30", "="), 13)]
#[case::a_wrong_total_on_its_own_line(totals_on_their_own_lines().replace("157", "156"), 13)]
#[case::each_row_opens_with_its_own_word(in_sentences(&slip()), 13)]
#[case::only_sums(SUMS.to_owned(), 8)]
#[case::a_remark_on_a_slip(slip() + "This took 45 minutes.", 13)]
#[case::a_sentence_after_a_carried_slip(slip() + "I hope that this is enough working, since my printer is broken.", 13)]
#[case::the_totals_and_then_the_cost(slip() + "So the last total is the cost.\nIt is 161.", 13)]
#[case::a_comparison(right() + "It takes 157 bits instead of 520.", 14)]
#[case::a_number_in_the_heading_of_the_totals(
    totals_in_a_block("Running totals (homework 12)"),
    14
)]
#[case::the_cost_in_the_heading_of_the_totals(totals_in_a_block("Total cost: 157"), 14)]
#[case::the_cost_above_a_first_row_with_no_total(format!("Final total = 157\n{}", with("   Running total = 0", "")), 14)]
#[case::a_zero_added_to_the_first_row(with("[2 5", "[0 2 5"), 13)]
#[case::a_sum_of_words_before_each_total(right().replace("Running total", "old + new"), 14)]
#[case::the_cost_again(right() + "So that makes 157.", 14)]
#[case::the_last_total_worked_out_again(right() + "Answer: 92 + 65 = 157", 14)]
#[case::a_fixed_length_code_for_a_slip_s_own_root(slip() + "161 beats 198.", 13)]
#[case::the_root_and_then_the_cost(right() + "Root: 65\nCost: 157", 14)]
#[case::a_fixed_length_code(right() + "157 beats 195.", 14)]
#[case::the_saving_on_a_fixed_length_code(right() + "That is 363 bits less than 520.", 14)]
#[case::the_first_row_printed_above(format!("Occurrences {WEIGHTS}\n[{WEIGHTS}] total = 0\n\n{}", right()), 14)]
#[case::a_tree_below(right() + "    65\n   /  \\\n  24  41\n     /  \\\n    20  21", 14)]
#[case::a_tree_in_brackets(right() + "[65]\n[24] [41]\n[20] [21]\nAs in [1].", 14)]
#[case::a_footnote_with_no_number(with("= 30", "= 30*") + "* checked twice", 14)]
#[case::a_bullet_below(right() + "* This took 45 minutes.", 14)]
#[case::should_with_no_number(right() + "That should be all.", 14)]
#[case::a_code_table(right() + "24 10\n20 11\n7 010\n2 x 5 = 10", 14)]
#[case::a_try_struck_over_several_lines(format!("{}\n~~{}~~", right(), slip().trim()), 14)]
#[case::a_signature(right() + "s83", 14)]
#[case::the_points_of_the_question(format!("Question 1 (12 points)\n{}", slip()), 13)]
#[case::working_on_one_sound_row(with("= 30", "= 30 (I merged 5 and 7)"), 14)]
#[case::the_sums_stop_early(sums_and_totals().lines().take(3).collect::<Vec<_>>().join("\n"), 6)]
#[case::the_totals_stop_early(right().lines().enumerate().map(|(step, line)| if step > 2 { line.trim_end_matches(char::is_numeric) } else { line }.to_owned() + "\n").collect(), 9)]
#[case::a_tree_below_sums(sums_and_totals() + "65\n24 41\n20 21\n9 12\n4 5 5 7\n2 2 2 3", 14)]
#[case::the_sheet_says_otherwise(slip() + "The sheet says it should be 157 but I cannot find where I went wrong.", 13)]
#[case::comments_and_a_preamble(latex_document(&with("= 30", "= 31")), 13)]
#[case::a_note_below_a_latex_document(latex_document(&example()) + "Compiled 2 times.", 0)]
#[case::a_time_and_a_date(right() + "Sent at 11:59 on 29/11/2026", 14)]
#[case::a_remark_on_a_row(right() + "In step 4 the 5 was a tie.\nPage 1 of 6", 14)]
fn ordinary_work_passes(#[case] text: String, #[case] score: u8) {
    let report = check(WEIGHTS, text);
    assert_eq!(
        (report.reason(), report.score()),
        (None, Some(score.into()))
    );
}

#[rstest]
#[case::first_row_lacks_a_weight(
    "4 4 4 4 7",
    "Start: [4, 4, 4, 7]\n4 + 4 = 8 -> [4, 4, 7, 8] total 8\n4 + 4 = 8 -> [7, 8, 8] total 16\n7 + 8 = 15 -> [8, 15] total 31\n8 + 15 = 23 -> [23] total 54",
    7.0
)]
#[case::row_s_number_beside_a_blank_total(
    "3 6 2 5",
    "0 T=0 [3 6 2 5]\n1 T= [5 6 5] added 5\n2 T=15 [10 6] added 10\n3 T=31 [16] added 16",
    6.0
)]
#[case::operand_beside_a_blank_total(
    "3 6 2 5",
    "[3 6 2 5] T=0\n[5 6 5] T=  3 & 2 -> 5\n[10 6] T=15  5 & 5 -> 10\n[16] T=31  6 & 10 -> 16",
    6.0
)]
#[case::wrong_first_total_before_its_list(
    "20 36 4 3",
    "Step 0: 37 bits Q = {3,4,20,36}\nStep 1: 3 & 4 -> 7; 7 bits Q = {7,20,36}\nStep 2: 7 & 20 -> 27; 34 bits Q = {27,36}\nStep 3: 27 & 36 -> 63; 97 bits Q = {63}",
    5.0
)]
#[case::wrong_first_total_above_its_list(
    "20 36 4 3",
    "0. total 37\n[3,4,20,36]\n1. 7\ntotal 7\n[7,20,36]\n2. 27\ntotal 34\n[27,36]\n3. 63\ntotal 97\n[63]",
    5.0
)]
fn a_slip_at_the_top_is_scored_rightly_or_referred(
    #[case] weights: &str,
    #[case] text: &str,
    #[case] right: f64,
) {
    let score = check(weights, text).score();
    assert!(score.is_none_or(|score| score == right), "{score:?}");
}

#[rstest]
#[case::each_is_the_list_s_sum(
    "6 7 7 6",
    "6 7 7 6  RT: 0\n12 7 7  6+6=12  RT: 26\n12 14  7+7=14  RT: 26\n26  12+14=26  RT: 26"
)]
#[case::each_lags_a_row(
    "4 7 10 15",
    "0 | [4 7 10 15]\n0 | [10 11 15]\n11 | [15 21]\n32 | [36]"
)]
#[case::each_is_the_list_s_sum_on_a_line_of_its_own(
    "4 9 15 16",
    "Start: 4, 9, 15, 16\n4 + 9 = 13\nweights: 13, 15, 16\ntotal: 44\n13 + 15 = 28\nweights: 16, 28\ntotal: 44\n16 + 28 = 44\nweights: 44\ntotal: 44"
)]
#[case::the_table_stops_early(
    "4 5 5 6",
    "[4 5 5 6] sorted: [4 5 5 6] total 0\n[9 5 6] sorted: [5 6 9] total 9\n[9 11] sorted: [9 11] total 20"
)]
fn totals_are_not_given_to_other_rows(#[case] weights: &str, #[case] text: &str) {
    let report = check(weights, text);
    let is_referred = |reason: &str| reason.contains("either of two rows");
    assert!(report.reason().is_some_and(is_referred), "{report:?}");
}

#[rstest]
#[case::zero_taken_for_a_step_s_number(
    "3 0 6 5 0",
    "3 0 6 5 0  0\n0+0=0  3 0 6 5  0\n0+3=3  3 6 5  3\n3+5=8  8 6  11\n6+8=14  14  25",
    "a weight of 0"
)]
#[case::zero_in_a_miscopied_first_row(
    "0 6 5 3",
    "0, 6, 35, 3 (total 0)\n3, 6, 5 (total 3)\n8, 6 (total 11)\n14 (total 25)",
    "with a weight changed"
)]
#[case::stops_at_a_wrong_list("1 5 12", "0 [1, 5, 12] 0\n1 [6] 6", "also leaves out a step")]
#[case::a_blank_total_taken_for_a_blank_row(
    "5 9 14 10 15",
    "[5 9 14 10 15]\ntotal 0\n[14 14 10 15]\ntotal 14\n[14 24 15]\ntotal ___\n[29]\ntotal 67",
    "also leaves out a step"
)]
#[case::a_merge_beside_a_blank_list(
    "5 9 12 13 16",
    "[5 9 12 13 16] 0\n5 + 9 = 14 [12 13 14 16] 14\n12 + 13 = 25 [...] 39\n14 + 16 = 30 [25 30] 69\n25 + 30 = 55 [55] 124",
    STRAY
)]
#[case::a_merge_of_small_weights_for_a_row(
    "5 2 1 1 2",
    "[5 2 1 1 2] 0\n1 + 1 = 2\n2 + 2 = 4 -> [2 4 5] 6\n2 + 4 = 6 -> [5 6] 12\n5 + 6 = 11 -> [11] 23",
    DUE
)]
#[case::one_number_as_two_totals(
    "1 4 2 5 5 6",
    "[1 2 4 5 5 6]\n1 + 2 = 3, total = 3\n[3 4 5 5 6]\n3 + 4 = 7, total = 10\n[5 5 6 7]\nlist [7 10 6] total 20\nlist [10 13] total 33\nlist [23] total 33",
    STRAY
)]
#[case::a_typo_among_three_weights(
    "4 7 12",
    "[4 7 21] 0\n[11 12] 11\n[23] 34",
    "may be the first row"
)]
#[case::each_step_s_cost_taken_for_its_total(
    "4 5 6 7",
    "[4 5 6 7] cost 0\n[6 7 9] cost 9\n[9 13] cost 13\n[22] cost 22\nTotal: 9 + 13 + 22 = 66",
    CLOSING
)]
#[case::the_sum_beside_an_empty_last_list(
    "4 5 15 18",
    "4 5 15 18 | - | 0\n9 15 18 | 9 | 9\n18 24 | 24 | 33\n | 42 | 75",
    DUE
)]
#[case::a_closing_sum_beside_a_column_of_totals(
    "4 5 6 7",
    "List | Running total\n--- | ---\n[4 5 6 7] |\n[6 7 9] | 9\n[9 13] | 13\n[22] | 22\n9 + 13 + 22 = 44",
    DUE
)]
#[case::a_total_taken_for_the_last_list("2 5 9", "2,5,9: 16\n7,9: 23\n16: 39", "may be a count")]
#[case::page_number_as_the_last_list(
    "0.25 0.18 0.17 0.4",
    "0.25 0.18 0.17 0.4 (0)\n0.25 0.35 0.4 (0.35)\n\n1",
    REMARK
)]
#[case::next_question_s_number_as_the_cost(
    "0.15 0.25 0.3 0.3",
    "[0.15 0.25 0.3 0.3] total = 0\n[0.4 0.3 0.3] total = 0.4\n[__ __] total = __\n[__] total = __\n\n2.",
    REMARK
)]
#[case::bare_lists_that_do_not_add_up(
    "1 3 27 20 7",
    "n=6: 1 3 27 20 7 3 ; 0\nn=5: 4 27 20 7 3 ; 4\nn=4: 7 27 20 7 ; 11\nn=3: 14 27 20 ; 25\nn=2: 34 27 ; 59\nn=1: 61 ; 120",
    "wrong length or sum"
)]
#[case::cost_among_other_totals(
    "24 22 17 13",
    "[24, 22, 17, 13]\n[24, 22, 30]\n[46, 30]\n[76]\n\nRunning totals: 0, 76, 76, 76",
    "worded like no other row"
)]
#[case::decimal_commas_taken_for_other_weights(
    "0.04 0.04 0.34 0.54 0.04",
    "T=0 {0,04,0,04,0,04,0,34,0,54}\nT=0,08 {0,04,0,08,0,34,0,54}\nT=0,2 {0,12,0,34,0,54}",
    "could not be read"
)]
fn numbers_that_fit_by_chance_go_to_a_person(
    #[case] weights: &str,
    #[case] text: &str,
    #[case] words: &str,
) {
    let report = check(weights, text);
    assert!(
        report.reason().is_some_and(|it| it.contains(words)),
        "{report:?}"
    );
}

#[rstest]
#[case::the_cost(2975, "Cost = 2,975", Some(8))]
#[case::beside_the_plain_size(2975, "It takes 2,975 bits and not 11,520.", Some(8))]
#[case::the_weights_again(2975, "Weights: 95,120,275,340,610", Some(8))]
#[case::a_slip_said_again(2965, "Cost = 2,965", Some(7))]
#[case::another_cost(2975, "So the cost is 2,995 bits.", None)]
#[case::the_root(2975, "So the cost is 1,440 bits.", None)]
#[case::a_correction(2965, "So the cost is 2,975 bits.", None)]
fn a_remark_may_have_commas_in_thousands_that_the_table_lacks(
    #[values(" ", ",")] separator: &str,
    #[case] last_total: u32,
    #[case] remark: &str,
    #[case] score: Option<u8>,
) {
    let rows =
        "[120_340_95_610_275] 0\n[215_275_340_610] 215\n[340_490_610] 705\n[610_830] 1535\n[1440]";
    let text = format!("{} {last_total}\n\n{remark}", rows.replace('_', separator));
    let report = check("120 340 95 610 275", text);
    assert_eq!(report.score(), score.map(f64::from), "{report:?}");
}

#[test]
fn the_right_cost_under_a_slip_is_not_taken_for_a_fixed_length_code_s() {
    let text = "[4 5 6 7] 0\n[6 7 9] 9\n[9 13] 22\n[22] 43\n\nAnswer: 44";
    assert_eq!(check("4 5 6 7", text).score(), None);
    let in_the_last_list = text.replace("[22] 43", "[21] 43");
    assert_eq!(check("4 5 6 7", in_the_last_list).score(), None);
}

#[rstest]
#[case::with_a_miscopied_weight("[10 20 39 40] 0\n[30 39 40] 30\n[69 40] 99\n[109] 208".to_owned())]
#[case::beside_an_example(
    "[10 20 30 40] 0\n[30 30 40] 30\n[60 40] 90\n[100] 190\n\n".to_owned()
        + "[1 1 3 7] 0\n[2 3 7] 2\n[5 7] 7\n[12] 19"
)]
fn work_without_the_percent_signs_is_no_zero(#[case] text: String) {
    let report = check("10% 20% 30% 40%", text);
    let is_referred = |reason: &str| reason.contains("scaled or rounded");
    assert!(report.reason().is_some_and(is_referred), "{report:?}");
}

#[rstest]
#[case::untouched_sheet_with_a_zero("3 1 1 0", "[3 1 1 0] 0\n[ ] __\n[ ] __\n[ ] __", 0)]
#[case::slip_beside_a_zero("3 1 1 0", "[3 1 1 0] 0\n[3 1 1] 2\n[3 2] 4\n[5] 9", 5)]
#[case::three_weights_and_a_wrong_start("2 5 9", "[2,5,9] 16\n[7,9] 23\n[16] 39", 3)]
#[case::working_and_totals_in_two_columns(
    "2 5 20 7",
    "[2 5 20 7] | | 0\n[7 20 7] | 0+7=7 | 7\n[14 20] | 7+14=21 | 21\n[34] | 21+34=55 | 55",
    6
)]
#[case::each_list_before_and_after_its_pair(
    "7 14 25 29",
    "| 7 14 25 29 | 7, 14 | 21 25 29 | 21 |\n| 21 25 29 | 21, 25 | 29 46 | 67 |\n| 29 46 | 29, 46 | 75 | 142 |",
    6
)]
#[case::steps_numbered_with_endings(
    "2 5 20 7",
    "0th 2 5 20 7 | 0\n1st 7 20 7 | 7\n2nd 14 20 | 21\n3rd 34 | 55",
    6
)]
#[case::closing_sum_in_words("2 5 20 7", "2+5=7\n7+7=14\n14+20=34\nAdding 7 + 14 + 34 gives 55", 6)]
#[case::names_with_digits(
    "2 5 20 7",
    "s1:2 s2:5 s3:20 s4:7 total 0\ns12:7 s3:20 s4:7 total 7\ns124:14 s3:20 total 21\ns1234:34 total 55",
    6
)]
#[case::decimal_commas(
    "0.28 0.21 0.05 0.02",
    "T=0 | 0,28; 0,21; 0,05; 0,02\nT=0,07 | 0,28; 0,21; 0,07\nT=0,28 | 0,28; 0,28\nT=0,56 | 0,56",
    4
)]
#[case::sums_with_commas_in_thousands(
    "5000 9000 12000 13000",
    "5,000 + 9,000 = 14,000\n12,000 + 13,000 = 25,000\n14,000 + 25,000 = 39,000\n\n14,000 + 25,000 + 39,000 = 78,000",
    6
)]
#[case::steps_numbered_beside_probabilities(
    "0.4 0.3 0.2 0.1",
    "step,list\n0,0.4 0.3 0.2 0.1\n1,0.4 0.3 0.3\n2,0.4 0.6\n3,1",
    3
)]
#[case::first_total_on_the_next_line(
    "5 8 6 3",
    "I start with 5, 8, 6, 3 and a total of 0. Merging 3 and 5 leaves 8, 6, 8, so the total is\n\
     8. Merging 6 and 8 leaves 14, 8, so the total is 22. Merging 8 and 14 leaves 22, so the\ntotal is 44.",
    6
)]
fn work_on_other_weights_passes(#[case] weights: &str, #[case] text: &str, #[case] score: u8) {
    assert_eq!(check(weights, text).score(), Some(score.into()));
}

#[rstest]
#[case::a_weight_was_passed_over(
    "Row 1 21 21 11 30 7 11  RT: 0\nRow 2 21 21 18 30 11  7+11=18  RT: 18\nRow 3 21 21 29 30  11+18=29  RT: 47\nRow 4 42 29 30  21+21=42  RT: 89",
    None
)]
#[case::brackets_hold_only_the_row_s_number(
    "[1] 21 21 11 30 7 11  RT: 0\n[2] 21 21 18 30 11  7+11=18  RT: 18\n[3] 21 21 29 30  11+18=29  RT: 47\n[4] 42 29 30  21+21=42  RT: 89",
    None
)]
#[case::brackets_show_the_weights("[1 2 4 9 20] 0\n[3 4 9] 3\n[7 9] 10\n[16] 26", Some(7.0))]
fn with_no_problem_a_bare_first_row_must_fit_the_next(
    #[case] text: &str,
    #[case] score: Option<f64>,
) {
    let report = huffcost::check("answers", text.as_bytes(), None).unwrap();
    assert_eq!(report.score(), score, "{report:?}");
    assert!(
        report
            .reason()
            .is_none_or(|it| it.contains("Give the weights too")),
        "{report:?}"
    );
}

#[test]
fn a_list_s_first_weight_is_not_also_its_total() {
    let text = "0 Q = {4 8 9 3} total 0\n1 3+4 Q = {7 8 9} total\n2 7+8 Q = {15 9} total 22\n3 9+15 Q = {24} total 46";
    assert_eq!(check("4 8 9 3", text).score(), Some(5.0));
}

#[rstest]
#[case::with_a_dot(
    "310 120 200 150",
    "120 + 150 = 270\n200 + 270 = 470\n310 + 470 = 780\n1.520"
)]
#[case::above_the_table("3 1 5 2", "Total: 22\n[3 1 5 2] 0\n[3 3 5] 3\n[8 3] 11\n[11]")]
fn a_cost_that_was_not_read_is_no_blank(#[case] weights: &str, #[case] text: &str) {
    let report = check(weights, text);
    assert!(report.reason().unwrap().contains(DUE), "{report:?}");
}

#[test]
fn a_quote_keeps_its_commas_and_whole_words() {
    let long = "this remark is a long one, and it goes on for quite a while before it says 33";
    let report = check(WEIGHTS, with("= 30", &format!("= 30, {long}")));
    let reason = report.reason().unwrap();
    assert!(reason.contains("\"…long one, and it goes"), "{reason}");
}

#[test]
fn a_line_too_long_to_audit_goes_to_a_person() {
    let report = check(
        WEIGHTS,
        with("= 30", &format!("= 30 {}", "so ".repeat(30_000))),
    );
    assert!(report.reason().unwrap().contains("limit of 64 KiB"));
}
