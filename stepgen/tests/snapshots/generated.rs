//! The Rust of one small program of each kind.

snapshot!(prose, rust, "main.step" => "\
[main]
Greet ?who: [Weather] Good morning, ?who. [a] otter wave[s].

[randomly]
[2] Weather: It is raining.
Weather: The fog [firstOf] lifts [else] stays [end].
");

snapshot!(search, rust, "main.step" => "\
[predicate]
Road mill ford.
Road ford inn.
Road ford keep.

[predicate]
Route ?place ?place [].
Route ?from ?to [?next | ?rest]: [Road ?from ?next] [Route ?next ?to ?rest]

[main]
Exits ?place ?all: [Not [Road ?place mill]] [FindAll ?to [Road ?place ?to] ?all]
");

snapshot!(counting_loop, rust, "main.step" => "\
[main]
Count 0: Go!
Count ?n: [Write ?n] [set ?m = ?n - 1] [Count ?m]
");

snapshot!(table, rust,
    "herb.csv" => "name,price,Rare?\nwild thyme,2,\nsaffron,40.5,yes\n",
    "main.step" => "\
predicate Herb ?name ?price.

[main]
Offer ?limit: [Herb ?name ?price] [< ?price ?limit] Try the ?name.
");

snapshot!(fluent_and_global, rust, "main.step" => "\
fluent Met ?who.
initially: [set Visits = 0]

[main]
Visit (Met ?who): Back again? [inc Visits]
Visit ?who: Welcome. [now [Met ?who]]
");

snapshot!(externs, rust, "main.step" => "\
extern type Boat.
extern global Weather.
extern predicate Afloat (Boat ?boat).
extern effect Ring (String ?bell).

[main]
Sail ?boat: [Afloat ?boat] [Ring noon] Off into the [Write Weather].
");

snapshot!(botl, rust, "main.bot" => "\
gate(north, 3)
gate(east, 1)

weak(Gate) <-- gate(Gate, Guards), Guards < 2, !
weakest(Gate) <-- arg_min(Guards, Each, gate(Each, Guards), Gate)
");

snapshot!(steps, rust,
    "story.building" => "\
building: story
    repeat for each n in [4, 0]
        attempt:
            call share with n storing result in portion
            display \"Each gets \" added to portion
        if unsuccessful:
            display problem_message
",
    "sums/sums.floor" => "floor: sums\n    step: share\n",
    "sums/share.step" => "\
step: share
    belongs to: sums
    expects: guests
    do:
        return 12 / guests
");
