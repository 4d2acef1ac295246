//! The parts of the language, as templates. Each is a line, with the holes that `goals` describes.

pub(super) struct Topic {
    /// The share of programs that use it.
    pub percent: u32,
    pub definitions: &'static str,
    /// Goals that should succeed.
    pub goals: &'static str,
    /// Goals that may fail.
    pub tests: &'static str,
    /// These cannot be goals. They should succeed.
    pub statements: &'static str,
    pub doubtful_statements: &'static str,
    /// Statements that should succeed, and that leave choice points.
    pub blocks: &'static str,
    /// Whether a strict build may refuse it.
    pub has_mistakes: bool,
}

const EMPTY: Topic = Topic {
    percent: 25,
    definitions: "",
    goals: "",
    tests: "",
    statements: "",
    doubtful_statements: "",
    blocks: "",
    has_mistakes: false,
};

pub(super) static ALL: &[Topic] = &[
    BASICS,
    UNIFICATION,
    ARITHMETIC,
    DATA,
    STRINGS,
    CHANCE,
    COLLECTIONS,
    FLUENTS,
    CONTROL,
    GATHERING,
    LOOPS,
    LAMBDAS,
    SEARCH,
    HISTORY,
    PARSING,
    MENTIONS,
    METATASKS,
    REDIRECTION,
    REFLECTION,
    EXCLUSION,
    MISTAKES,
];

const BASICS: Topic = Topic {
    percent: 100,
    definitions: "initially: [set Count = 2] [set Who = owl] [set Kit = [fox elk]] [set Thing = [pair 1 owl]]
initially: [set Card = {name: fox age: 3}]
[predicate] Kind owl.\nKind fox.\nKind $fixed_atom.
[predicate] Score owl 1.\nScore $fixed_atom $fixed_int .\nScore $fixed_atom $fixed_int .
Same ?x ?x.
Otherwise: otherwise
[predicate] Traced ?call: traced [CallDirect ?call]",
    goals: "[Write $any]
        [WriteCapitalized $atom]
        [WriteVerbatim $any]
        [WriteConcatenated $atom $int]
        [Score $+atom $+int]
        [Same $any $+any]",
    tests: "[Kind $?atom]
        [Score $?atom $?int]
        [Different $atom $atom]
        [RandomIntegerInclusive 0 1 0]
        [Fail]",
    statements: "[set Who = $atom]
        [set Kit = $list]
        [now Thing = $any]
        [set Card = $record]
        [inc Count]
        [dec Count $fixed_int]",
    doubtful_statements: "[cool]
        [cool 2]
        [once]
        [sequence] $( $body $) [then] $( $doubt $) [then] $prose [end]",
    blocks: "[firstOf] $( $doubt $) [or] $( $body $) [end]
        [randomly] $( $doubt $) [or] $( $body $) [or] [end]
        [firstOf] [Kind $+atom] $( $doubt $) [or] [= $1 elk] [end]
        [firstOf] [sequence] $( $body $) [then] $prose [end] [or] [end]
        [case $atom] Kind : $( $doubt $) [or] [Score 2] : $prose [else] $( $body $) [end]",
    ..EMPTY
};

const UNIFICATION: Topic = Topic {
    percent: 60,
    goals: "[= $+atom $atom]
        [= $list $+list]
        [= [$+atom $+int] [$atom $int]]
        [= [$+atom | $+list] [$atom $atom]]
        [= $record {name: $+atom}]
        [CopyTerm $open ?]
        [Or [Var $loose] [And [Ground $1] [Write $1]] [Write open]]",
    tests: "[= $open $open]
        [= $loose $loose]
        [= $loose $any]
        [= [$?atom | $?list] $list]
        [= [$?atom $?atom] $list]
        [= [$loose $1] [$open $open]]
        [= $any $any]
        [Different $open $open]
        [Var $loose]
        [NonVar $loose]
        [Nonground $open]
        [Member $open [$open $open]]",
    doubtful_statements: "[set $loose = $any]",
    ..EMPTY
};

const ARITHMETIC: Topic = Topic {
    percent: 40,
    goals: "[Write @(/ $settled 4)]
        [Write @(max 1.5 $settled)]
        [LinearInterpolate $int [0 2 4] [1 5 2] $+any]",
    tests: "[< $int $int]\n[<= $int 2.0]\n[> $int $int]\n[>= $int $int]\n[BitSetsIntersect $int $int]\n[Number $any]",
    statements: "[set $+int = $int * $int - $int]
        [set $+int = ($int + 7) // 2 % 3]
        [set $+int = round 1.5 * - $int]
        [set $+any = $int / 2 + 0.25]
        [set $+int = 2147483647 + $int]",
    ..EMPTY
};

const DATA: Topic = Topic {
    goals: "[Length $list $+int]
        [Cons $atom $list $+list]
        [FeatureValue $record name $+atom]
        [And [Hashtable owl $any $atom $any $+any] [Call [$4 owl] $+any]]",
    tests: "[Member $?atom $list]
        [FastMember $?atom $list]
        [Nth $list $int $?atom]
        [Nth $list $+int $atom]
        [Cons $?atom $?list $list]
        [Kit $?atom]
        [Tuple $any]
        [String $any]
        [FeatureStructure $any]
        [HasFeature $record $+atom]
        [FeatureValue $record home $open]",
    ..EMPTY
};

const STRINGS: Topic = Topic {
    definitions: "[suffix] Doubled ?word: ?word ?word/Write
[suffix] [fallible] OnlyRiver river: brook",
    goals: "[Upcased $atom $+atom]
        [Downcased $atom $+atom]
        [Capitalized $atom $+atom]
        [StringForm [$any] $+atom]
        [Format |{0,4}-{1:D2}| [$atom $int] $+atom]
        [NounSingularPlural $atom $+atom]",
    tests: "[Contains $atom o]\n[StartsWithVowel $any]\n[Downcase $atom $atom]",
    statements: "old stone [Doubled]\n[Write $atom] [Doubled]\n$prose hour [Doubled] [Doubled]",
    doubtful_statements: "the river [OnlyRiver]\n[Write $atom] [OnlyRiver]",
    ..EMPTY
};

const CHANCE: Topic = Topic {
    goals: "[RandomIntegerInclusive 0 4 $+int]
        [RandomIntegerExclusive 1 4 $+int]
        [RandomFloat 0 1 $+any]
        [Gaussian 0 1 $+any]
        [SampleFeatures {owl: 2 fox: 1 elk: 0} $+atom]
        [CountAttempts $+int 2]",
    tests: "[RandomElement $list $?atom]",
    ..EMPTY
};

const COLLECTIONS: Topic = Topic {
    definitions: "initially: [set Bag = empty] [set Most = EmptyMaxQueue] [set Least = EmptyMinQueue] [add [owl 1] Most]",
    goals: "[Write Bag]\n[Write Most]\n[Length Least $+int]",
    tests: "[Bag $?any]\n[Most [$+atom $+any]]\n[Member $?any Bag]\n[= [$?any | ?] Bag]",
    statements: "[add $any Bag]\n[add [$atom $int] Most]\n[add [$atom $int] Least]\n[set Thing = Most]",
    doubtful_statements: "[removeNext $?any Bag]\n[removeNext $?atom Most]\n[removeNext $?atom Least]",
    ..EMPTY
};

const FLUENTS: Topic = Topic {
    percent: 40,
    definitions: "fluent Likes ?who ?what.\nLikes owl $fixed_any .
fluent Seen ?who ?when.
[function] fluent Age ?who ?years.
[remembered] [function] [randomly] Pet ? cat: a cat\nPet ? dog: [inc Count] a dog
Note ?who ?when: [now [Seen ?who ?when]]",
    goals: "[Pet $atom $+atom]\n[Note $atom $int]\n[ForEach [CountAttempts $( $+int 20] [Note $atom $1] $)]",
    tests: "[Likes $?atom $?any]\n[Seen $?atom $?int]\n[Age $?atom $?int]\n[Not [Seen $atom $int]]",
    statements: "[now [Likes $atom $any] [Age $atom $int]]
        [now [Not [Likes $atom $any]]]
        [now [Seen $atom $int] [Not [Seen $atom $int]]]
        [now [Not [Age $atom 0]]]",
    blocks: "[firstOf] $( [Seen $+atom $+int] [now [Not [Seen $1 $2]]] $doubt $) [or] [end]",
    ..EMPTY
};

const CONTROL: Topic = Topic {
    percent: 50,
    goals: "[And $goal $goal]
        [Begin]
        [Or $( $test $) $( $goal $)]
        [Once $goal $goal]
        [ExactlyOnce $goal]
        [IgnoreOutput $goal $goal]
        [CallDiscardingStateChanges $goal]
        [Call [Same $atom] $+atom]
        [SaveText $( $goal $) $+any]
        [Map Same $list $+list]",
    tests: "[And $test $test]
        [Or $( $test $) $( $test $)]
        [Once $test $test]
        [Sample $test $test]
        [Succeeds [Score $?atom] $?int]
        [IgnoreOutput $test]
        [CallDiscardingStateChanges $test]
        [NotAny $( $test $test $)]
        [Fails $( $test $)]
        [Not [Kind $atom]]
        [SaveText $( $test $) $+any]
        [Map Kind $list]",
    ..EMPTY
};

const GATHERING: Topic = Topic {
    percent: 35,
    goals: "[FindAll $( $+atom [And [Kind $1] $test] $) $+list]
        [FindAll $open $( $test $) $loose]
        [FindUnique $( $+atom [And [Score $1 ?] $goal] $) $+list]
        [FindAtMostNUnique 2 $( $+atom [And [Kind $1] $test] $) $+list]
        [Sum $( $+int [And [Score ? $1] $test] $) $+int]
        [Product $( $+int [Score $?atom $1] $) $+int]
        [Maximal $+int [Score $+atom $1] $goal]
        [Minimal $+int [Score $+atom $1] $goal]",
    tests: "[FindFirstNUnique 2 $( $+atom [And [Kind $1] $test] $) $+list]
        [FindAll $( $+atom [Or [Kind $1] [Score $1 ?]] $) $+list]
        [Sum $( $+int [Once [Score ? $1]] $) $+int]
        [Max $+int [Score $?atom $1] $test]
        [Min $+int [Score ? $1] $test $goal]",
    ..EMPTY
};

const LOOPS: Topic = Topic {
    percent: 35,
    goals: "[ForEach $( $test $goal $test $)]
        [ForEach $( [Member $+atom $list] [Write $1] $goal $)]
        [DoAll $( $test $goal $)]
        [ForAll $( $goal $)]
        [AccumulateOutput $( $test $goal $)]
        [AccumulateOutput $( [Member $+any [[Write $atom] [Otherwise]]] $) $1]
        [AccumulateOutputWithSeparators $( [Kind $+atom] $test $) \",\" \"and\"]",
    tests: "[Every $( $test $test $)]\n[Implies $( [Kind $+atom] $goal $test $)]",
    ..EMPTY
};

const LAMBDAS: Topic = Topic {
    definitions: "initially: [set Hook = !(lambda ?x : [Write ?x])]",
    goals: "[Call [!(lambda $( $+atom : $goal $))] $atom]
        [Map !(lambda $( $+atom $+atom : [Upcased $1 $2] $)) $list $+list]
        [Hook $atom]",
    tests: "[Call [!(lambda $( $+int : $test $goal $))] $int]
        [Map !(lambda $( $+atom : $test $)) $list]
        [Call [!(lambda $open $open :)] $open $open]",
    statements: "[set Hook = !(lambda $( $+atom : [Write [$1 $any]] $))]",
    ..EMPTY
};

const SEARCH: Topic = Topic {
    percent: 15,
    definitions: "[predicate] Onward ?n ?m: [< ?n 4] [set ?m = ?n + 1] step [inc Count]
Onward ?n ?m: [< ?n 3] [set ?m = ?n + 2] leap
[predicate] Arrived ?n: [> ?n 3]
Promise ?n ?u: [set ?u = ?n % 3]",
    tests: "[TreeSearch $fixed_int $+int $+any Onward Arrived Promise]
        [TreeSearch 0 $+int ? Onward !(lambda $( $+int : $test $)) Promise]",
    ..EMPTY
};

const HISTORY: Topic = Topic {
    percent: 15,
    goals: "[And [FindAll $( $+any [PreviousCall $1] $) $+any] [Length $2 $+int] [Write $3]]",
    tests: "[PreviousCall [Kind $?atom]]\n[PreviousCall [Score $?atom $?int]]\n[UniqueCall [Kind $?atom]]
        [UniqueCall $test]\n[UniqueCall [Score $?atom] $?int]",
    ..EMPTY
};

const PARSING: Topic = Topic {
    percent: 15,
    definitions: "[predicate] [randomly] Noun owl: the owl\nNoun fox: a red fox\nNoun elk: the elk
[predicate] Clause ?a ?b: [Noun ?a] sees [Noun ?b]\nClause ?a ?a: ?a/Write sleeps",
    goals: "[Clause $+atom $+atom]",
    tests: "[Parse [Clause $?atom $?atom] \"the owl sees a red fox\"]
        [Parse [Clause $?atom $?atom] \"Elk sleeps\"]
        [Parse [Or $( $test $) [Otherwise]] \"otherwise\"]
        [And [SaveText $( [Clause $?atom ?] $) $+any] [Parse [Clause $+atom ?] $2]]
        [ParseMode]",
    ..EMPTY
};

const MENTIONS: Topic = Topic {
    percent: 15,
    definitions: "initially: [set ThirdPersonSingular = true]
Mention Who: it\nMention (Kind ?x): the ?x/Write [set Who = ?x]\nMention ?x: [Write ?x]",
    statements: "^Who run[s]\n[set ThirdPersonSingular = false] try[es]\n[set ThirdPersonSingular = true]",
    ..EMPTY
};

const METATASKS: Topic = Topic {
    percent: 15,
    definitions: "[meta Symmetric] [predicate] Friend owl fox.\nFriend $fixed_atom $fixed_atom: friends
[meta PartialOrder] [predicate] Within owl fox.\nWithin fox elk.
[meta FastPartialOrder] [predicate] Below elk fox.\nBelow fox owl.
[meta RightClosedOver Within] [predicate] Lives $fixed_atom owl.",
    tests: "[Friend $?atom $?atom]\n[Within $atom $?atom]\n[Below $?atom $?atom]\n[Lives $?atom $?atom]
        [CallDirect [Friend $?atom] $?atom]\n[Symmetric [Score $?any $?any]]",
    ..EMPTY
};

const REDIRECTION: Topic = Topic {
    percent: 15,
    definitions: "Greet ?x: hello ?x\nShout ?x: [allCaps] ?x/Write [restoreCase]
initially: [set Style = Greet] [set Flag = true]\nfluent Marked ?who.",
    goals: "[Greet $atom]\n[Style $atom]",
    tests: "[Flag]\n[Marked $?atom]\n[BinaryTask Style]",
    statements: "[set Greet = Shout]\n[set Style = Write]\n[set Style = Greet]\n[set Flag = false]
        [= $+any [Marked $atom]] [now $1]\n[= $+any Same] ^Who/$1",
    ..EMPTY
};

const REFLECTION: Topic = Topic {
    percent: 10,
    definitions: "[predicate] [property size 2] Rule ?x: [Kind ?x] found [Score ?x ?]",
    goals: "[And [LastMethodCallFrame $+any] [Once [CallerChainAncestor $1 ?]]]
        [TaskProperty Rule $+atom $+int]
        [MetaTask Rule $+any]",
    tests: "[And [Otherwise] [LastMethodCallFrame $( $+any] [GoalChainAncestor $1 $+any] [TaskMethod Kind $2] $)]
        [Method [Rule $atom] ?]\n[TaskCalls Rule $+any]\n[TaskSubtask Rule ?]\n[CompoundTask $any]",
    ..EMPTY
};

const EXCLUSION: Topic = Topic {
    percent: 15,
    goals: "[ElStore [/ inn / $atom ! $int]]\n[ElStore [/ mood ! $atom]]\n[ElDelete [/ inn / $atom]]\n[ElDump]",
    tests: "[/ inn / $?atom ! $?int]\n[/ mood ! $?atom]",
    ..EMPTY
};

const MISTAKES: Topic = Topic {
    percent: 10,
    definitions: "Picky owl: picked",
    goals: "[Picky $atom]\n[Write $open]\n[Log $open]\n[LogBack $any]\n[Break]\n[Listing Picky]\n[Help Picky]",
    tests: "[Missing $atom]\n[Kind $atom $atom]\n[Throw $atom]\n[< $any 2]\n[Not [Kind $loose]]\n[ExactlyOnce $test]
        [Call $any]\n[BailOut]\n[Write Unset]\n[Length $open $?int]\n[= $loose [$1]]",
    doubtful_statements: "[set $+int = 4 // $int]\n[set Thing = $open]\n[add $any Thing]\n[restoreCase]",
    has_mistakes: true,
    ..EMPTY
};
