/*  Waking attributed variables, freeze/2, and turning attributes back into goals.

    The attribute `freeze` holds a module-qualified goal, or '$and'(Earlier, Later).
*/

:- module('$coroutines', ['$wake'/2, call_residue_vars/2, copy_term/3, freeze/2, frozen/2]).

:- meta_predicate call_residue_vars(0, -), freeze(?, 0).

%! '$wake'(+Attributes, ?Value)
%  Runs the hook of each attribute of a variable that has just been bound to Value.
'$wake'([], _).
'$wake'(att(Module, Attribute, More), Value) :-
    (   More == [] -> hook(Module, Attribute, Value)
    ;   hook(Module, Attribute, Value), '$wake'(More, Value)
    ).

hook(Module, Attribute, Value) :-
    (   Module \== freeze -> Module:attr_unify_hook(Attribute, Value)
    ;   nonvar(Value) -> thaw(Attribute)
    ;   add_frozen(Value, Attribute)
    ).

thaw(Goal) :- ( Goal = '$and'(Earlier, Later) -> thaw(Earlier), thaw(Later) ; call(Goal) ).

add_frozen(X, Goal) :-
    (   get_attr(X, freeze, Earlier) -> put_attr(X, freeze, '$and'(Earlier, Goal))
    ;   put_attr(X, freeze, Goal)
    ).

%! freeze(?X, :Goal)
%  Calls Goal as soon as X is bound.
freeze(X, Goal) :- ( nonvar(X) -> call(Goal) ; add_frozen(X, Goal) ).

%! call_residue_vars(:Goal, -Variables)
%  Calls Goal. Variables are the attributed variables that it made or changed and left unbound.
call_residue_vars(Goal, Variables) :-
    term_attvars(Goal, Before),
    (   nb_current('$residue', Outer) -> true ; Outer = none ),
    b_setval('$residue', []),
    call(Goal),
    b_getval('$residue', Noted),
    (   Outer == none -> b_setval('$residue', '$unset')
    ;   append(Noted, Outer, All), b_setval('$residue', All)
    ),
    % Copies get their attributes without being noted.
    term_attvars(Goal, After),
    sort(Before, Old),
    sort(After, Reached),
    ord_subtract(Reached, Old, New),
    include(attvar, Noted, Changed),
    append(Changed, New, Residue),
    sort(Residue, Variables).

%! copy_term(+Term, -Copy, -Goals)
%  Copy is a copy of Term without attributes, and calling Goals would put them back.
copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Variables),
    (   Variables == [] -> Goals = [], copy_term(Term, Copy)
    ;   sort(Variables, Oldest),
        plain_goals(Oldest, Term, Copy, Goals)
    ).

%! frozen(@Term, -Goal)
%  Goal is the conjunction of the goals that wait on the variables of Term, or true.
frozen(Term, Goal) :-
    term_attvars(Term, Variables),
    attribute_lists(Variables, Attributes),
    term_variables(Variables-Attributes, Originals),
    plain_goals(Variables, Originals, Copies, Goals),
    restore(Copies, Originals),
    sort(Goals, Distinct),
    conjunction(Distinct, Goal).

attribute_lists([], []).
attribute_lists([X|Xs], [A|As]) :- get_attrs(X, A), attribute_lists(Xs, As).

% A copy that is bound was a mark made by some attribute_goals//1, and must not reach the original.
restore([], []).
restore([Copy|Copies], [X|Xs]) :- ( var(Copy) -> Copy = X ; true ), restore(Copies, Xs).

conjunction([], true).
conjunction([G|Gs], Goal) :- ( Gs == [] -> Goal = G ; Goal = (G, More), conjunction(Gs, More) ).

% Whatever attribute_goals//1 binds or changes is undone.
plain_goals(Variables, Term, Copy, Goals) :-
    findall(Plain,
            ( variable_goals(Variables, Goals0, []), copy_term_nat(Term-Goals0, Plain) ),
            [Copy-Goals]).

variable_goals([]) --> [].
variable_goals([X|Xs]) -->
    (   { get_attrs(X, Attributes) } -> each_attribute(Attributes, X) ; [] ),
    variable_goals(Xs).

each_attribute([], _) --> [].
each_attribute(att(Module, Value, More), X) -->
    (   { nonvar(X) } -> []
    ;   { Module == freeze } -> frozen_goals(Value, X)
    ;   own_goals(Module, X) -> []
    ;   [put_attr(X, Module, Value)]
    ),
    each_attribute(More, X).

own_goals(Module, X, Goals, Rest) :-
    current_predicate(Module:attribute_goals/3),
    Module:attribute_goals(X, Goals, Rest).

frozen_goals(Goal, X) -->
    (   { Goal = '$and'(Earlier, Later) } -> frozen_goals(Earlier, X), frozen_goals(Later, X)
    ;   [freeze(X, Goal)]
    ).
