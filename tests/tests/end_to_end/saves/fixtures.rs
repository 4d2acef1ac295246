//! Saves that were written when each version was new. They must load for ever, so never write them again.

use super::*;

const JSON: &str = include_str!("../../../fixtures/save-1.json");
const POSTCARD: &[u8] = include_bytes!("../../../fixtures/save-1.postcard");
/// What `Survey` says of the saved state.
const SURVEY: &str = include_str!("../../../fixtures/save-1.txt");

#[test]
fn version_1_still_loads() -> Checked {
    let save: Save = serde_json::from_str(JSON).expect("readable JSON");
    assert_eq!(postcard::from_bytes::<Save>(POSTCARD).expect("readable postcard"), save);
    for mut tale in engines() {
        assert!(tale.load(&save)?.is_empty());

        assert_eq!(tale.text(story::survey())?.lines().collect::<Vec<_>>(), SURVEY.lines().collect::<Vec<_>>());
    }
    Ok(())
}

#[test]
fn version_2_still_loads() -> Checked {
    let save: Save = serde_json::from_str(include_str!("../../../fixtures/save-2.json")).expect("readable JSON");
    let bytes = include_bytes!("../../../fixtures/save-2.postcard");
    assert_eq!(postcard::from_bytes::<Save>(bytes).expect("readable postcard"), save);
    for mut tale in engines() {
        assert!(tale.load(&save)?.is_empty());
        assert_eq!(binary(&tale), bytes);
        assert_eq!(tale.text(story::survey())?.lines().collect::<Vec<_>>(), SURVEY.lines().collect::<Vec<_>>());
    }
    Ok(())
}
