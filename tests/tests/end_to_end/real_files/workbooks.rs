//! `.xlsx` and `.ods` files, which are written out here part by part.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;

fn archive(parts: &[(String, String)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        writer.start_file(name, SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Style 1 is a date, 2 a date with a time, and 3 a time.
fn xlsx(sheets: &[(&str, &str)], strings: &str) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let each = |part: &dyn Fn(usize, &str) -> String| {
        String::from_iter(sheets.iter().enumerate().map(|(number, (name, _))| part(number, name)))
    };
    let links =
        each(&|n, _| format!(r#"<Relationship Id="r{n}" Type="{KINDS}/worksheet" Target="worksheets/s{n}.xml"/>"#));
    let names = each(&|n, name| format!(r#"<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>"#));
    let formats = r#"<xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="22"/><xf numFmtId="21"/>"#;
    let mut parts = vec![
        (
            "_rels/.rels".to_owned(),
            format!(
                r#"<Relationships><Relationship Id="r" Type="{KINDS}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
            ),
        ),
        ("xl/_rels/workbook.xml.rels".to_owned(), format!("<Relationships>{links}</Relationships>")),
        ("xl/workbook.xml".to_owned(), format!(r#"<workbook xmlns:r="{KINDS}"><sheets>{names}</sheets></workbook>"#)),
        ("xl/styles.xml".to_owned(), format!("<styleSheet><cellXfs>{formats}</cellXfs></styleSheet>")),
        ("xl/sharedStrings.xml".to_owned(), strings.to_owned()),
    ];
    let sheet = |(n, (_, rows)): (usize, &(&str, &str))| {
        (format!("xl/worksheets/s{n}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"))
    };
    parts.extend(sheets.iter().enumerate().map(sheet));
    archive(&parts)
}

fn book(sheets: &[(&str, &str)]) -> Vec<u8> {
    xlsx(sheets, "<sst></sst>")
}

fn words(cells: &[&str]) -> String {
    cells.iter().map(|text| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#)).collect()
}

fn guests() -> String {
    let [header, bo, rene] = [&["name", "debt", "sober"][..], &["old bo"], &["rené"]].map(words);
    format!(
        r#"<row r="2">{header}</row><row>{bo}<c><f>5/4</f><v>1.2500000000000002</v></c><c t="b"><v>1</v></c></row>
        <row>{rene}<c><v>3</v></c><c t="b"><v>0</v></c></row>"#
    )
}

fn ods(rows: &str) -> Vec<u8> {
    let table =
        format!(r#"<office:spreadsheet><table:table table:name="Sheet1">{rows}</table:table></office:spreadsheet>"#);
    archive(&[
        ("mimetype".to_owned(), "application/vnd.oasis.opendocument.spreadsheet".to_owned()),
        ("META-INF/manifest.xml".to_owned(), "<manifest:manifest/>".to_owned()),
        ("content.xml".to_owned(), format!("<office:document-content>{table}</office:document-content>")),
    ])
}

fn ods_word(text: &str) -> String {
    format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
}

#[test]
fn one_sheet_is_named_by_its_file_and_several_by_themselves() {
    with_table_of_2027("guest.xlsx", book(&[("Sheet1", &guests()), ("Sheet2", "")])).is_clean();
    let mottoes = format!("<row>{}</row>", words(&["text"]));
    with_table_of_2027("inn.xlsx", book(&[("motto", &mottoes), ("Guest", &guests())])).is_clean();
}

#[test]
fn a_second_sheet_beside_an_unnamed_one_draws_a_warning() {
    let notes = format!("<row>{}</row>", words(&["read me"]));
    with_table_of_2027("guest.xlsx", book(&[("Sheet1", &guests()), ("Notes", &notes)]))
        .says("several sheets", "name the sheet");
}

#[test]
fn an_ods_file_is_read_past_its_padding() {
    let value = |kind: &str, attribute: &str, value: &str| {
        format!(r#"<table:table-cell office:value-type="{kind}" office:{attribute}="{value}"/>"#)
    };
    let guest = |name: &str, debt: &str, sober: &str| {
        ods_word(name) + &value("float", "value", debt) + &value("boolean", "boolean-value", sober)
    };
    let padding = r#"<table:table-cell table:number-columns-repeated="16000"/>"#;
    let rows = [
        ["name", "debt", "sober"].map(ods_word).concat(),
        guest("old bo", "1.25", "true"),
        guest("rené", "3", "false"),
    ];
    let rows = rows.map(|cells| format!("<table:table-row>{cells}{padding}</table:table-row>")).concat();
    let rest = format!(r#"<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>"#);
    with_table_of_2027("guest.ods", ods(&(rows + &rest))).is_clean();
}

#[test]
fn dates_take_their_iso_form() {
    let cells = [(1, "45352"), (2, "45352.75"), (3, "0.5")]
        .map(|(style, day)| format!(r#"<row><c s="{style}"><v>{day}</v></c></row>"#));
    let folder = empty_folder();
    write(folder.path(), "day.xlsx", book(&[("Sheet1", &format!("<row>{}</row>{}", words(&["day"]), cells.concat()))]));
    write(folder.path(), "main.step", "predicate Day ?d.\nGo: [ForEach [Day ?d] [Write ?d]]");
    let outcome = Outcome::of(Builder::new(folder.path()).edition(stepgen::Edition::E2027));
    assert_eq!(outcome.text.as_deref(), Some("2024-03-01 2024-03-01T18:00:00 12:00:00"), "{}", outcome.messages);
}

#[test]
fn a_mistake_names_its_sheet_and_row() {
    let flags = format!(r#"<row>{}</row><row r="7">{}</row>"#, words(&["name", "Rich?"]), words(&["bo", "very"]));
    with_table_of_2027("inn.xlsx", book(&[("Guest", &guests()), ("Purse", &flags)]))
        .is_refused("inn.xlsx[Purse]:7:", "`yes`");
}

#[test]
fn what_is_no_sound_workbook_is_refused_with_its_cause() {
    let whole = book(&[("Sheet1", &guests())]);
    for (bytes, cause, mend) in [
        (TABLE.into(), "not a workbook", ".csv"),
        (b"\xd0\xcf\x11\xe0 locked".to_vec(), "password", "no password"),
        (whole[..whole.len() / 2].to_vec(), "damaged", "save it again"),
        (book(&[("Sheet1", "")]), "no cells", "heading"),
        (
            book(&[("Sheet1", r#"<row r="3"><c><f>1+1</f></c></row>"#)]),
            "row 3 of `Sheet1` has no stored value",
            "save it",
        ),
    ] {
        with_table_of_2027("guest.xlsx", bytes).is_refused(cause, mend);
    }
}

#[test]
fn a_small_file_cannot_unpack_to_much() {
    let corners = r#"<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    let long_string = format!("<sst><si><t>{}</t></si></sst>", "a".repeat(1 << 20));
    let repeated = |rows: u32, columns: u32, text: &str| {
        let cell = ods_word(text).replacen(' ', &format!(r#" table:number-columns-repeated="{columns}" "#), 1);
        ods(&format!(r#"<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>"#))
    };
    for bytes in [
        book(&[("Sheet1", corners)]),
        xlsx(&[("Sheet1", "")], r#"<sst uniqueCount="999999999999"></sst>"#),
        xlsx(&[("Sheet1", &r#"<row><c t="s"><v>0</v></c></row>"#.repeat(300))], &long_string),
        repeated(90_000, 1000, "a"),
        repeated(1000, 1000, &"a".repeat(1000)),
        repeated(1, 1, r#"<text:s text:c="2000000000"/>"#),
    ] {
        with_table_of_2027("guest.xlsx", bytes).is_refused("unpacks to more than", "split");
    }
}
