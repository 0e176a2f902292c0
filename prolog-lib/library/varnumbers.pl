/*  From '$VAR'(N) terms back to variables: the inverse of numbervars/3.
*/

:- module(varnumbers, [max_var_number/3, varnumbers/2, varnumbers/3, varnumbers_names/3]).

%! varnumbers(+Term, -Copy)
%  Copy is Term with a new variable for each different '$VAR'(N).
varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).

%! varnumbers(+Term, +Start, -Copy)
%  Like varnumbers/2, for the numbers from Start up.
varnumbers(Term, Start, Copy) :-
    must_be(integer, Start),
    with_variables(number_from(Start), Term, Copy, _).

number_from(Start, N) :- integer(N), N >= Start.

%! varnumbers_names(+Term, -Copy, -Bindings)
%  Like varnumbers/2 for each '$VAR'(Name). Bindings has Name = Variable for each.
varnumbers_names(Term, Copy, Bindings) :-
    with_variables(ground, Term, Copy, Pairs),
    maplist(binding, Pairs, Bindings).

binding(Name-X, Name = X).

with_variables(IsName, Term, Copy, Pairs) :-
    must_be(acyclic, Term),
    empty_assoc(None),
    foldsubterms(variable(IsName), Term, Copy, None, Known),
    assoc_to_list(Known, Pairs).

variable(IsName, '$VAR'(Name), X, Known0, Known) :-
    call(IsName, Name),
    (   get_assoc(Name, Known0, X) -> Known = Known0 ; put_assoc(Name, Known0, X, Known) ).

%! max_var_number(+Term, +Start, -Max)
%  Max is the greatest of Start and each N of a '$VAR'(N) in Term.
max_var_number(Term, Start, Max) :- must_be(acyclic, Term), foldsubterms(greater, Term, Start, Max).

greater('$VAR'(N), Max0, Max) :- integer(N), Max is max(Max0, N).
