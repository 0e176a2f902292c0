/*  Functions on dicts: turning Dict.Function into calls of '.'/3, and the functions that take a path.

        area(D, A) :- A is D.w * D.h.
        area(D, A) :- '.'(D, w, W), '.'(D, h, H), A is W * H.

    This is the last step of expansion, and only a term that holds a function comes here. A function
    is evaluated just before the innermost goal that holds it.
*/

:- module('$dict_functions',
          [ '$expand_functions'/3, '$expand_goal_functions'/3, '$call_with_functions'/3,
            '$dict_function'/3, '$get_path'/3, '$get_path'/4, '$put_path'/4
          ]).

%! '$dict_function'(?Term, ?Dict, ?Function)
%  Term is what Dict.Function reads as.
'$dict_function'('.\xFDD0\'(Dict, Function), Dict, Function).

is_function(Term, Dict, Function) :- nonvar(Term), '$dict_function'(Term, Dict, Function).

%! '$expand_functions'(+Terms, +Module, -Expanded)
%  Expands the functions in a clause, a directive or a list of these.
'$expand_functions'(Terms, Module, Expanded) :-
    (   acyclic_term(Terms) -> source_term(Terms, Module, Expanded) ; Expanded = Terms ).

%! '$expand_goal_functions'(+Goal, +Module, -Expanded)
%  Expands the functions in a goal.
'$expand_goal_functions'(Goal, Module, Expanded) :-
    (   acyclic_term(Goal) -> goal(Goal, Module, Expanded) ; Expanded = Goal ).

%! '$call_with_functions'(+Query, +Module, ?Variables)
%  Runs a copy of a query that the host gave as text, and that shares Variables only once expanded.
'$call_with_functions'(query(Parse, Goal, Own), Module, Variables) :-
    call(Parse),
    '$expand_goal_functions'(Goal, Module, Expanded),
    Own = Variables,
    call(Module:Expanded).

source_term(Term, _, Term) :- \+ '$has_functions'(Term), !.
source_term(Terms, Module, Expanded) :- is_list(Terms), !, source_terms(Terms, Module, Expanded).
source_term(Outer:Term, Module, Outer:Expanded) :-
    !,
    inner_module(Outer, Module, Inner),
    source_term(Term, Inner, Expanded).
source_term((:- Goal), Module, (:- Expanded)) :- !, goal(Goal, Module, Expanded).
source_term((?- Goal), Module, (?- Expanded)) :- !, goal(Goal, Module, Expanded).
source_term((Head --> Body), Module, (NewHead :- NewBody)) :-
    !,
    dcg_translate_rule((Head --> Body), (Head1 :- Body1)),
    rule(Head1, Body1, Module, NewHead, NewBody).
source_term((Head :- Body), Module, (NewHead :- NewBody)) :-
    !,
    rule(Head, Body, Module, NewHead, NewBody).
source_term((Left => Body), Module, (NewLeft => NewBody)) :-
    !,
    (   nonvar(Left),
        Left = (Head, Guard)
    ->  goal(Guard, Module, NewGuard),
        NewLeft = (NewHead, NewGuard),
        rule(Head, Body, Module, NewHead, NewBody)
    ;   rule(Left, Body, Module, NewLeft, NewBody)
    ).
source_term(Fact, Module, Clause) :-
    rule(Fact, true, Module, Head, Body),
    (   Body == true -> Clause = Head ; Clause = (Head :- Body) ).

source_terms([], _, []).
source_terms([Term|Terms], Module, [New|News]) :-
    source_term(Term, Module, New),
    source_terms(Terms, Module, News).

inner_module(Outer, Module, Inner) :- ( atom(Outer) -> Inner = Outer ; Inner = Module ).

%  The functions of a head are evaluated first, but those of a definition's value last.
rule(Head, Body, Module, NewHead, NewBody) :-
    goal(Body, Module, Own),
    (   Own == true -> Middle = Last ; Middle = [Own|Last] ),
    (   nonvar(Head),
        Head = (Call := Value),
        defined_head(Call, Result, Plain)
    ->  phrase(data(Value, Module, Result), Last),
        phrase(data(Plain, Module, NewHead), Goals, Middle)
    ;   strip_module(Head, _, Bare),
        is_function(Bare, _, _)
    ->  slip(permission_error(define, dict_function, Bare), ', and a function needs := Value')
    ;   Last = [],
        phrase(data(Head, Module, NewHead), Goals, Middle)
    ),
    conjunction(Goals, NewBody).

defined_head(Call, Result, Head) :-
    nonvar(Call),
    (   Call = Module:Inner
    ->  Head = Module:InnerHead,
        defined_head(Inner, Result, InnerHead)
    ;   is_function(Call, Dict, Function),
        must_be(compound, Function),
        compound_name_arguments(Function, Name, Arguments),
        append(Arguments, [Dict, Result], All),
        Head =.. [Name|All]
    ).

%  `a(1).b(2).` reads as one term.
slip(Formal, More) :-
    atom_concat('a full stop needs a space or a new line after it', More, Message),
    throw(error(Formal, context(_, Message))).

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   joined(Goal, Rest, Conjunction),
        conjunction(Goals, Rest)
    ).

joined(Left, Right, Both) :-
    (   nonvar(Left),
        Left = (First, Second)
    ->  Both = (First, Rest),
        joined(Second, Right, Rest)
    ;   Both = (Left, Right)
    ).

goal(Goal, _, Goal) :- \+ compound(Goal), !.
goal((Left, Right), Module, Expanded) :-
    !,
    goal(Left, Module, NewLeft),
    joined(NewLeft, NewRight, Expanded),
    goal(Right, Module, NewRight).
goal(Goal, Module, Expanded) :-
    phrase(called(Goal, Module, New), Goals, [New]),
    conjunction(Goals, Expanded).

%  The nonterminals from here on give the calls of '.'/3 that must come first.
called(Outer:Goal, Module, NewOuter:New) -->
    !,
    data(Outer, Module, NewOuter),
    { inner_module(Outer, Module, Inner), goal(Goal, Inner, New) }.
%  A grammar rule has given the function two more arguments.
called(Goal, Module, New) -->
    { compound_name_arguments(Goal, '.\xFDD0\', [Dict, Function|Extra]) },
    !,
    {   callable(Dict),
        \+ is_dict(Dict),
        \+ is_list(Dict),
        \+ is_function(Dict, _, _)
    ->  slip(type_error(dict, Dict), '')
    ;   '$dict_function'(Term, Dict, Function)
    },
    data(Term, Module, Closure),
    { New =.. [call, Closure|Extra] }.
called(Goal, Module, New) -->
    { meta_head(Module, Goal, Head) },
    !,
    { Goal =.. [Name|Arguments], Head =.. [_|Specifiers] },
    arguments(Specifiers, Arguments, Module, NewArguments),
    { New =.. [Name|NewArguments] }.
called(Goal, Module, New) --> data(Goal, Module, New).

meta_head(_, Goal, Head) :-
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [;, '|', ->, *->]),
    !,
    Head =.. [Name, 0, 0].
meta_head(Module, Goal, Head) :-
    '$has_functions'(Goal),
    (   '$native_meta_head'(Goal, Native),
        '$predicate_property'(Module, Goal, foreign)
    ->  Head = Native
    ;   '$meta_head'(Module, Goal, Head)
    ).

arguments([], [], _, []) --> [].
arguments([Specifier|Specifiers], [Old|Olds], Module, [New|News]) -->
    argument(Specifier, Old, Module, New),
    arguments(Specifiers, Olds, Module, News).

argument(_, Old, _, Old) --> { var(Old) }, !.
argument(0, Goal, Module, New) --> !, { goal(Goal, Module, New) }.
argument(^, Variable^Goal, Module, Variable^New) --> !, argument(^, Goal, Module, New).
argument(^, Goal, Module, Quantified) -->
    !,
    {   goal(Goal, Module, New),
        term_variables(Goal, Known),
        term_variables(Known-New, All),
        append(Known, Added, All),
        (   Added == [] -> Quantified = New ; Quantified = Added^New )
    }.
argument(Count, Lambda, Module, NewLeft>>NewBody) -->
    { integer(Count), lambda(Lambda, Parameters, Body, All, NewLeft), '$has_functions'(Body) },
    !,
    {   length(Parameters, Own),
        Missing is max(0, Count - Own),
        length(Extra, Missing),
        append(Parameters, Extra, All),
        (   Extra == [] -> Goal = Body ; Goal =.. [call, Body|Extra] ),
        goal(Goal, Module, NewBody)
    }.
argument(_, Old, Module, New) --> data(Old, Module, New).

%  NewLeft is what precedes the lambda's `>>`, with Others for its parameters.
lambda(Left>>Body, Parameters, Body, Others, NewLeft) :-
    nonvar(Left),
    (   Left = Shared/Parameters -> NewLeft = Shared/Others ; Left-NewLeft = Parameters-Others ),
    is_list(Parameters).

data(Term, _, Term) --> { \+ compound(Term) }, !.
data(Term, Module, Value) -->
    { '$dict_function'(Term, Dict, Function) },
    !,
    data(Dict, Module, NewDict),
    data(Function, Module, NewFunction),
    ['.'(NewDict, NewFunction, Value)].
%  No function of a lambda's parameter can be evaluated outside it.
data(Lambda, Module, Left>>NewBody) -->
    {   lambda(Lambda, Parameters, Body, Parameters, Left),
        phrase(data(Body, Module, _), Goals),
        term_variables(Parameters, Variables),
        member(Variable, Variables),
        member('.'(Dict, _, _), Goals),
        Dict == Variable
    },
    !,
    { goal(Body, Module, NewBody) }.
data(Term, Module, New) -->
    { compound_name_arguments(Term, Name, Arguments) },
    all_data(Arguments, Module, NewArguments),
    { compound_name_arguments(New, Name, NewArguments) }.

all_data([], _, []) --> [].
all_data([Old|Olds], Module, [New|News]) --> data(Old, Module, New), all_data(Olds, Module, News).

%! '$get_path'(?Path, +Dict, ?Value)
%  Value is Dict.get(Path).
'$get_path'(Path, Dict, Value) :-
    keys(Path, Keys),
    follow(Keys, Dict, Value).

%! '$get_path'(?Path, ?Default, +Dict, ?Value)
%  Value is Dict.get(Path, Default).
'$get_path'(Path, Default, Dict, Value) :-
    (   '$get_path'(Path, Dict, Found) *-> Value = Found ; Value = Default ).

%! '$put_path'(+Path, ?Value, +Dict, -New)
%  New is Dict.put(Path, Value). Where the path meets no dict, it starts one.
'$put_path'(Path, Value, Dict, New) :-
    keys(Path, Keys),
    put_keys(Keys, Dict, Value, New).

keys(Path, Keys) :-
    (   acyclic_term(Path) -> keys(Path, [], Keys) ; type_error('dict-key', Path) ).

keys(Path, Later, Keys) :-
    (   nonvar(Path), Path = Start/Key -> keys(Start, [Key|Later], Keys) ; Keys = [Path|Later] ).

follow([], Value, Value).
follow([Key|Keys], Dict, Value) :- get_dict(Key, Dict, Inner), follow(Keys, Inner, Value).

put_keys([], _, Value, Value).
put_keys([Key|Keys], Dict, Value, New) :-
    put_dict(Key, Dict, NewInner, New),
    (   get_dict(Key, Dict, Inner), is_dict(Inner) -> true ; Inner = _{} ),
    put_keys(Keys, Inner, Value, NewInner).
