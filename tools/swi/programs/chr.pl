% Simplification, propagation and simpagation, with guards, types, modes, pragmas and variables.

:- use_module(library(chr)).
:- include(show).

:- chr_type colour ---> red ; green ; blue.
:- chr_type list(T) ---> [] ; [T|list(T)].
:- chr_constraint
       before/2, divisor(+int), candidate(+int), prime(+int), road(+, +, +int), route(+, +, +int),
       may_be(?colour, +list(colour)), differ(?colour, ?colour), choose/0, total(?int), coin(+int).

same @ before(X, X) <=> true.
both_ways @ before(X, Y), before(Y, X) <=> X = Y.
twice @ before(X, Y) \ before(X, Y) <=> true.
chain @ before(X, Y), before(Y, Z) ==> before(X, Z).

divisor(0) <=> true.
divisor(N) \ divisor(M) <=> N =< M | Rest is M mod N, divisor(Rest).

candidate(1) <=> true.
candidate(N) <=> prime(N), M is N - 1, candidate(M).
prime(P) \ prime(N) <=> N mod P =:= 0 | true.

route(A, B, Short) \ route(A, B, Long) <=> Short =< Long | true.
road(A, B, Length) ==> route(A, B, Length).
road(A, B, First), route(B, C, Rest) ==> A \== C | Length is First + Rest, route(A, C, Length).

may_be(_, []) <=> fail.
may_be(X, Colours) <=> nonvar(X) | memberchk(X, Colours).
differ(X, Y) <=> nonvar(X), nonvar(Y) | X \== Y.
choose, may_be(X, Colours) # Id <=> member(X, Colours), choose pragma passive(Id).
choose <=> true.

total(Sum), coin(Value) <=> total(Rest), Sum is Rest + Value.
total(Sum) <=> Sum = 0.

stored(Goal, Pattern, Store) :-
    call(Goal),
    findall(Pattern, find_chr_constraint(Pattern), Found),
    msort(Found, Store).

circle(A, B, C) :- before(A, B), before(B, C), before(C, A).

colouring(Colours) :-
    findall([A, B, C],
            ( maplist([X]>>may_be(X, [red, green, blue]), [A, B, C]),
              differ(A, B), differ(B, C), differ(A, C), A = green, choose
            ),
            Found),
    msort(Found, Colours).

purse(Sum) :- coin(5), coin(20), coin(2), total(Sum).

undone(Store) :- ( prime(7), fail ; true ), stored(true, prime(_), Store).

in_thread(Store) :-
    thread_self(Me),
    thread_create(( stored((divisor(12), divisor(18)), divisor(_), Found),
                    thread_send_message(Me, Found)
                  ), Thread),
    thread_join(Thread, true),
    thread_get_message(Store).

main :-
    show(circle(_, _, _)),
    show(stored((divisor(1071), divisor(462)), divisor(_), _)),
    show(stored(candidate(50), prime(_), _)),
    show(stored((road(a, b, 4), road(b, c, 1), road(a, c, 7), road(c, a, 2)), route(_, _, _), _)),
    show(colouring(_)),
    show(purse(_)),
    show(undone(_)),
    show(in_thread(_)),
    show(may_be(yellow, [red])).
