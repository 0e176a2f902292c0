% library(lists) of SICStus Prolog 4. A list comes before its parts in the arguments.

:- module(sicstus4_lists,
          [ append_length/3, append_length/4, cons/3, head/2, keys_and_values/3, last/3, prefix/2,
            prefix_length/3, proper_prefix/2, proper_prefix_length/3, proper_suffix/2,
            proper_suffix_length/3, remove_dups/2, rev/2, scanlist/4, scanlist/5, scanlist/6,
            shorter_list/2, sublist/3, sublist/4, sublist/5, subseq0/2, subseq1/2, suffix/2,
            suffix_length/3, tail/2, transpose/2
          ]).
:- set_module(autoload(false)).

:- reexport(library(dialect/sicstus/lists), [same_length/3]).

:- meta_predicate scanlist(3, ?, ?, ?), scanlist(4, ?, ?, ?, ?), scanlist(5, ?, ?, ?, ?, ?).

%! cons(?Head, ?Tail, ?List)
%! head(?List, ?Head)
%! tail(?List, ?Tail)
%  List is [Head|Tail].
cons(Head, Tail, [Head|Tail]).
head([Head|_], Head).
tail([_|Tail], Tail).

%! last(?Front, ?Last, ?List)
%  List is Front and then the element Last.
last(Front, Last, List) :- append(Front, [Last], List).

%! append_length(?Prefix, ?Suffix, ?List, ?Length)
%! append_length(?Suffix, ?List, ?Length)
%  List is Prefix, which has this Length, and then Suffix.
append_length(Prefix, Suffix, List, Length) :-
    (   nonvar(Length) -> length(Prefix, Length), append(Prefix, Suffix, List)
    ;   append(Prefix, Suffix, List), length(Prefix, Length)
    ).
append_length(Suffix, List, Length) :- append_length(_, Suffix, List, Length).

%! prefix(?List, ?Prefix)
%! prefix_length(?List, ?Prefix, ?Length)
%! proper_prefix(?List, ?Prefix)
%! proper_prefix_length(?List, ?Prefix, ?Length)
%  List starts with Prefix, of this Length. A proper one is not all of it.
prefix(List, Prefix) :- append(Prefix, _, List).
prefix_length(List, Prefix, Length) :- append_length(Prefix, _, List, Length).
proper_prefix(List, Prefix) :- append(Prefix, [_|_], List).
proper_prefix_length(List, Prefix, Length) :- append_length(Prefix, [_|_], List, Length).

%! suffix(?List, ?Suffix)
%! suffix_length(?List, ?Suffix, ?Length)
%! proper_suffix(?List, ?Suffix)
%! proper_suffix_length(?List, ?Suffix, ?Length)
%  List ends with Suffix, of this Length. A proper one is not all of it.
suffix(List, Suffix) :- append(_, Suffix, List).
suffix_length(List, Suffix, Length) :- suffix(List, Suffix), length(Suffix, Length).
proper_suffix([_|Rest], Suffix) :- suffix(Rest, Suffix).
proper_suffix_length([_|Rest], Suffix, Length) :- suffix_length(Rest, Suffix, Length).

%! sublist(+List, ?Part, ?Before)
%! sublist(+List, ?Part, ?Before, ?Length)
%! sublist(+List, ?Part, ?Before, ?Length, ?After)
%  Part is a stretch of List, as sub_atom/5 has it of an atom.
sublist(List, Part, Before) :- sublist(List, Part, Before, _, _).
sublist(List, Part, Before, Length) :- sublist(List, Part, Before, Length, _).
sublist(List, Part, Before, Length, After) :-
    append_length(Rest, List, Before),
    append_length(Part, End, Rest, Length),
    length(End, After).

%! subseq0(+List, ?Part)
%! subseq1(+List, ?Part)
%  Part is List with any elements left out, or with at least one.
subseq0(List, Part) :- subseq(List, Part, _).
subseq1(List, Part) :- subseq(List, Part, Others), Others \== [].

%! shorter_list(?Short, ?Long)
%  Short has fewer elements than Long.
shorter_list([], [_|_]).
shorter_list([_|Short], [_|Long]) :- shorter_list(Short, Long).

%! rev(+List, ?Reversed)
%! remove_dups(+List, -Set)
%! keys_and_values(?Pairs, ?Keys, ?Values)
%  As reverse/2, list_to_set/2 and pairs_keys_values/3.
rev(List, Reversed) :- reverse(List, Reversed).
remove_dups(List, Set) :- list_to_set(List, Set).
keys_and_values(Pairs, Keys, Values) :- pairs_keys_values(Pairs, Keys, Values).

%! scanlist(:Goal, ?Xs, ?Start, ?End)
%! scanlist(:Goal, ?Xs, ?Ys, ?Start, ?End)
%! scanlist(:Goal, ?Xs, ?Ys, ?Zs, ?Start, ?End)
%  As foldl/4..6.
scanlist(Goal, Xs, Start, End) :- foldl(Goal, Xs, Start, End).
scanlist(Goal, Xs, Ys, Start, End) :- foldl(Goal, Xs, Ys, Start, End).
scanlist(Goal, Xs, Ys, Zs, Start, End) :- foldl(Goal, Xs, Ys, Zs, Start, End).

%! transpose(+Rows, ?Columns)
%  Columns are those of the matrix that has these Rows.
transpose([], []).
transpose([Row|Rows], Columns) :-
    same_length(Row, Columns),
    foldl(column, Columns, [Row|Rows], Ends),
    maplist(=([]), Ends).

column(Column, Rows, Rests) :- maplist(cons, Column, Rests, Rows).
