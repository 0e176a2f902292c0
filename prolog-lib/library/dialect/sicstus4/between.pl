% library(between) of SICStus Prolog 4.

:- module(sicstus4_between, [gen_int/1, gen_nat/1, numlist/2, repeat/1]).
:- set_module(autoload(false)).

%! gen_nat(?N)
%  N is 0, 1, 2 and so on.
gen_nat(N) :- between(0, inf, N).

%! gen_int(?N)
%  N is 0, 1, -1, 2, -2 and so on.
gen_int(N) :-
    (   nonvar(N) -> must_be(integer, N) ; gen_nat(Size), ( N = Size ; Size > 0, N is -Size ) ).

%! numlist(?Last, ?List)
%  List has the integers from 1 to Last.
numlist(Last, List) :- length(List, Last), findall(N, between(1, Last, N), List).

%! repeat(+Count)
%  Succeeds Count times.
repeat(Count) :- between(1, Count, _).
