% Compiled comparisons in the standard order agree with the built-ins, for each pair of many terms.
% options: --native=always
% stress: 499

:- use_module(support/back_end).

:- begin_tests(compiled_order).

terms([0, -1, 7, 2305843009213693952, 1.0, 7.0, '', a, 'a\0\', ab, abcd, abcde, abcdf, b, 'é', 'ÿÿÿÿ', [], "", "a", "abcde", "abcdf",
       X, Y, f(), f(a), f(b), f(X), f(Y), g(a), f(a, 1), f(a, 2), f(b, 1), f(g(1), 2), f(g(1), 3), f(g(2), 1), f(1, g(1)), f(1, g(2)),
       [1, 2], [1, 2, 3], [1, 3], [1|X], "a"-1, "a"-2, Long, Longer, Cycle, OtherCycle]) :-
    numlist(1, 100, Long), numlist(1, 101, Longer), Cycle = [1|Cycle], OtherCycle = [1, 1|OtherCycle].

compiled(A, B, [Order, Before, NotAfter, Same]) :-
    compare(Order, A, B),
    ( A @< B -> Before = true ; Before = false ),
    ( A @=< B -> NotAfter = true ; NotAfter = false ),
    ( A == B -> Same = true ; Same = false ).

called(A, B, [Order|Truths]) :- call(compare, Order, A, B), maplist(truth(A, B), [@<, @=<, ==], Truths).

truth(A, B, Test, Truth) :- ( call(Test, A, B) -> Truth = true ; Truth = false ).

test(every_pair) :-
    terms(Terms), duplicate_term(Terms, Copies), append(Terms, Copies, All),
    forall(( member(A, Terms), member(B, All) ),
           ( compiled(A, B, Found), called(A, B, Expected), assertion(Found == Expected) )).

test(texts_sort_by_their_codes) :-
    terms(Terms), include(atom, Terms, Atoms),
    forall(( member(A, Atoms), member(B, Atoms) ),
           ( atom_codes(A, As), atom_codes(B, Bs), compare(Order, As, Bs), assertion(compare(Order, A, B)) )).

test(after_symbols_move, Sorted == Expected) :-
    forall(between(1, 3000, N), atom_concat(litter, N, _)),
    findall(Atom, ( member(Code, `zyxabc`), atom_codes(Atom, [Code, 0'q, 0'q]) ), Atoms),
    garbage_collect_atoms,
    predsort(compiled_order, Atoms, Sorted), msort(Atoms, Expected).

compiled_order(Order, A, B) :- compare(Order, A, B).

test(machine_code_has_run, [condition(has_back_end), true(Units > 0)]) :- statistics(native_units, Units).

:- end_tests(compiled_order).
