//! What spreadsheets do to a table.

use super::*;

#[test]
fn semicolons() {
    with_table(TABLE.replace(',', ";")).is_clean();
}

#[test]
fn tabs() {
    with_table(TABLE.replace(',', "\t")).is_clean();
}

#[test]
fn a_sep_line() {
    for separator in [",", ";", "|"] {
        with_table(format!("sep={separator}\r\n{}", TABLE.replace(',', separator))).is_clean();
    }
}

#[test]
fn decimal_commas_beside_semicolons() {
    with_table(TABLE.replace(',', ";").replace('.', ",")).is_clean();
}

#[test]
fn a_comma_that_may_be_decimal_or_thousands() {
    let table = TABLE.replace(',', ";").replace("1.25", "1,250");
    with_table(&table).is_refused("`1,250` could be 1250 or 1.25", "write `1,2500` for the fraction");
    with_table(table.replace(";3;", ";3,5;")).is_clean();
}

#[test]
fn a_number_in_an_accounting_format() {
    with_table(TABLE.replace(",3,", ",(3),")).warns("read as a string, not a number", "a plain number format");
}

#[test]
fn true_and_false_in_capitals() {
    with_table(TABLE.replace("true", "TRUE").replace("false", "FALSE")).is_clean();
}

#[test]
fn empty_rows() {
    with_table(format!("\n,,\n{}", TABLE.replace('\n', "\n\n,,\n \n"))).is_clean();
}

#[test]
fn trailing_empty_columns() {
    for padding in [",\n", ",,,,\n"] {
        with_table(TABLE.replace('\n', padding)).is_clean();
    }
}

#[test]
fn every_cell_quoted() {
    with_table(TABLE.lines().map(|row| format!("\"{}\"\n", row.replace(',', "\",\""))).collect::<String>()).is_clean();
}

#[test]
fn quoted_line_breaks() {
    for line_break in ["\n", "\r\n"] {
        with_table(TABLE.replace("old bo", &format!("\"old{line_break}bo\""))).is_clean();
    }
}

#[test]
fn a_title_above_the_header() {
    for title in ["Regulars\n", "Regulars,,\n,,\n", "# Exported on Monday\n# From the ledger\n"] {
        with_table(format!("{title}{TABLE}")).warns("this was skipped as a title", "delete the rows above the header");
    }
}

#[test]
fn a_title_above_one_column_cannot_be_told_from_its_header() {
    let folder = project(SCRIPT, TABLE);
    for (title, mend) in [("Our songs\n\n", "delete it if it is a title"), ("# Exported\n", "a table has no comments")]
    {
        write(folder.path(), "song.csv", format!("{title}name\nshanty\n"));
        load(&folder).warns("this was taken as the header", mend);
    }
}

#[test]
fn a_stray_tab_in_a_cell() {
    with_table(TABLE.replace("old bo", "old\tbo")).is_refused("this row has 4 cells", "a cell that contains a tab");
}

#[test]
fn an_empty_export() {
    with_table("").is_refused("this table is empty", "a heading for each column");
}
