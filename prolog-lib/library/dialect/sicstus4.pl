/*  Predicates of SICStus Prolog 4, for files that have `:- expects_dialect(sicstus4).` In those,
    library(Name) means library(dialect/sicstus4/Name) if there is one.
*/

:- module(sicstus4, [mutable/1, nonmember/2]).
:- set_module(autoload(false)).

:- reexport(library(dialect/sicstus), except([is_mutable/1])).

%! mutable(@Term)
%  Term was made by create_mutable/2.
mutable(Term) :- sicstus:is_mutable(Term).

%! nonmember(?Element, +List)
%  Element unifies with no element of List.
nonmember(Element, List) :- \+ memberchk(Element, List).
