% Joining two atomic terms.

:- module('$concatenation', [atomic_concat/3]).

%!  atomic_concat(+First, +Second, ?Atom)
%   Atom has the text of First and then that of Second.

atomic_concat(First, Second, Atom) :-
    atomic_list_concat([First, Second], Joined),
    Atom = Joined.
