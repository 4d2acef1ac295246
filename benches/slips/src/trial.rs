//! Plays and checks a program with each of a sample of slips.

use std::collections::{HashMap, HashSet};
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg32;
use stepgen::Lint;

use crate::mutators::{Kind, Slip, possible_slips};
use crate::play::{Outcome, Player};
use crate::program::Program;

/// A program that does the same with this many seeds is taken to draw nothing, and is then played with only one.
const SEEDS_TO_TELL_RANDOMNESS: u64 = 10;

/// How hard to try.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Chooses the slips.
    pub seed: u64,
    /// The most slips of each kind to try.
    pub slips: usize,
    /// How many seeds to play each with.
    pub runs: u64,
    /// The most task calls in one call.
    pub limit: u64,
}

/// A slip that went wrong in play.
#[derive(Debug)]
pub struct Verdict {
    /// The change.
    pub slip: Slip,
    /// The first thing that went wrong.
    pub fault: String,
    /// The seed with which it did.
    pub seed: u64,
    /// The title of the first finding that the unchanged program does not have.
    pub finding: Option<String>,
}

/// What came of one program's slips.
#[derive(Debug)]
pub struct Report {
    /// How many were put in.
    pub tried: usize,
    /// Those that went wrong, by kind and then in order of place.
    pub verdicts: Vec<Verdict>,
    /// How many of the unchanged program's calls went wrong.
    pub own_faults: usize,
}

/// A finding, apart from its column, which a slip may shift.
type Finding = (Option<Lint>, Option<(String, u32)>, String);

/// What the program does without a slip.
struct Baseline<'p> {
    program: &'p Program,
    limit: u64,
    runs: u64,
    faults: HashSet<String>,
    fault_count: usize,
    findings: HashMap<Finding, usize>,
}

/// The error says why the unchanged program cannot be played.
pub fn try_slips(program: &Program, settings: Settings) -> Result<Report, String> {
    let baseline = Baseline::of(program, settings)?;
    let slips = sample(program, settings);
    let next = AtomicUsize::new(0);
    let work = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let claimed = numbers.map_while(|number| Some((number, slips.get(number)?)));
        claimed.filter_map(|(number, slip)| Some((number, baseline.judge(slip)?))).collect::<Vec<_>>()
    };
    let mut verdicts: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> =
            (0..thread::available_parallelism().map_or(1, NonZero::get)).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("no program makes stepgen panic")).collect()
    });
    verdicts.sort_by_key(|&(number, _)| number);
    let verdicts = verdicts.into_iter().map(|(_, verdict)| verdict).collect();
    Ok(Report { tried: slips.len(), verdicts, own_faults: baseline.fault_count })
}

fn sample(program: &Program, settings: Settings) -> Vec<Slip> {
    let mut random = Pcg32::seed_from_u64(settings.seed);
    let possible = possible_slips(program, &mut random);
    let mut chosen = Vec::new();
    for (kind, _) in Kind::ALL {
        let mut slips: Vec<_> = possible.iter().filter(|slip| slip.kind == kind).collect();
        slips.shuffle(&mut random);
        slips.truncate(settings.slips);
        slips.sort_by_key(|slip| (&slip.file, slip.line));
        chosen.extend(slips.into_iter().cloned());
    }
    chosen
}

impl<'p> Baseline<'p> {
    fn of(program: &'p Program, Settings { limit, runs, .. }: Settings) -> Result<Self, String> {
        let player = Player::build(program, limit)?;
        let first: Vec<_> = player.play(0).collect();
        let is_random = (1..SEEDS_TO_TELL_RANDOMNESS).any(|seed| !player.play(seed).eq(first.iter().cloned()));
        let runs = if is_random { runs } else { 1 };
        let faults: Vec<_> = (0..runs).flat_map(|seed| player.play(seed)).filter_map(fault).collect();
        let mut findings = HashMap::new();
        check(program).into_iter().for_each(|finding| *findings.entry(finding).or_default() += 1);
        let (fault_count, faults) = (faults.len(), faults.iter().map(|fault| without_numbers(fault)).collect());
        Ok(Self { program, limit, runs, faults, fault_count, findings })
    }

    /// There is no verdict on a slip that does not build, or that does no harm.
    fn judge(&self, slip: &Slip) -> Option<Verdict> {
        let changed = slip.applied_to(self.program)?;
        let player = Player::build(&changed, self.limit).ok()?;
        if player.play(0).any(|outcome| outcome == Outcome::Uncallable) {
            return None;
        }
        // A slip shifts the random draws, so the program's own faults may turn up with any seed.
        let is_new = |fault: &String| !self.faults.contains(&without_numbers(fault));
        let (seed, fault) =
            (0..self.runs).find_map(|seed| Some((seed, player.play(seed).filter_map(fault).find(is_new)?)))?;

        let mut known = self.findings.clone();
        let is_new = |finding: &Finding| match known.get_mut(finding) {
            Some(count @ 1..) => {
                *count -= 1;
                false
            }
            _ => true,
        };
        let finding = check(&changed).into_iter().find(is_new).map(|(_, _, title)| title);
        Some(Verdict { slip: slip.clone(), fault, seed, finding })
    }
}

fn check(program: &Program) -> Vec<Finding> {
    let compilation = program.for_checking().compile();
    let messages = compilation.messages();
    messages.map(|it| (it.lint(), it.place().map(|(file, line, _)| (file, line)), it.title().to_owned())).collect()
}

fn fault(outcome: Outcome) -> Option<String> {
    if let Outcome::Fault(fault) = outcome { Some(fault) } else { None }
}

/// The serial numbers of variables differ from run to run.
fn without_numbers(fault: &str) -> String {
    fault.replace(|character: char| character.is_ascii_digit(), "")
}
