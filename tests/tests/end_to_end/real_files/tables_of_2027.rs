//! CSV and TSV under edition 2027, and the warnings that every edition gives of tables.

use super::*;

#[test]
fn each_ordinary_form_is_clean() {
    for (name, table) in [
        ("guest.csv", TABLE),
        ("Guest - Sheet1.csv", TABLE),
        ("guest.tsv", "name\tdebt\tsober\nold bo\t1.25\tTRUE\nrené\t3\tFALSE\n"),
        ("guest.csv", "name\tdebt\tsober\nold bo\t1.25\tTRUE\nrené\t3\tFALSE"),
        ("guest.csv", "\"name\";\"debt\";\"sober\"\r\n\"old bo\";1,25;true\r\n\r\n;;\r\nrené;3;false\r\n"),
        ("guest.csv", "name,debt,sober\nold bo,1.25,true,\nrené,3,false,\n"),
        (
            "guest.csv",
            "// id,name,debt,// why,sober\n1,old bo,1.25,\"a \"\"loan\"\",\nhe says\",true\n2,rené,3,5\" nail,false",
        ),
    ] {
        with_table_of_2027(name, table).is_clean();
    }
}

#[test]
fn what_rfc_4180_forbids_is_refused() {
    let refused = |table: &str| with_table_of_2027("guest.csv", table);
    refused("name,debt,sober\n\"old\" bo,1.25,true").is_refused("not closed at the end of its cell", "double it");
    refused("name,debt,sober\nbo,1,true\n\"rené,3,false").is_refused("guest.csv:3:1", "double it");
    refused("name,debt,sober\nbo,1,true,\nrené,3,false").is_refused("this row has 4 cells", "quotes");
    refused("name,debt,sober,Rich?\nbo,1,true,perhaps").is_refused("neither yes nor no", "`yes`");
}

#[test]
fn every_edition_warns_of_totals_and_of_tables_that_it_skips() {
    for totals in ["Total,3", ",3"] {
        let folder = project(SCRIPT, TABLE);
        write(folder.path(), "price.csv", format!("thing,price\nale,1\npie,2\n{totals}"));
        load(folder).warns("looks like totals", "delete it");
    }
    for (name, mend) in [("prices.xlsx", "2027"), ("prices.TSV", "2027"), ("prices.xls", "export it")] {
        let folder = project(SCRIPT, TABLE);
        write(folder.path(), name, "");
        load(folder).warns("was skipped", mend);
    }
}
