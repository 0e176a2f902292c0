/*  The lines that say where an exception came from, made from what '$backtrace'/1 gives.

    binwam's own clauses are left out. A clause that has reached its last goal has no frame, and is
    named only where last_calls.pl can work it out.
*/

:- module('$backtraces', [backtrace_lines//3, pending_lines//2, place//1]).
:- set_module(autoload(false)).

%! backtrace_lines(+Ball, +Entries, +Root)//
%  The parts of a message's further lines, each after an `nl`. Root is the goal that raised Ball,
%  `unknown`, or `none` if no time is to be spent on last calls.
backtrace_lines(Ball, Entries, Root) -->
    (   { subsumes_term(error(resource_error(stack), _), Ball) }
    ->  { Ball = error(_, Context) },
        overflow(Context, Entries)
    ;   (   { subsumes_term(error(existence_error(procedure, _), _), Ball),
              Ball = error(existence_error(_, Missing), _),
              strip_module(user:Missing, Module, Name/Arity),
              atom(Name),
              integer(Arity)
            }
        ->  last_callers(Module:Name/Arity, Entries, Root)
        ;   []
        ),
        { include(is_shown, Entries, Shown) },
        chain(Shown, 12)
    ).

%! pending_lines(+Entries, +Root)//
%  The same for a program that was interrupted. The first entry is shown even if it is binwam's own,
%  since that may be what the program waits in.
pending_lines(Entries, Root) -->
    (   { Entries = [clause(place(Module:Name/Arity, _, system), _)|_],
          \+ sub_atom(Name, 0, _, _, $),
          functor(Head, Name, Arity),
          (   ( Module == system ; predicate_property(Module:Head, exported) )
          ->  Running = Name/Arity
          ;   module_property(Module, class(library)),
              Running = Module:Name/Arity
          )
        }
    ->  [nl, '  in ~q'-[Running]],
        last_callers(Module:Name/Arity, Entries, Root)
    ;   []
    ),
    { include(is_shown, Entries, Shown) },
    chain(Shown, 12).

last_callers(Indicator, Entries, Root) -->
    (   { Root \== none,
          catch('$last_callers'(Indicator, Entries, Root, Callers), error(_, _), fail),
          Callers =.. [Certainty, [First|Others]]
        }
    ->  ( { Certainty == certain } -> [nl, '  in '] ; [nl, '  perhaps in '] ),
        place(First),
        alternatives(Others, 4)
    ;   []
    ).

alternatives([], _) --> !.
alternatives(Places, 0) --> !, { length(Places, Count) }, [nl, '  or in ~D more'-[Count]].
alternatives([Place|Places], Room) -->
    [nl, '  or in '], place(Place), { Left is Room - 1 }, alternatives(Places, Left).

is_shown(Entry) :- Entry \= clause(place(_, _, system), _).

%  The second argument is how many lines are left.
chain([], _) --> !.
chain(Entries, Room) -->
    { Room =:= 0 ; Entries = [more(_)] },
    !,
    { total(Entries, Count) },
    [nl, '  ... and ~D more'-[Count]].
%  A signal names the predicate that it interrupted, which the next entry may do better.
chain([clause(place(Indicator, none, _), _), Entry|Entries], Room) -->
    { Entry = clause(place(Indicator, _:_, _), _) },
    !,
    chain([Entry|Entries], Room).
chain([Entry|Entries], Room) -->
    [nl, '  in '],
    entry(Entry),
    { Left is Room - 1 },
    chain(Entries, Left).

entry(engine(Name)) --> ['the engine ~w'-[Name]].
entry(clause(Place, Count)) -->
    place(Place),
    ( { Count > 1 } -> [', ~D calls deep'-[Count]] ; [] ).

%! place(+Place)//
%  A clause's predicate, file and line.
place(place(Module:Indicator, Source, _)) -->
    (   { Indicator = Name/_, sub_atom(Name, 0, _, _, '__lambda_') }
    ->  ['a lambda']
    ;   { Module == user ; Module == system }
    ->  ['~q'-[Indicator]]
    ;   ['~q'-[Module:Indicator]]
    ),
    ( { Source = File:Line } -> [' at ~w:~d'-[File, Line]] ; [] ).

total(Entries, Total) :-
    aggregate_all(sum(Count), ( member(Entry, Entries), weight(Entry, Count) ), Total).

weight(clause(_, Count), Count).
weight(more(Count), Count).
weight(engine(_), 1).

overflow(Context, Entries) -->
    { recursive_places(Entries, Places) },
    (   { Places == [] }
    ->  { include(is_shown, Entries, Shown) },
        (   { subsumes_term(context(_:_, _), Context),
              Context = context(_:Running, _),
              \+ memberchk(clause(place(_:Running, _, _), _), Shown)
            }
        ->  [nl, '  in ~q'-[Running]]
        ;   []
        ),
        chain(Shown, 12),
        [nl, '  No deep recursion was pending, so terms or choice points took the memory.']
    ;   { total(Entries, Depth) },
        [nl, '  ~D calls were pending, in a recursion through'-[Depth]],
        places(Places),
        { exclude(is_at(Places), Entries, Others), include(is_caller, Others, Callers) },
        chain(Callers, 6),
        [nl, '  If that recursion is meant to go so deep, raise --stack-limit.']
    ).

places([]) --> [].
places([Place|Places]) --> [nl, '    '], place(Place), places(Places).

is_at(Places, clause(place(Indicator, _, _), _)) :- memberchk(place(Indicator, _, _), Places).

is_caller(clause(place(_, _:_, user), _)).
is_caller(engine(_)).

%  The clauses that fill the backtrace: the program's, or if there are none, a library's.
recursive_places(Entries, Places) :-
    total(Entries, Depth),
    findall(Place-Count, member(clause(Place, Count), Entries), Pairs),
    findall(Place,
            (   aggregate(sum(Count), member(Place-Count, Pairs), Sum),
                ( memberchk(more(_), Entries) -> Sum > 2 ; Sum > Depth / 10 ),
                Depth > 1000
            ),
            All),
    include(subsumes_term(place(_, _, user)), All, Own),
    ( Own == [] -> Places = All ; Places = Own ).
