% One job: three million new atoms.

work(Prefix, Result) :- churn(3000000, Prefix, 0, Result).

churn(0, _, Sum, Sum) :- !.
churn(N, Prefix, Sum0, Sum) :-
    atom_concat(Prefix, N, Atom),
    atom_length(Atom, Length),
    Sum1 is Sum0 + Length,
    M is N - 1,
    churn(M, Prefix, Sum1, Sum).
