:- module(for_sicstus, [counted/1, prefixes/1, sum/3]).
:- expects_dialect(sicstus4).
:- use_module(library(lists)).
:- use_module(library(between)).

:- mode sum(?, ?, ?).
:- block sum(-, ?, ?), sum(?, -, ?).

sum(X, Y, Z) :- Z is X + Y.

prefixes(Prefixes) :- findall(Prefix, prefix([a, b], Prefix), Prefixes).

counted(Count-Undone) :-
    bb_put(count, 0),
    forall(repeat(3), ( bb_get(count, Old), New is Old + 1, bb_update(count, Old, New) )),
    bb_delete(count, Count),
    create_mutable(old, Mutable),
    if(( update_mutable(new, Mutable), fail ), true, get_mutable(Undone, Mutable)).
