use super::analyse;

/// With accents that are not composed, a letter outside the basic plane, and a byte-order mark in the middle.
const TEXT: &str = "# cafe\u{301} \u{1f989}\n\n[main] Go: \u{feff}e\u{301}te\u{301} [Cre\u{300}me] [Nobody]\n";

type Encode = fn(&str) -> Vec<u8>;

const ENCODINGS: [Encode; 4] = [
    |text| text.into(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    |text| text.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
];

/// Each undefined name must be found at its own bytes, from either side.
#[track_caller]
fn maps_back(text: &str, encode: Encode, names: &[&str]) {
    let analysis = analyse(&[("a.step", encode(text))]);
    let errors = analysis.compilation().messages().filter(|message| message.is_error());
    let found: Vec<_> = errors.map(|message| message.subject().unwrap().bytes).collect();
    let bytes_of = |name: &&str| {
        let start = encode(&text[..text.find(name).unwrap()]).len();
        start..start + encode(name).len()
    };
    assert_eq!(found, names.iter().map(bytes_of).collect::<Vec<_>>(), "{text:?}");
    for bytes in found {
        for byte in bytes.start..=bytes.end {
            assert_eq!(analysis.occurrence_at("p/a.step", byte).unwrap().place().bytes, bytes);
        }
        assert!(analysis.occurrence_at("p/a.step", bytes.start - 1).is_none());
    }
}

#[test]
fn places_map_back_through_every_encoding_and_line_end() {
    for encode in ENCODINGS {
        for mark in ["", "\u{feff}"] {
            for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
                maps_back(&format!("{mark}{}", TEXT.replace('\n', line_end)), encode, &["Cre\u{300}me", "Nobody"]);
            }
        }
    }
}

#[test]
fn places_map_back_through_a_legacy_code_page() {
    let latin = |text: &str| text.chars().map(|letter| letter as u8).collect();
    maps_back("# café\r\n[main] Go: été [Crème]\r\n", latin, &["Crème"]);
}

#[test]
fn damage_is_found_at_its_bytes() {
    let analysis = analyse(&[("a.step", b"\xc3\xa9\r\nGo: \xe9t\xe9".as_slice())]);
    let place = analysis.compilation().messages().next().unwrap().subject().unwrap();
    assert_eq!((place.line, place.column, place.bytes), (2, 5, 8..9));
}

#[test]
fn code_in_a_quoted_cell_is_found_at_its_bytes() {
    let table = "\u{feff}who,[text]\r\nbo,\"\"\"Hi,\"\" [Nobody]\"\r\n";
    let analysis = analyse(&[("say.csv", table), ("a.step", "[main] Go: [Say bo]")]);
    let place = analysis.compilation().messages().next().unwrap().subject().unwrap();
    assert_eq!(&table[place.bytes], "Nobody");
}
