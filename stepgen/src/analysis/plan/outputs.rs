//! Turns arguments into values that a method returns.

use step_runtime::internal::Term;

use crate::ir::{
    Action, Goal, GoalKind, Known, Local, LocalName, Method, Methods, Operand, Part, Pattern, TaskId, Value,
};

/// Whether a task can return an argument at no cost in stack or time.
///
/// A last call within a recursion must stay last, or a loop would need stack and a generator would pass each solution up
/// through every level. So the task must just hand the argument on to itself.
pub(super) fn can_return(id: TaskId, methods: &Methods, argument: usize, recursive: &[bool]) -> bool {
    let hands_on = |method: &Method| {
        let Some(Goal { kind: GoalKind::Call(callee, arguments), .. }) = method.goals.last() else { return false };
        let (passed, mut uses) = (arguments.get(argument).copied(), 0);
        method.walk(&mut |goal| goal.each_operand(&mut |operand| uses += usize::from(Some(operand) == passed)));
        let is_head = |goal: &Goal| matches!(&goal.kind, GoalKind::Act(Action::Unify, sides) if sides[0] == Operand::Local(argument as Local) && Some(sides[1]) == passed);
        *callee == id && uses == 2 && passed.and_then(Operand::local).is_some() && method.goals.iter().any(is_head)
    };
    let is_harmless =
        |method: &Method| !recursive[id as usize] || !ends_in_recursion(&method.goals, recursive) || hands_on(method);
    methods.list.iter().all(|method| head_goal(method, argument).is_some() && is_harmless(method))
}

/// Whether each method looks at an argument just once, in its head, and nothing else can come by it.
pub(super) fn keeps_fresh(methods: &Methods, argument: usize) -> bool {
    methods.history.is_none() && methods.list.iter().all(|method| head_goal(method, argument).is_some())
}

fn ends_in_recursion(goals: &[Goal], recursive: &[bool]) -> bool {
    goals.last().is_some_and(|last| match &last.kind {
        GoalKind::Call(callee, _) => recursive[*callee as usize],
        GoalKind::Block(_, branches) => branches.iter().any(|branch| ends_in_recursion(branch, recursive)),
        _ => false,
    })
}

/// The place of the goal that matches an argument, if no other goal looks at the argument itself.
fn head_goal(method: &Method, argument: usize) -> Option<usize> {
    let (parameter, mut uses) = (Operand::Local(argument as Local), 0);
    method.walk(&mut |goal| {
        if !matches!(goal.kind, GoalKind::Act(Action::NoteCall(_), _)) {
            goal.each_operand(&mut |operand| uses += usize::from(operand == parameter));
        }
    });
    let matches = |goal: &Goal| match &goal.kind {
        GoalKind::Act(Action::Unify, sides) => sides[0] == parameter,
        GoalKind::Match(subject, ..) => *subject == parameter,
        _ => false,
    };
    method.goals.iter().position(matches).filter(|_| uses == 1)
}

/// Makes a method return what its head has for these arguments. Gives the variables that would not have had their own
/// names, each with its hole: an argument for one that is returned as it is, and no name for one that a pattern makes.
pub(super) fn return_arguments(method: &mut Method, arguments: &[usize]) -> Vec<(Local, Operand)> {
    let (mut returned, mut names, mut nameless) = (Vec::new(), Vec::new(), Vec::new());
    for &argument in arguments {
        let (parameter, Some(place)) = (Operand::Local(argument as Local), head_goal(method, argument)) else {
            continue;
        };
        let value = match &method.goals[place].kind {
            GoalKind::Match(_, pattern, parts) => {
                let cells: Vec<Operand> = parts.iter().copied().filter_map(Part::to_unify).collect();
                let mut earlier = Vec::new();
                method.goals[..place].iter().for_each(|goal| goal.each_operand(&mut |operand| earlier.push(operand)));
                let made = cells.iter().filter(|cell| !earlier.contains(cell)).filter_map(|cell| cell.local());
                nameless.extend(made.map(|local| (local, Operand::Constant(Term::HOLE))));
                let built =
                    if *pattern == Pattern::Cons { Value::Cons([cells[0], cells[1]]) } else { Value::Tuple(cells) };
                let local = method.locals.len() as Local;
                method.locals.push(LocalName::Temporary);
                method.goals[place].kind = GoalKind::Let(local, built);
                Operand::Local(local)
            }
            _ => {
                let mut value = parameter;
                method.goals.remove(place).each_operand(&mut |operand| value = operand);
                method.head_length -= usize::from(place < method.head_length);
                names.extend(value.local().map(|local| (local, parameter)));
                value
            }
        };
        for goal in &mut method.goals {
            if let GoalKind::Act(Action::NoteCall(_), operands) = &mut goal.kind {
                operands[argument] = value;
            }
        }
        method.head_cells[argument] = Term::BLANK;
        returned.push(value);
    }
    method.row_text = None;
    if !returned.is_empty() {
        method.goals.push(GoalKind::Act(Action::Return, returned).at(method.span));
    }
    names.extend(nameless);
    names
}

/// Drops the end of a body that only returns what the goal before has returned, so that this goal is last.
pub(super) fn pass_straight_on(goals: &mut Vec<Goal>) {
    let Some((Goal { kind: GoalKind::Act(Action::Return, values), .. }, before)) = goals.split_last() else { return };
    let Some(first) = before.len().checked_sub(values.len()) else { return };
    let is_taken = |((goal, &value), number): ((&Goal, &Operand), u32)| matches!(goal.kind, GoalKind::Let(local, Value::Returned(output)) if output == number && value == Operand::Local(local));
    if before[first..].iter().zip(values).zip(0..).all(is_taken) {
        goals.truncate(first);
    }
}

/// What a built-in makes of its last argument, if it is sure to bind a new variable there.
pub(super) fn sure_output(function: &str) -> Option<Known> {
    Some(match function {
        "length" | "random_integer_inclusive" | "random_integer_exclusive" | "botl::count" => Known::Int,
        "random_float" | "gaussian" | "linear_interpolate" | "downcased" | "upcased" | "capitalized"
        | "string_form" | "format" | "goals::sum" | "goals::product" | "botl::sum" => Known::Settled,
        "hashtable" | "goals::find_all" | "goals::find_unique" | "goals::find_at_most_n_unique" => Known::Bound,
        _ => return None,
    })
}

/// The place among a higher-order built-in's arguments of what it reads at each solution, if that can be returned.
pub(super) fn template_of(function: &str) -> Option<usize> {
    match function {
        "goals::find_all" | "goals::find_unique" | "goals::sum" | "goals::product" | "goals::maximal"
        | "goals::minimal" => Some(0),
        "botl::sum" | "botl::listof" | "botl::setof" => Some(0),
        "goals::find_at_most_n_unique" | "goals::find_first_n_unique" => Some(1),
        _ => None,
    }
}
