/*  `$X` at the toplevel: the value that X had in the latest answer that gave it one.

    Each value is a global variable, so it may be cyclic or have constraints.
*/

:- module('$earlier_values', [remember_values/1, with_earlier_values/4]).
:- set_module(autoload(false)).

%! remember_values(+Bindings)
%  Keeps a copy of each value, unless it has more cells than the flag toplevel_var_size allows.
remember_values(Bindings) :-
    (   '$optional_flag'(toplevel_var_size, Limit) -> true ; Limit = 100_000 ),
    forall(( member(Name = Value, Bindings), ( nonvar(Value) -> true ; attvar(Value) ) ),
           (   key(Name, Key),
               term_size(Value, Cells),
               ( Cells =< Limit -> nb_setval(Key, kept(Value)) ; nb_setval(Key, too_large) )
           )).

key(Name, Key) :- atom_concat('$answer ', Name, Key).

%! with_earlier_values(+Query, +Bindings, -Expanded, -Shown)
%  Expanded has a value in the place of each `$X`. Shown is Bindings, with that value for an X that
%  the query has nowhere else.
with_earlier_values(Query, Bindings, Expanded, Shown) :-
    without_references(Query, Rest, References, []),
    term_variables(Rest, Others),
    maplist(resolve(References, Others), Bindings, Shown),
    maplist(restore, References),
    Expanded = Rest.

%  In reference(Variable, Outcome, Place), the new variable Place stands for `$Variable`.
without_references(Term, Rest) -->
    (   { \+ compound(Term) }
    ->  { Rest = Term }
    ;   { Term = $(Variable), var(Variable) }
    ->  [reference(Variable, _, Rest)]
    ;   { compound_name_arguments(Term, Name, Arguments) },
        foldl(without_references, Arguments, Rests),
        { compound_name_arguments(Rest, Name, Rests) }
    ).

resolve(References, Others, Name = Variable, Name = Shown) :-
    convlist(place_of(Variable), References, Places),
    (   member(Other, Others), Other == Variable -> IsAlone = false ; IsAlone = true ),
    key(Name, Key),
    (   Places == []
    ->  Shown = Variable
    ;   nb_current(Key, kept(Kept))
    ->  duplicate_term(Kept, Value),
        maplist(=(found(Value)), Places),
        ( IsAlone == true -> Shown = Value ; Shown = Variable )
    ;   IsAlone == false
    ->  Shown = Variable
    ;   nb_current(Key, too_large)
    ->  throw(error(existence_error(answer_variable, Name),
                    context(_, 'its value was larger than the flag toplevel_var_size allows')))
    ;   throw(error(existence_error(answer_variable, Name), _))
    ).

place_of(Variable, reference(Own, Outcome, _), Outcome) :- Own == Variable.

%  With no earlier value, `$Goal` is a call that must be determinate.
restore(reference(Variable, Outcome, Place)) :-
    (   nonvar(Outcome) -> Outcome = found(Place) ; Place = $(Variable) ).
