/*  Domains as values, for library(clpfd).

    A set is the list of its ranges Low..High, in order and with gaps between them. Programs must not
    rely on that.
*/

:- module(clpfd_sets,
          [ empty_fdset/1, empty_interval/2, fd_set/2, fdset_add_element/3, fdset_complement/2,
            fdset_del_element/3, fdset_disjoint/2, fdset_eq/2, fdset_intersect/2, fdset_intersection/3,
            fdset_interval/3, fdset_max/2, fdset_member/2, fdset_min/2, fdset_parts/4, fdset_singleton/2,
            fdset_size/2, fdset_subset/2, fdset_subtract/3, fdset_to_list/2, fdset_to_range/2,
            fdset_union/2, fdset_union/3, (in_set)/2, is_fdset/1, list_to_fdset/2, range_to_fdset/2
          ]).

:- set_module(autoload(false)).

:- op(450, xfx, ..).

%! in_set(?X, +Set)
%  X is a member of Set.
in_set(X, Set) :- fdset_to_range(Set, Domain), '$fd_in'([X], Domain).

%! fd_set(?X, -Set)
%  Set is the domain of X.
fd_set(X, Set) :- '$fd_property'(set, X, Set).

%! is_fdset(@Term)
%  Term is a set.
is_fdset(Term) :-
    ground(Term),
    catch(( fdset_to_range(Term, Domain), range_to_fdset(Domain, Term) ), error(domain_error(_, _), _), fail).

%! empty_fdset(?Set)
%  Set has no members.
empty_fdset([]).

%! range_to_fdset(+Domain, -Set)
%  Set has the members of Domain, which is written as for in/2.
range_to_fdset(Domain, Set) :- '$fd_ranges'(Domain, Set, _).

%! fdset_to_range(+Set, -Domain)
%  Domain is Set as fd_dom/2 would write it.
fdset_to_range(Set, Domain) :-
    (   ground(Set) -> is_list(Set) ; instantiation_error(Set) ),
    (   Set = [First|Rest] -> part(First, Part), foldl(with_range, Rest, Part, Domain)
    ;   Domain = 1..0
    ).

with_range(Range, Domain, Domain \/ Part) :- part(Range, Part).

part(Low..High, Part) :- ( Low == High -> Part = Low ; Part = Low..High ).

%! list_to_fdset(+Integers, -Set)
%  Set has the members of the list Integers.
list_to_fdset(Integers, Set) :-
    must_be(list(integer), Integers),
    foldl(either, Integers, 1..0, Domain),
    range_to_fdset(Domain, Set).

either(Part, Domain, Domain \/ Part).

%! fdset_to_list(+Set, -Integers)
%  Integers are the members of a finite Set, in order.
fdset_to_list(Set, Integers) :- findall(X, fdset_member(X, Set), Integers).

%! fdset_member(?X, +Set)
%  X is a member of Set, which must be finite if X is unknown.
fdset_member(X, Set) :-
    in_set(X, Set),
    '$fd_label'([leftmost, up, step], [X], [], 0).

%! empty_interval(+Low, +High)
%  No integer lies from Low to High.
empty_interval(Low, High) :-
    (   ( Low == sup ; High == inf ) -> true ; range_to_fdset(Low..High, []) ).

%! fdset_interval(?Set, ?Low, ?High)
%  Set has the integers from Low to High, and there are some.
fdset_interval(Set, Low, High) :-
    (   var(Set) -> \+ empty_interval(Low, High) ; true ),
    Set = [Low..High].

%! fdset_singleton(?Set, ?X)
%  X is the one member of Set.
fdset_singleton(Set, X) :- fdset_interval(Set, X, X).

%! fdset_parts(?Set, ?Low, ?High, ?Rest)
%  The first range of Set goes from Low to High, and the set Rest has the others.
fdset_parts(Set, Low, High, Rest) :-
    (   var(Set) -> must_be(ground, Low-High-Rest), is_fdset([Low..High|Rest]) ; true ),
    Set = [Low..High|Rest].

%! fdset_min(+Set, -Least)
%  Least is the least member of Set, or inf.
fdset_min(Set, Least) :- must_be(nonvar, Set), Set = [Least.._|_].

%! fdset_max(+Set, -Greatest)
%  Greatest is the greatest member of Set, or sup.
fdset_max(Set, Greatest) :- must_be(nonvar, Set), last(Set, _..Greatest).

%! fdset_size(+Set, -Size)
%  Size is the number of members of Set, or sup.
fdset_size(Set, Size) :-
    (   Set == [] -> Size = 0 ; in_set(X, Set), '$fd_property'(size, X, Size) ).

%! fdset_union(+Sets, -Union)
%  Union has the members of all the Sets.
fdset_union(Sets, Union) :-
    must_be(list, Sets),
    maplist(fdset_to_range, Sets, Domains),
    foldl(either, Domains, 1..0, Domain),
    range_to_fdset(Domain, Union).

%! fdset_union(+A, +B, -Union)
%  Union has the members of A and those of B.
fdset_union(A, B, Union) :- fdset_union([A, B], Union).

%! fdset_complement(+Set, -Complement)
%  Complement has the integers that are not in Set.
fdset_complement(Set, Complement) :- fdset_to_range(Set, Domain), '$fd_ranges'(Domain, _, Complement).

%! fdset_subtract(+A, +B, -Difference)
%  Difference has the members of A that are not in B.
fdset_subtract(A, B, Difference) :-
    fdset_complement(A, Outside),
    fdset_union(Outside, B, Others),
    fdset_complement(Others, Difference).

%! fdset_intersection(+A, +B, -Common)
%  Common has the members of A that are in B.
fdset_intersection(A, B, Common) :- fdset_complement(B, Outside), fdset_subtract(A, Outside, Common).

%! fdset_add_element(+Set, +X, -Larger)
%  Larger has X and the members of Set.
fdset_add_element(Set, X, Larger) :- list_to_fdset([X], Single), fdset_union(Set, Single, Larger).

%! fdset_del_element(+Set, +X, -Smaller)
%  Smaller has the members of Set other than X.
fdset_del_element(Set, X, Smaller) :- list_to_fdset([X], Single), fdset_subtract(Set, Single, Smaller).

%! fdset_disjoint(+A, +B)
%  A and B have no member in common.
fdset_disjoint(A, B) :- fdset_intersection(A, B, []).

%! fdset_intersect(+A, +B)
%  A and B have a member in common.
fdset_intersect(A, B) :- \+ fdset_disjoint(A, B).

%! fdset_subset(+A, +B)
%  Every member of A is in B.
fdset_subset(A, B) :- fdset_subtract(A, B, []).

%! fdset_eq(+A, +B)
%  A and B have the same members.
fdset_eq(A, B) :- fdset_subset(A, B), fdset_subset(B, A).
