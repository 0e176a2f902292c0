% The layout of listing/1 and portray_clause/1.
% prints: :- dynamic sample/2.
% prints: 
% prints: sample('A b', [1, "s"|_]).
% prints: sample(X, Y) :-
% prints:     (   X>0
% prints:     ->  \+ ( a,
% prints:              b
% prints:            )
% prints:     ;   Y=1
% prints:     ),
% prints:     forall(a,
% prints:            ( b,
% prints:              c
% prints:            )).
% prints: 
% prints: a :-
% prints:     long(aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa,
% prints:          bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb).
% prints: - .

:- dynamic sample/2.

sample('A b', [1, "s"|_]).
sample(X, Y) :- ( X > 0 -> \+ (a, b) ; Y = 1 ), forall(a, (b, c)).

main :-
    listing(sample/2),
    portray_clause((a :- long(aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa, bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb))),
    portray_clause(-).
