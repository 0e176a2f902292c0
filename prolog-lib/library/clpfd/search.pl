/*  Labeling, for library(clpfd): its options, and the search for optima.

    A strategy is [Selection, Order, Branching]. The search itself is '$fd_label'/4.
*/

:- module(clpfd_search, [indomain/1, label/1, labeling/2]).

:- set_module(autoload(false)).

%! indomain(?X)
%  X is each value of its finite domain in turn, the least first.
indomain(X) :- label([X]).

%! label(+Xs)
%  As labeling/2 with no options.
label(Xs) :- '$fd_label'([leftmost, up, step], Xs, [], 0).

%! labeling(+Options, +Xs)
%  Gives Xs, whose domains are finite, each set of values that satisfies the constraints. Options choose
%  the next variable (leftmost, ff, ffc, min, max), its first value (up, down) and how its domain is split
%  (step, enum, bisect). With min(Expression) or max(Expression) the best answers come first.
%  threads(N) shares the search among N threads, and gives the same answers in the same order.
labeling(Options, Xs) :-
    (   is_list(Options) -> true ; must_be(list, Options) ),
    Settings = [Selection, Order, Branching, Threads],
    options(Options, Options, Settings, Objectives),
    defaults(Settings, [leftmost, up, step, threads(1)]),
    Strategy = [Selection, Order, Branching],
    Threads = threads(Count),
    (   Objectives == [] -> true
    ;   '$fd_label'(Strategy, Xs, [], 1)
    ),
    best_first(Objectives, Strategy, Xs, Count).

options([], _, _, []).
options([Option|Options], All, Settings, Objectives) :-
    (   var(Option) -> instantiation_error(Option)
    ;   objective(Option, Cost) -> Objectives = [Cost|More]
    ;   setting(Option, Settings, Chosen)
    ->  (   var(Chosen) -> Chosen = Option
        ;   Chosen == Option -> domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        ),
        Objectives = More
    ;   domain_error(labeling_option, Option)
    ),
    options(Options, All, Settings, More).

objective(min(Expression), Expression).
objective(max(Expression), -Expression).

setting(leftmost, [Chosen, _, _, _], Chosen).
setting(ff, [Chosen, _, _, _], Chosen).
setting(ffc, [Chosen, _, _, _], Chosen).
setting(min, [Chosen, _, _, _], Chosen).
setting(max, [Chosen, _, _, _], Chosen).
setting(up, [_, Chosen, _, _], Chosen).
setting(down, [_, Chosen, _, _], Chosen).
setting(step, [_, _, Chosen, _], Chosen).
setting(enum, [_, _, Chosen, _], Chosen).
setting(bisect, [_, _, Chosen, _], Chosen).
setting(threads(Count), [_, _, _, Chosen], Chosen) :- must_be(positive_integer, Count).

defaults([], []).
defaults([Chosen|Settings], [Default|Defaults]) :-
    (   var(Chosen) -> Chosen = Default ; true ),
    defaults(Settings, Defaults).

best_first([], Strategy, Xs, Threads) :-
    (   Threads == 1 -> '$fd_label'(Strategy, Xs, [], 0)
    ;   use_module(library(clpfd/threads), []),
        clpfd_threads:shared_labeling(Threads, Strategy, Xs)
    ).
best_first([Expression|Objectives], Strategy, Xs, Threads) :-
    '$fd_compare'(#=, Cost, Expression),
    cheapest_first(Cost, Strategy, Xs, Threads),
    best_first(Objectives, Strategy, Xs, Threads).

%  Cost is each value that some answer gives it, the least first.
cheapest_first(Cost, Strategy, Xs, Threads) :-
    (   integer(Cost) -> true
    ;   least(Threads, Strategy, Xs, Cost, Least),
        integer(Least),
        (   Cost = Least
        ;   '$fd_compare'(#>, Cost, Least),
            cheapest_first(Cost, Strategy, Xs, Threads)
        )
    ).

least(Threads, Strategy, Xs, Cost, Least) :-
    (   Threads == 1
    ->  Best = best(_),
        forall(improvement(Strategy, Xs, Cost, Best), true),
        Best = best(Least)
    ;   use_module(library(clpfd/threads), []),
        clpfd_threads:shared_least(Threads, Strategy, Xs, Cost, Least)
    ).

%  Branch and bound: each answer has a lower Cost than Best held, and leaves its own there.
improvement(Strategy, Xs, Cost, Best) :-
    '$fd_label'(Strategy, Xs, Cost-Best, 0),
    (   integer(Cost) -> nb_setarg(1, Best, Cost) ; instantiation_error(Cost) ).
