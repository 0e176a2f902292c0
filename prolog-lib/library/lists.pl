/*  Relations on lists.

    The predicates work in every direction that makes sense, and leave no choice point when
    their lists are proper and one answer is all there is. length/2, memberchk/2, msort/2,
    sort/4 and numlist/3 are built in.
*/

:- module(lists,
          [ append/2, append/3, clumped/2, delete/3, flatten/2, intersection/3, is_set/1, last/2,
            list_to_set/2, max_list/2, max_member/2, max_member/3, member/2, min_list/2,
            min_member/2, min_member/3, nextto/3, nth0/3, nth0/4, nth1/3, nth1/4, permutation/2,
            prefix/2, proper_length/2, reverse/2, same_length/2, select/3, select/4, selectchk/3,
            selectchk/4, subseq/3, subset/2, subtract/3, sum_list/2, sumlist/2, union/3
          ]).

:- meta_predicate max_member(2, -, +), min_member(2, -, +).

%! member(?Element, ?List)
%  Element occurs in List. The last element leaves no choice point.
member(X, [Y|Ys]) :- member_(Ys, Y, X).

member_(_, X, X).
member_([Y|Ys], _, X) :- member_(Ys, Y, X).

%! append(?Front, ?Back, ?List)
%  List is Front followed by Back.
append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

%! append(+Lists, ?List)
%  List is the lists of Lists, one after the other.
append(Lists, List) :-
    (   is_list(Lists) -> concatenation(Lists, List) ; must_be(list, Lists) ).

concatenation([], []).
concatenation([Xs|Xss], List) :- append(Xs, Rest, List), concatenation(Xss, Rest).

%! prefix(?Front, ?List)
%  List starts with Front.
prefix(Front, List) :- append(Front, _, List).

%! select(?Element, ?List, ?Rest)
%  Rest is List without one occurrence of Element.
select(X, [Y|Ys], Rest) :- select_(Ys, Y, X, Rest).

select_(Ys, X, X, Ys).
select_([Z|Zs], Y, X, [Y|Rest]) :- select_(Zs, Z, X, Rest).

%! selectchk(?Element, ?List, ?Rest)
%  Rest is List without the first element that unifies with Element.
selectchk(X, List, Rest) :- select(X, List, Rest0), !, Rest = Rest0.

%! select(?X, ?Xs, ?Y, ?Ys)
%  Ys is Xs with one occurrence of X replaced by Y.
select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

%! selectchk(?X, ?Xs, ?Y, ?Ys)
%  The first answer of select/4.
selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

%! nextto(?X, ?Y, ?List)
%  Y comes right after X in List.
nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

%! delete(+List, @Pattern, -Rest)
%  Rest is List without the elements that unify with Pattern. Nothing is bound.
delete([], _, []).
delete([X|Xs], Pattern, Rest) :-
    (   X \= Pattern -> Rest = [X|Rest1] ; Rest = Rest1 ),
    delete(Xs, Pattern, Rest1).

%! nth0(?Index, ?List, ?Element)
%  Element is at Index in List, counting from 0.
nth0(Index, List, X) :-
    (   integer(Index) -> Index >= 0, at_offset(Index, List, X)
    ;   var(Index) -> List = [Y|Ys], position(Ys, Y, X, 0, Index)
    ;   type_error(integer, Index)
    ).

%! nth1(?Index, ?List, ?Element)
%  Element is at Index in List, counting from 1.
nth1(Index, List, X) :-
    (   integer(Index) -> Index > 0, Offset is Index - 1, at_offset(Offset, List, X)
    ;   var(Index) -> List = [Y|Ys], position(Ys, Y, X, 1, Index)
    ;   type_error(integer, Index)
    ).

at_offset(N, List, X) :-
    (   N >= 4 -> List = [_,_,_,_|Ys], M is N - 4, at_offset(M, Ys, X)
    ;   N =:= 0 -> List = [X|_]
    ;   N =:= 1 -> List = [_,X|_]
    ;   N =:= 2 -> List = [_,_,X|_]
    ;   List = [_,_,_,X|_]
    ).

position(_, X, X, Index, Index).
position([Y|Ys], _, X, Here, Index) :- Next is Here + 1, position(Ys, Y, X, Next, Index).

%! nth0(?Index, ?List, ?Element, ?Rest)
%  Element is at Index in List, counting from 0, and Rest holds the other elements.
nth0(Index, List, X, Rest) :-
    (   var(Index) -> removal(List, X, Rest, 0, Index)
    ;   must_be(nonneg, Index), at_offset(Index, List, X, Rest)
    ).

%! nth1(?Index, ?List, ?Element, ?Rest)
%  Element is at Index in List, counting from 1, and Rest holds the other elements.
nth1(Index, List, X, Rest) :-
    (   var(Index) -> removal(List, X, Rest, 1, Index)
    ;   must_be(positive_integer, Index), Offset is Index - 1, at_offset(Offset, List, X, Rest)
    ).

at_offset(N, [Y|Ys], X, Rest) :-
    (   N =:= 0 -> X = Y, Rest = Ys
    ;   M is N - 1, Rest = [Y|Rest1], at_offset(M, Ys, X, Rest1)
    ).

removal([X|Xs], X, Xs, Index, Index).
removal([Y|Ys], X, [Y|Rest], Here, Index) :-
    Next is Here + 1,
    removal(Ys, X, Rest, Next, Index).

%! last(?List, ?Last)
%  Last is the last element of List.
last([X|Xs], Last) :- last_(Xs, X, Last).

last_([], Last, Last).
last_([X|Xs], _, Last) :- last_(Xs, X, Last).

%! proper_length(@List, -Length)
%  List is a proper list of Length elements. Fails for any other term.
proper_length(List, Length) :- is_list(List), length(List, N), Length = N.

%! same_length(?Xs, ?Ys)
%  Xs and Ys are lists with equally many elements.
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

%! reverse(?List, ?Reversed)
%  Reversed has the elements of List in the opposite order. Ends if either is a proper list.
reverse(Xs, Ys) :-
    (   is_list(Xs) -> onto(Xs, [], Ys)
    ;   same_length(Xs, Ys), onto(Xs, [], Ys)
    ).

onto([], Ys, Ys).
onto([X|Xs], Seen, Ys) :- onto(Xs, [X|Seen], Ys).

%! permutation(?Xs, ?Ys)
%  Ys has the elements of Xs in some order. Ends if either is a proper list.
%
%      ?- findall(P, permutation([a,b,c], P), [First,Second|_]).
%      First = [a,b,c], Second = [a,c,b].
permutation(Xs, Ys) :-
    must_be(list_or_partial_list, Xs),
    must_be(list_or_partial_list, Ys),
    same_length(Xs, Ys),
    arrangement(Xs, Ys).

arrangement([], []).
arrangement([X|Xs], [Y|Ys]) :- select_(Xs, X, Y, Rest), arrangement(Rest, Ys).

%! flatten(+Nested, -Flat)
%  Flat lists the leaves of the nested lists in Nested. A variable is a leaf.
flatten(Nested, Flat) :- leaves(Nested, Flat0, []), Flat = Flat0.

leaves(X, Flat, Tail) :-
    (   var(X) -> Flat = [X|Tail]
    ;   X == [] -> Flat = Tail
    ;   X = [Y|Ys] -> leaves(Y, Flat, Middle), leaves(Ys, Middle, Tail)
    ;   Flat = [X|Tail]
    ).

%! clumped(+Items, -Pairs)
%  Pairs has Item-Count for each run of identical neighbours in Items.
clumped([], []).
clumped([X|Xs], Pairs) :- clump(Xs, X, 1, Pairs).

clump([], X, N, [X-N]).
clump([Y|Ys], X, N, Pairs) :-
    (   X == Y -> M is N + 1, clump(Ys, X, M, Pairs)
    ;   Pairs = [X-N|More], clump(Ys, Y, 1, More)
    ).

%! subseq(?List, ?Chosen, ?Others)
%  List is an interleaving of Chosen and Others.
subseq([], [], []).
subseq([X|Xs], Chosen, [X|Others]) :- subseq(Xs, Chosen, Others).
subseq([X|Xs], [X|Chosen], Others) :- subseq(Xs, Chosen, Others).

%! max_member(-Max, +List)
%  Max is the last element of List in the standard order. Fails for [].
max_member(Max, List) :- nonempty(List, X, Xs), latest(Xs, X, Max).

latest([], Max, Max).
latest([X|Xs], Y, Max) :- ( X @=< Y -> latest(Xs, Y, Max) ; latest(Xs, X, Max) ).

%! min_member(-Min, +List)
%  Min is the first element of List in the standard order. Fails for [].
min_member(Min, List) :- nonempty(List, X, Xs), earliest(Xs, X, Min).

earliest([], Min, Min).
earliest([X|Xs], Y, Min) :- ( X @>= Y -> earliest(Xs, Y, Min) ; earliest(Xs, X, Min) ).

%! max_member(:AtMost, -Max, +List)
%  Max is the greatest element of List, where AtMost is a relation like @=<.
max_member(AtMost, Max, List) :- nonempty(List, X, Xs), greatest(Xs, AtMost, X, Max).

greatest([], _, Max, Max).
greatest([X|Xs], AtMost, Y, Max) :-
    (   call(AtMost, X, Y) -> greatest(Xs, AtMost, Y, Max) ; greatest(Xs, AtMost, X, Max) ).

%! min_member(:AtMost, -Min, +List)
%  Min is the least element of List, where AtMost is a relation like @=<.
min_member(AtMost, Min, List) :- nonempty(List, X, Xs), least(Xs, AtMost, X, Min).

least([], _, Min, Min).
least([X|Xs], AtMost, Y, Min) :-
    (   call(AtMost, Y, X) -> least(Xs, AtMost, Y, Min) ; least(Xs, AtMost, X, Min) ).

nonempty(List, X, Xs) :- ( is_list(List) -> List = [X|Xs] ; must_be(list, List) ).

%! sum_list(+Numbers, -Sum)
%  Sum is the sum of Numbers.
sum_list(Xs, Sum) :- ( is_list(Xs) -> sum(Xs, 0, Sum) ; must_be(list, Xs) ).

sum([], Sum, Sum).
sum([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, sum(Xs, Sum1, Sum).

%! sumlist(+Numbers, -Sum)
%  The older name of sum_list/2.
sumlist(Xs, Sum) :- sum_list(Xs, Sum).

%! max_list(+Numbers, -Max)
%  Max is the greatest of Numbers. Fails for [].
max_list(List, Max) :- nonempty(List, X, Xs), maximum(Xs, X, Max).

maximum([], Max, Max).
maximum([X|Xs], Max0, Max) :- Max1 is max(Max0, X), maximum(Xs, Max1, Max).

%! min_list(+Numbers, -Min)
%  Min is the least of Numbers. Fails for [].
min_list(List, Min) :- nonempty(List, X, Xs), minimum(Xs, X, Min).

minimum([], Min, Min).
minimum([X|Xs], Min0, Min) :- Min1 is min(Min0, X), minimum(Xs, Min1, Min).

%! is_set(@Term)
%  Term is a proper list with no two identical elements.
is_set(Term) :- is_list(Term), sort(Term, Sorted), same_length(Term, Sorted).

%! list_to_set(+List, -Set)
%  Set has the first of each group of identical elements of List, in their order.
list_to_set(List, Set) :-
    must_be(list, List),
    numbered(List, 0, Numbered),
    sort(1, @<, Numbered, Firsts),
    sort(2, @<, Firsts, InOrder),
    numbered_items(InOrder, Set).

numbered([], _, []).
numbered([X|Xs], N, [X-N|Pairs]) :- M is N + 1, numbered(Xs, M, Pairs).

numbered_items([], []).
numbered_items([X-_|Pairs], [X|Xs]) :- numbered_items(Pairs, Xs).

%! intersection(+Xs, +Ys, -Common)
%  Common has the elements of Xs that unify with one of Ys.
intersection([], _, []).
intersection([X|Xs], Ys, Common) :-
    (   memberchk(X, Ys) -> Common = [X|More] ; Common = More ),
    intersection(Xs, Ys, More).

%! union(+Xs, +Ys, -All)
%  All has the elements of Xs that unify with none of Ys, and then Ys.
union([], Ys, Ys).
union([X|Xs], Ys, All) :-
    (   memberchk(X, Ys) -> All = More ; All = [X|More] ),
    union(Xs, Ys, More).

%! subset(+Xs, +Ys)
%  Each element of Xs unifies with one of Ys.
subset([], _).
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

%! subtract(+Xs, +Ys, -Rest)
%  Rest has the elements of Xs that unify with none of Ys.
subtract([], _, []).
subtract([X|Xs], Ys, Rest) :-
    (   memberchk(X, Ys) -> Rest = More ; Rest = [X|More] ),
    subtract(Xs, Ys, More).
