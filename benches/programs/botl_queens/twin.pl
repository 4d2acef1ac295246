col(1). col(2). col(3). col(4). col(5). col(6). col(7). col(8). col(9).
ok(A, B, D) :- A =\= B, A + D =\= B, A - D =\= B.
board(A, B, C, D, E, F, G, H, I) :-
    col(A),
    col(B), ok(A, B, 1),
    col(C), ok(B, C, 1), ok(A, C, 2),
    col(D), ok(C, D, 1), ok(B, D, 2), ok(A, D, 3),
    col(E), ok(D, E, 1), ok(C, E, 2), ok(B, E, 3), ok(A, E, 4),
    col(F), ok(E, F, 1), ok(D, F, 2), ok(C, F, 3), ok(B, F, 4), ok(A, F, 5),
    col(G), ok(F, G, 1), ok(E, G, 2), ok(D, G, 3), ok(C, G, 4), ok(B, G, 5), ok(A, G, 6),
    col(H), ok(G, H, 1), ok(F, H, 2), ok(E, H, 3), ok(D, H, 4), ok(C, H, 5), ok(B, H, 6), ok(A, H, 7),
    col(I), ok(H, I, 1), ok(G, I, 2), ok(F, I, 3), ok(E, I, 4), ok(D, I, 5), ok(C, I, 6), ok(B, I, 7), ok(A, I, 8).
signature_of(S) :- board(A, B, C, D, E, F, G, H, I), S is A * B + C * D + E * F + G * H + I.
bench(Total) :- aggregate_all(sum(S), signature_of(S), Total).
