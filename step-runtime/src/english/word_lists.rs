//! The words that English spelling rules get wrong.
//!
//! An entry stands for a whole word. With a leading `-` it stands for the end of a compound too.

/// Singulars and their plurals. The first match wins, so exceptions come before the endings they escape.
#[rustfmt::skip]
pub const IRREGULAR_NOUNS: &[(&str, &str)] = &[
    ("-human", "-humans"), ("shaman", "shamans"), ("talisman", "talismans"), ("german", "germans"),
    ("roman", "romans"), ("norman", "normans"), ("caiman", "caimans"), ("ottoman", "ottomans"),
    ("mongoose", "mongooses"), ("blouse", "blouses"),
    ("-man", "-men"), ("-child", "-children"), ("-person", "-people"), ("ox", "oxen"), ("die", "dice"),
    ("-mouse", "-mice"), ("louse", "lice"), ("woodlouse", "woodlice"),
    ("-tooth", "-teeth"), ("-goose", "-geese"), ("-foot", "-feet"),
    ("-wolf", "-wolves"), ("-shelf", "-shelves"), ("-self", "-selves"), ("elf", "elves"), ("half", "halves"),
    ("calf", "calves"), ("-leaf", "-leaves"), ("-loaf", "-loaves"), ("sheaf", "sheaves"), ("-thief", "-thieves"),
    ("-scarf", "-scarves"), ("dwarf", "dwarves"), ("wharf", "wharves"), ("hoof", "hooves"),
    ("-knife", "-knives"), ("-wife", "-wives"), ("life", "lives"),
    ("standby", "standbys"), ("flyby", "flybys"), ("lay-by", "lay-bys"), ("drive-by", "drive-bys"),
    ("quiz", "quizzes"), ("whiz", "whizzes"), ("fez", "fezzes"),
    ("cactus", "cacti"), ("fungus", "fungi"), ("nucleus", "nuclei"), ("radius", "radii"), ("stimulus", "stimuli"),
    ("alumnus", "alumni"), ("magus", "magi"), ("sarcophagus", "sarcophagi"), ("homunculus", "homunculi"),
    ("larva", "larvae"), ("alga", "algae"), ("vertebra", "vertebrae"),
    ("criterion", "criteria"), ("phenomenon", "phenomena"),
    ("bacterium", "bacteria"), ("datum", "data"), ("stratum", "strata"),
    ("matrix", "matrices"), ("appendix", "appendices"), ("index", "indices"), ("vertex", "vertices"),
    ("vortex", "vortices"), ("codex", "codices"),
    ("crisis", "crises"), ("oasis", "oases"), ("-thesis", "-theses"), ("-lysis", "-lyses"), ("nemesis", "nemeses"),
    ("-gnosis", "-gnoses"),
];

/// Nouns that are their own plural.
#[rustfmt::skip]
pub const INVARIANT_NOUNS: &[&str] = &[
    "-sheep", "-deer", "-fish", "moose", "swine", "bison", "salmon", "trout", "cod", "cattle", "-folk", "offspring",
    "aircraft", "spacecraft", "hovercraft", "series", "species", "barracks", "gallows", "crossroads", "headquarters",
    "news", "scissors", "trousers", "clothes", "samurai", "people", "police",
];

/// Words in `o` that take `es`.
#[rustfmt::skip]
pub const O_TAKING_ES: &[&str] = &[
    "go", "undergo", "forgo", "forego", "do", "undo", "redo", "outdo", "overdo", "-hero", "-echo", "veto", "potato",
    "tomato", "torpedo", "tornado", "volcano", "mosquito", "domino", "embargo", "cargo", "mango", "buffalo", "grotto",
];

/// Words whose final `ch` sounds like `k`, and so takes a plain `s`.
#[rustfmt::skip]
pub const HARD_CH: &[&str] = &[
    "stomach", "monarch", "-triarch", "oligarch", "epoch", "eunuch", "loch", "tech", "mech", "czech", "triptych",
];

/// Nouns in `e` whose plurals look as if they had taken `es` or `ies`.
#[rustfmt::skip]
pub const KEEPING_E: &[&str] = &[
    "tie", "necktie", "pie", "magpie", "lie", "die", "movie", "cookie", "zombie", "pixie", "brownie", "genie",
    "prairie", "rookie", "collie", "selkie", "kelpie", "valkyrie", "eyrie", "sortie", "calorie", "goalie", "auntie",
    "axe", "pickaxe", "battleaxe", "poleaxe", "greataxe", "handaxe", "ache", "headache", "toothache", "heartache",
    "cache", "niche", "quiche", "-stache", "avalanche", "posse", "crevasse", "impasse",
    "use", "-fuse", "muse", "ruse", "abuse", "excuse", "recluse", "misuse",
];

/// Singular nouns in one `s`, other than those in `us`.
#[rustfmt::skip]
pub const ENDING_IN_S: &[&str] = &[
    "gas", "atlas", "canvas", "alias", "bias", "lens", "iris", "mantis", "dais", "pancreas", "christmas", "rhinoceros",
    "cosmos", "thermos", "asbestos", "chaos", "ethos", "pathos", "biceps", "triceps", "summons", "triceratops",
    "cyclops", "yes", "fracas",
    "james", "thomas", "charles", "jones", "lucas", "nicholas", "silas", "moses", "judas", "jonas", "elias", "tobias",
    "douglas", "carlos", "amos", "hermes", "hercules", "achilles",
];

/// Plurals in `us` or `is`, which are otherwise the endings of singulars.
#[rustfmt::skip]
pub const PLURAL_AFTER_VOWEL: &[&str] = &[
    "menus", "gurus", "emus", "gnus", "tutus", "haikus", "-eaus", "bayous", "skis", "taxis", "alibis", "rabbis",
    "kiwis", "safaris", "bikinis", "yetis", "khakis",
];

/// Singulars that end as if they were the plural of a word in `man`.
#[rustfmt::skip]
pub const SINGULAR_IN_MEN: &[&str] = &[
    "omen", "amen", "abdomen", "acumen", "albumen", "bitumen", "dolmen", "foramen", "lumen", "ramen", "regimen",
    "specimen", "stamen", "cyclamen", "hymen", "semen",
];
