//! `BotL` with the game, with Step, and in saves.
#![deny(warnings, clippy::pedantic)]

use std::sync::mpsc;

use step_runtime::internal::ModuleInternals;
use step_runtime::{Call, ErrorKind, HostResult, Hosted, Module, Notice, Out, Quoted, Save};
use step_tests::engines::both_engines;
use step_tests::judge::AnyScript;
use stepgen::Builder;

mod skirmish {
    step_runtime::include_built!("skirmish");
}

mod ledger {
    step_runtime::include_built!("ledger");
}

mod council {
    step_runtime::include_built!("council");
}

use skirmish::{Body, Point, Unit};

/// Unit 1 is the one that thinks. Its enemies are 2, who is unarmed, 3, who is far off, and 4.
#[derive(Default)]
struct Field {
    deeds: Vec<String>,
}

impl skirmish::Host for Field {
    fn this(&self) -> HostResult<Unit> {
        Ok(Unit(1))
    }
    fn gameobject(&self) -> HostResult<Unit> {
        Ok(Unit(7))
    }
    fn captain(&self) -> HostResult<Unit> {
        Ok(Unit(9))
    }
    fn time(&self) -> HostResult<f32> {
        Ok(12.5)
    }
    fn map_width(&self) -> HostResult<i32> {
        Ok(100)
    }
    fn map_distance(&self, from: Unit, to: Unit) -> HostResult<f32> {
        Ok(f32::from(u8::try_from(to.0 - from.0)?))
    }
    fn unit_health(&self, unit: Unit) -> HostResult<i32> {
        Ok(i32::try_from(unit.0)? * 5)
    }
    fn unit_name(&self, unit: Unit) -> HostResult<Quoted> {
        Ok(Quoted(format!("orc {}", unit.0)))
    }
    fn unit_near(&self, _: Unit, other: Unit) -> HostResult<bool> {
        Ok(other != Unit(3))
    }
    fn unit_body(&self, unit: Unit) -> HostResult<Body> {
        Ok(Body(unit.0 * 10))
    }
    fn body_mass(&self, body: Body) -> HostResult<f32> {
        Ok(f32::from(u8::try_from(body.0)?))
    }
    fn new_point(&self, x: f32, y: f32) -> HostResult<Point> {
        Ok(Point(x.hypot(y).to_bits().into()))
    }
    fn point_length(&self, point: Point) -> HostResult<f32> {
        Ok(f32::from_bits(point.0.try_into()?))
    }
    fn armed(&self, unit: Unit) -> HostResult<bool> {
        Ok(unit != Unit(2))
    }
    fn rank(&self, unit: Unit) -> HostResult<String> {
        Ok(format!("rank{}", unit.0))
    }
    fn enemy(&self, _: Unit, _: Unit) -> HostResult<bool> {
        Err("not asked".into())
    }
    fn enemy_in_out(&self, _: Unit) -> HostResult<impl IntoIterator<Item = Unit>> {
        Ok([2, 3, 4].map(Unit))
    }
    fn enemy_out_in(&self, _: Unit) -> HostResult<impl IntoIterator<Item = Unit>> {
        Ok([])
    }
    fn enemy_out_out(&self) -> HostResult<impl IntoIterator<Item = (Unit, Unit)>> {
        Ok([])
    }

    fn unit_flee(&mut self, unit: Unit) -> HostResult<()> {
        self.deeds.push(format!("{} flees", unit.0));
        Ok(())
    }

    fn shout(&mut self, words: Quoted) -> HostResult<()> {
        self.deeds.push(words.0);
        Ok(())
    }
}

#[test]
fn reads_entities_fields_methods_components_and_constructors() {
    for mut mind in both_engines::<skirmish::Script>(&Builder::new("scripts/skirmish")) {
        let field = &mut Field::default();
        assert!(mind.holds(skirmish::hurt().with(&mut *field)).unwrap());
        assert!(!mind.holds(skirmish::late().with(&mut *field)).unwrap());
        assert_eq!(mind.all(skirmish::threat(Out).with(&mut *field)).ok(), Some(vec!["orc 4".to_owned()]));
        assert_eq!(mind.all(skirmish::leader(Out).with(&mut *field)).ok(), Some(vec!["rank9".to_owned()]));
        assert_eq!(mind.all(skirmish::load_of(Out).with(&mut *field)).ok(), Some(vec![70.0_f32]));
        assert_eq!(mind.all(skirmish::reach(Out).with(&mut *field)).ok(), Some(vec![5.0_f32]));
        assert_eq!(mind.all(skirmish::room(Out).with(&mut *field)).ok(), Some(vec![92.0_f32]));
    }
}

#[test]
fn effects_wait_for_the_query_to_succeed() {
    for mut mind in both_engines::<skirmish::Script>(&Builder::new("scripts/skirmish")) {
        let mut field = Field::default();
        assert!(!mind.holds(skirmish::panic(false).with(&mut field)).unwrap());
        assert!(field.deeds.is_empty());
        assert!(mind.holds(skirmish::panic(true).with(&mut field)).unwrap());
        assert_eq!(field.deeds, ["1 flees", "Run!"]);
    }
}

#[test]
fn step_backtracks_into_botl_whose_tables_keep_their_changes() {
    for mut council in both_engines::<council::Script>(&Builder::new("scripts/council")) {
        assert_eq!(council.text(council::speech("trade")).unwrap(), "Cleo rises.");
        assert_eq!(council.text(council::roll()).unwrap(), "Ada bram cleo");
        assert_eq!(council.all(council::quorum(Out)).ok(), Some(vec![2.0_f32]));
    }
}

fn shown<S: Hosted<()>>(module: &mut Module<S>) -> String {
    let (sender, written) = mpsc::channel();
    module.on_notice(move |notice| {
        if let Notice::Output(text) = notice {
            sender.send(text.to_owned()).unwrap();
        }
    });
    assert!(module.holds(Call::named("show/0", ())).unwrap());
    written.try_iter().collect()
}

fn through_json<S>(module: &Module<S>) -> Save {
    serde_json::from_str(&serde_json::to_string(module.state()).unwrap()).unwrap()
}

const AFTER_TRADE: &str = "1\n\"a fair day\"\nwool9\nada2.5\n\"ada\"1\nwell12\ncampnowhere<>\n\
    listarraylist(a, \"b\", 3)\nsethashset(x, y)\npairarray(array(1), 2)\n";

#[test]
fn a_save_holds_tables_globals_and_collections() {
    for mut before in both_engines::<ledger::Script>(&Builder::new("scripts/ledger")) {
        assert!(before.holds(ledger::trade()).unwrap());
        assert_eq!(shown(&mut before), AFTER_TRADE);
        let mut after = ledger::Module::with_seed(2);
        assert!(after.load(&through_json(&before)).unwrap().is_empty());
        assert_eq!(shown(&mut after), AFTER_TRADE);
        assert_eq!(after.all(ledger::quoted_debt(Out)).ok(), Some(vec![1]));
        assert_eq!(after.state().to_save(), before.state().to_save());
    }
}

#[test]
fn the_version_1_fixture_opens() {
    let save: Save = serde_json::from_str(include_str!("../../fixtures/save-1-botl.json")).unwrap();
    let mut ledger = ledger::Module::with_seed(2);
    assert!(ledger.load(&save).unwrap().is_empty());
    assert_eq!(shown(&mut ledger), AFTER_TRADE);
}

#[test]
fn a_loaded_collection_is_still_shared_and_may_hold_itself() {
    let (mut before, mut after) = (ledger::Module::with_seed(1), ledger::Module::with_seed(1));
    assert!(before.holds(ledger::trade()).unwrap() && before.holds(ledger::share()).unwrap());
    after.load(&through_json(&before)).unwrap();
    assert!(after.holds(ledger::grow()).unwrap());
    assert_eq!(after.all(ledger::size_of("same", Out)).ok(), Some(vec![5]));
    assert_eq!(after.holds(ledger::show()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_value_from_rust_is_found_again_after_loading() {
    let (mut before, mut after) = (ledger::Module::with_seed(1), ledger::Module::with_seed(1));
    let stranger = || Quoted("a name that the script never spells".to_owned());
    assert!(before.holds(ledger::lend(stranger(), 3)).unwrap());
    assert!(before.holds(ledger::lend(("ada", "bram"), 4)).unwrap());
    after.load(&through_json(&before)).unwrap();
    assert_eq!(after.all(ledger::debt(stranger(), Out)).ok(), Some(vec![3]));
    assert_eq!(after.all(ledger::debt(("ada", "bram"), Out)).ok(), Some(vec![4]));
}

#[test]
fn a_table_that_play_has_not_changed_follows_the_script() {
    let program = |rows: &str| {
        let builder = Builder::empty().source("main.bot", format!("table stock/1\n{rows}"));
        Module::<AnyScript>::from_program(builder.compile().program().unwrap().to_program(), 1)
    };
    let mut edited = program("stock(salt) stock(wool)");
    edited.load(&program("stock(salt)").state().to_save()).unwrap();
    assert!(edited.holds(Call::named("stock/1", ("wool",))).unwrap());
}

#[test]
fn a_column_type_may_be_in_wide_brackets() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("wide-brackets");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("main.bot"), "table \"cargo\"").unwrap();
    std::fs::write(folder.join("cargo.csv"), "Count （int）\n4\n").unwrap();
    let program = Builder::new(folder).compile().program().unwrap().to_program();
    assert!(Module::<AnyScript>::from_program(program, 1).holds(Call::named("cargo/1", (4,))).unwrap());
}

#[test]
fn what_is_left_out_is_named() {
    for (source, wanted) in [
        ("on <-- /lamp/lit", "`/a/b` database is"),
        ("lamp(a)\n/lamp/lit", "`/a/b` database is"),
        ("on(X) <-- assert(/lamp/X)", "`/a/b` database is"),
        ("phrase --> word, word", "grammar rules are"),
        ("line(Q) <-- Q = queue(1, 2)", "queues are"),
        ("next(Q, X) <-- dequeue!(Q, X)", "queues are"),
    ] {
        let compilation = Builder::empty().source("main.bot", source).compile();
        let titles: Vec<_> = compilation.messages().map(|message| message.title().to_owned()).collect();
        assert_eq!(titles, [format!("BotL's {wanted} not supported")], "{source}");
    }
}
