/*  Calling a goal on the elements of lists.

    Each predicate hands over to a loop that has a list as its first argument, so the goal is
    qualified with its module once and proper lists leave no choice point.
*/

:- module(apply,
          [ convlist/3, exclude/3, foldl/4, foldl/5, foldl/6, foldl/7, include/3, maplist/2,
            maplist/3, maplist/4, maplist/5, maplist/6, maplist/7, partition/4, partition/5,
            scanl/4, scanl/5, scanl/6, scanl/7
          ]).

:- meta_predicate
    convlist(2, +, -), exclude(1, +, -), include(1, +, -),
    partition(1, +, -, -), partition(2, +, -, -, -),
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?),
    maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?),
    foldl(3, +, +, -), foldl(4, +, +, +, -), foldl(5, +, +, +, +, -), foldl(6, +, +, +, +, +, -),
    scanl(3, +, +, -), scanl(4, +, +, +, -), scanl(5, +, +, +, +, -), scanl(6, +, +, +, +, +, -).

%! include(:Test, +List, -Kept)
%  Kept has the elements of List that pass Test.
include(Test, List, Kept) :- include_(List, Test, Kept).

include_([], _, []).
include_([X|Xs], Test, Kept) :-
    (   call(Test, X) -> Kept = [X|More] ; Kept = More ),
    include_(Xs, Test, More).

%! exclude(:Test, +List, -Kept)
%  Kept has the elements of List that do not pass Test.
exclude(Test, List, Kept) :- exclude_(List, Test, Kept).

exclude_([], _, []).
exclude_([X|Xs], Test, Kept) :-
    (   call(Test, X) -> Kept = More ; Kept = [X|More] ),
    exclude_(Xs, Test, More).

%! partition(:Test, +List, -Passed, -Others)
%  Passed has the elements of List that pass Test, and Others the rest.
partition(Test, List, Passed, Others) :- partition_(List, Test, Passed, Others).

partition_([], _, [], []).
partition_([X|Xs], Test, Ps, Os) :-
    (   call(Test, X) -> Ps = [X|Ps1], partition_(Xs, Test, Ps1, Os)
    ;   Os = [X|Os1], partition_(Xs, Test, Ps, Os1)
    ).

%! partition(:Classify, +List, -Less, -Equal, -Greater)
%  Splits List by whether call(Classify, Element, Order) gives <, = or >.
partition(Classify, List, Ls, Es, Gs) :- partition_(List, Classify, Ls, Es, Gs).

partition_([], _, [], [], []).
partition_([X|Xs], Classify, Ls, Es, Gs) :-
    call(Classify, X, Order),
    (   Order == (<) -> Ls = [X|Ls1], partition_(Xs, Classify, Ls1, Es, Gs)
    ;   Order == (=) -> Es = [X|Es1], partition_(Xs, Classify, Ls, Es1, Gs)
    ;   Order == (>) -> Gs = [X|Gs1], partition_(Xs, Classify, Ls, Es, Gs1)
    ;   must_be(oneof([<, =, >]), Order)
    ).

%! convlist(:Convert, +Xs, -Ys)
%  Ys has the first result of Convert for each element of Xs that has one.
convlist(Convert, Xs, Ys) :- convlist_(Xs, Convert, Ys).

convlist_([], _, []).
convlist_([X|Xs], Convert, Ys) :-
    (   call(Convert, X, Y) -> Ys = [Y|More] ; Ys = More ),
    convlist_(Xs, Convert, More).

%! maplist(:Goal, ?As)
%  Goal holds for each element of As.
maplist(Goal, As) :- maplist_(As, Goal).

maplist_([], _).
maplist_([A|As], Goal) :-
    call(Goal, A),
    maplist_(As, Goal).

%! maplist(:Goal, ?As, ?Bs)
%  Goal holds for the elements at each position of two lists of equal length.
maplist(Goal, As, Bs) :- maplist_(As, Bs, Goal).

maplist_([], [], _).
maplist_([A|As], [B|Bs], Goal) :-
    call(Goal, A, B),
    maplist_(As, Bs, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs)
%  Goal holds for the elements at each position of three lists of equal length.
maplist(Goal, As, Bs, Cs) :- maplist_(As, Bs, Cs, Goal).

maplist_([], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], Goal) :-
    call(Goal, A, B, C),
    maplist_(As, Bs, Cs, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds)
%  Goal holds for the elements at each position of four lists of equal length.
maplist(Goal, As, Bs, Cs, Ds) :- maplist_(As, Bs, Cs, Ds, Goal).

maplist_([], [], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D),
    maplist_(As, Bs, Cs, Ds, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es)
%  Goal holds for the elements at each position of five lists of equal length.
maplist(Goal, As, Bs, Cs, Ds, Es) :- maplist_(As, Bs, Cs, Ds, Es, Goal).

maplist_([], [], [], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :-
    call(Goal, A, B, C, D, E),
    maplist_(As, Bs, Cs, Ds, Es, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs)
%  Goal holds for the elements at each position of six lists of equal length.
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- maplist_(As, Bs, Cs, Ds, Es, Fs, Goal).

maplist_([], [], [], [], [], [], _).
maplist_([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :-
    call(Goal, A, B, C, D, E, F),
    maplist_(As, Bs, Cs, Ds, Es, Fs, Goal).

%! foldl(:Step, ?As, +V0, -V)
%  V is what Step makes of V0 with each element of As in turn, from the left.
foldl(Step, As, V0, V) :- foldl_(As, Step, V0, V).

foldl_([], _, V, V).
foldl_([A|As], Step, V0, V) :-
    call(Step, A, V0, V1),
    foldl_(As, Step, V1, V).

%! foldl(:Step, ?As, ?Bs, +V0, -V)
%  Like foldl/4, on two lists of equal length.
foldl(Step, As, Bs, V0, V) :- foldl_(As, Bs, Step, V0, V).

foldl_([], [], _, V, V).
foldl_([A|As], [B|Bs], Step, V0, V) :-
    call(Step, A, B, V0, V1),
    foldl_(As, Bs, Step, V1, V).

%! foldl(:Step, ?As, ?Bs, ?Cs, +V0, -V)
%  Like foldl/4, on three lists of equal length.
foldl(Step, As, Bs, Cs, V0, V) :- foldl_(As, Bs, Cs, Step, V0, V).

foldl_([], [], [], _, V, V).
foldl_([A|As], [B|Bs], [C|Cs], Step, V0, V) :-
    call(Step, A, B, C, V0, V1),
    foldl_(As, Bs, Cs, Step, V1, V).

%! foldl(:Step, ?As, ?Bs, ?Cs, ?Ds, +V0, -V)
%  Like foldl/4, on four lists of equal length.
foldl(Step, As, Bs, Cs, Ds, V0, V) :- foldl_(As, Bs, Cs, Ds, Step, V0, V).

foldl_([], [], [], [], _, V, V).
foldl_([A|As], [B|Bs], [C|Cs], [D|Ds], Step, V0, V) :-
    call(Step, A, B, C, D, V0, V1),
    foldl_(As, Bs, Cs, Ds, Step, V1, V).

%! scanl(:Step, ?As, +V0, -Values)
%  Values has V0 and each value that foldl/4 passes through.
scanl(Step, As, V0, [V0|Vs]) :- scanl_(As, Step, V0, Vs).

scanl_([], _, _, []).
scanl_([A|As], Step, V0, [V|Vs]) :-
    call(Step, A, V0, V),
    scanl_(As, Step, V, Vs).

%! scanl(:Step, ?As, ?Bs, +V0, -Values)
%  Like scanl/4, on two lists of equal length.
scanl(Step, As, Bs, V0, [V0|Vs]) :- scanl_(As, Bs, Step, V0, Vs).

scanl_([], [], _, _, []).
scanl_([A|As], [B|Bs], Step, V0, [V|Vs]) :-
    call(Step, A, B, V0, V),
    scanl_(As, Bs, Step, V, Vs).

%! scanl(:Step, ?As, ?Bs, ?Cs, +V0, -Values)
%  Like scanl/4, on three lists of equal length.
scanl(Step, As, Bs, Cs, V0, [V0|Vs]) :- scanl_(As, Bs, Cs, Step, V0, Vs).

scanl_([], [], [], _, _, []).
scanl_([A|As], [B|Bs], [C|Cs], Step, V0, [V|Vs]) :-
    call(Step, A, B, C, V0, V),
    scanl_(As, Bs, Cs, Step, V, Vs).

%! scanl(:Step, ?As, ?Bs, ?Cs, ?Ds, +V0, -Values)
%  Like scanl/4, on four lists of equal length.
scanl(Step, As, Bs, Cs, Ds, V0, [V0|Vs]) :- scanl_(As, Bs, Cs, Ds, Step, V0, Vs).

scanl_([], [], [], [], _, _, []).
scanl_([A|As], [B|Bs], [C|Cs], [D|Ds], Step, V0, [V|Vs]) :-
    call(Step, A, B, C, D, V0, V),
    scanl_(As, Bs, Cs, Ds, Step, V, Vs).
