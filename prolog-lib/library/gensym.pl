/*  New atoms made of a base and a counter. All threads share the counters.
*/

:- module(gensym, [gensym/2, reset_gensym/0, reset_gensym/1]).

:- dynamic counter/1.

%! gensym(+Base, -Atom)
%  Atom is Base followed by the next number for that base, starting at 1.
gensym(Base, Atom) :-
    counter_key(Base, Key),
    flag(Key, Before, Before + 1),
    (   Before =:= 0, \+ counter(Key) -> assertz(counter(Key)) ; true ),
    Number is Before + 1,
    atomic_list_concat([Base, Number], Atom).

counter_key(Base, Key) :- must_be(atomic, Base), atomic_list_concat(['$gensym ', Base], Key).

%! reset_gensym(+Base)
%  Makes the numbers for Base start at 1 again.
reset_gensym(Base) :- counter_key(Base, Key), flag(Key, _, 0).

%! reset_gensym
%  Makes the numbers for every base start at 1 again.
reset_gensym :- forall(counter(Key), flag(Key, _, 0)).
