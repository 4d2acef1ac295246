:- dynamic hunger/2, energy/2, place/2.
digit(0). digit(1). digit(2). digit(3). digit(4). digit(5). digit(6). digit(7). digit(8). digit(9).
agent(A) :- digit(A), A < 8.
turn :- digit(H), H < 3, digit(_), digit(_).
action(1, 0, 9, -1, 0).   action(2, 2, 6, -2, 3).    action(3, 5, 12, -4, 1).
action(4, 1, -1, 10, 0).  action(5, 7, -2, 7, 2).    action(6, 4, -1, 4, 4).
action(7, 3, -3, -3, 9).  action(8, 8, -2, -4, 11).  action(9, 6, 2, 2, 2).
action(10, 9, 4, -5, 8).  action(11, 2, -4, 12, -1). action(12, 6, 8, 1, -2).
gap(X, Y, D) :- ( X > Y -> D is X - Y ; D is Y - X ).
crowd(A, Where, 25) :- place(B, Where), B =\= A, !.
crowd(_, _, 0).
utility(A, Id, U) :-
    action(Id, Where, Food, Rest, Fun),
    place(A, Here), gap(Here, Where, Walk),
    crowd(A, Where, Penalty),
    hunger(A, Hunger), energy(A, Energy),
    U is Food * Hunger + Rest * (30 - Energy) + Fun * (A + 6) - Walk * 7 - Penalty.
perform(A, Id) :-
    action(Id, Where, Food, Rest, _), !,
    retract(hunger(A, H0)), H is H0 - Food + 2, assertz(hunger(A, H)),
    retract(energy(A, E0)), E is E0 + Rest - 2, assertz(energy(A, E)),
    retract(place(A, _)), assertz(place(A, Where)), !,
    % BotL's integers have 32 bits.
    nb_getval(checksum, Sum), Next is (Sum * 31 + Id) /\ 0xffffffff, nb_setval(checksum, Next).
act(A) :- aggregate_all(max(U, Id), utility(A, Id, U), max(_, Best)), perform(A, Best).
spawn(A) :- H is A * 3, assertz(hunger(A, H)), E is 30 - A, assertz(energy(A, E)), assertz(place(A, A)).
clear :-
    retractall(hunger(_, _)), retractall(energy(_, _)), retractall(place(_, _)),
    nb_setval(checksum, 0), forall(agent(A), spawn(A)).
bench(Sum) :- clear, forall((turn, agent(A)), act(A)), nb_getval(checksum, Sum).
