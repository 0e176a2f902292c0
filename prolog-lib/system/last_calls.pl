/*  Who made a call that left no frame.

    A clause that has reached its last goal is not in the continuation, and running code records
    nothing. So the caller is worked out when a message needs it: it is a clause that ends in that
    call, and is reached by last calls from the innermost clause that is still pending.
*/

:- module('$last_calls', ['$last_callers'/4]).

:- use_module(library(code_walk)).
:- use_module(library(source_clauses)).

%  How many goals a search may follow.
most_goals(5000).

%! '$last_callers'(+Indicator, +Entries, +Root, -Callers)
%  Callers is certain(Places) or possible(Places), for a call of Module:Name/Arity under the pending
%  Entries. Root is the goal that the computation began with, or `unknown`.
'$last_callers'(Indicator, Entries, Root, Callers) :-
    start_walk,
    (   pending_body(Entries, Root, Module, Body)
    ->  findall(Goal, body_goal(Module, Body, Goal), Goals)
    ;   Goals = []
    ),
    empty_nb_set(Seen),
    (   member(Goal, Goals), is_call_of(Indicator, Goal)
    ->  Callers = certain([])
    ;   most_goals(Room),
        search(Goals, Indicator, Seen, Room, Reached),
        Reached \== []
    ->  places(Reached, Places),
        Callers = certain(Places)
    ;   findall(Reference,
                (   program_rule([user], Home:_, Own, Reference),
                    last_goal(Home, Own, Last),
                    is_call_of(Indicator, Last)
                ),
                All),
        places(All, Places),
        Callers = possible(Places)
    ).

pending_body(Entries, Root, Module, Body) :-
    (   member(Entry, Entries),
        ( Entry = clause(place(_, _, user), _) ; Entry = engine(_) )
    ->  Entry = clause(place(Module:Name/Arity, Source, _), _),
        functor(Head, Name, Arity),
        findall(Own, ( '$clause'(Module:Head, Own, Reference), clause_place(Reference, Source) ), Bodies),
        comma_list(Body, [true|Bodies])
    ;   Root = Module:Body
    ),
    acyclic_term(Body).

is_call_of(Module:Name/Arity, Own:Goal) :-
    functor(Goal, Name, Arity),
    (   Own == Module -> true ; predicate_property(Own:Goal, implementation_module(Module)) ).

%  Fails if there is no room to finish.
search([], _, _, _, []).
search([Goal|Goals], Indicator, Seen, Room, Callers) :-
    Room > 0,
    Left is Room - 1,
    findall(Reference-Last, next_goal(Goal, Seen, Reference, Last), Pairs),
    findall(Reference, ( member(Reference-Last, Pairs), is_call_of(Indicator, Last) ), Callers, More),
    pairs_values(Pairs, Lasts),
    append(Lasts, Goals, Waiting),
    search(Waiting, Indicator, Seen, Left, More).

next_goal(Module:Goal, Seen, Reference, Last) :-
    add_nb_set(Module:Goal, Seen, true),
    predicate_property(Module:Goal, implementation_module(Home)),
    module_property(Home, class(user)),
    predicate_property(Home:Goal, number_of_clauses(_)),
    '$clause'(Home:Goal, Stored, Reference),
    Stored \== true,
    add_nb_set(Reference, Seen, true),
    '$clause'(_:_, Body, Reference),
    acyclic_term(Body),
    last_goal(Home, Body, Last).

places(References, Places) :-
    findall(place(Indicator, Source, user),
            (   member(Reference, References),
                clause_property(Reference, predicate(Indicator)),
                clause_place(Reference, Source)
            ),
            All),
    sort(2, @=<, All, Sorted),
    list_to_set(Sorted, Places).
