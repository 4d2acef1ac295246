:- dynamic friend/2, lives/2, trade/2.
digit(0). digit(1). digit(2). digit(3). digit(4). digit(5). digit(6). digit(7). digit(8). digit(9).
person(P) :- digit(H), H < 3, digit(T), digit(U), P is H * 100 + T * 10 + U.
remainder(N, M, R) :- N < M, !, R = N.
remainder(N, M, R) :- Less is N - M, remainder(Less, M, R).
% A BotL table holds a row once.
add(Row) :- ( Row -> true ; assertz(Row) ).
enrol(P) :-
    remainder(P, 7, Town), add(lives(P, Town)),
    remainder(P, 5, Craft), add(trade(P, Craft)),
    \+ ( digit(K), K < 6, \+ befriend(P, K) ).
befriend(P, K) :- N is P * 7 + K * K * 31 + 11, remainder(N, 300, Q), add(friend(P, Q)).
clear :- retractall(friend(_, _)), retractall(lives(_, _)), retractall(trade(_, _)).
match(W) :-
    friend(A, B), friend(B, C), A =\= C,
    lives(A, Town), lives(C, Town),
    trade(A, Craft), trade(C, Craft),
    W is A + 2 * B + 3 * C.
bench(Total) :- clear, forall(person(P), enrol(P)), aggregate_all(sum(W), match(W), Total).
