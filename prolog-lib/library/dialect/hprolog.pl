/*  Predicates of hProlog, which the CHR compiler is written for.
*/

:- module(hprolog,
          [ bounded_sublist/3, chr_delete/3, drop/3, ds_to_list/2, empty_ds/1, get_ds/3, get_store/2,
            init_store/2, intersect_eq/3, list_difference_eq/3, make_get_store_goal/3,
            make_get_store_goal_no_error/3, make_init_store_goal/3, make_update_store_goal/3,
            max_go_list/2, memberchk_eq/2, or_list/2, put_ds/4, split_at/4, sublist/2,
            substitute_eq/4, take/3, time/3, update_store/2
          ]).
:- set_module(autoload(false)).

:- meta_predicate time(0, -, -).

%! memberchk_eq(@Element, +List)
%  An element of List is identical to Element.
memberchk_eq(Element, [First|Rest]) :- ( Element == First -> true ; memberchk_eq(Element, Rest) ).

is_in(List, Element) :- memberchk_eq(Element, List).

%! intersect_eq(+List, +Others, -Common)
%  Common has the elements of List that are identical to one of Others.
intersect_eq(List, Others, Common) :- include(is_in(Others), List, Common).

%! list_difference_eq(+List, +Others, -Rest)
%  Rest has the elements of List that are identical to none of Others.
list_difference_eq(List, Others, Rest) :- exclude(is_in(Others), List, Rest).

%! chr_delete(+List, @Element, -Rest)
%  Rest has the elements of List that are not identical to Element.
chr_delete(List, Element, Rest) :- exclude(==(Element), List, Rest).

%! substitute_eq(@Old, +List, ?New, -Changed)
%  Changed is List with New for each element that is identical to Old.
substitute_eq(Old, List, New, Changed) :- maplist(substituted(Old, New), List, Changed).

substituted(Old, New, Element, Result) :- ( Element == Old -> Result = New ; Result = Element ).

%! split_at(+Count, +List, -Front, -Back)
%! take(+Count, +List, -Front)
%! drop(+Count, +List, -Back)
%  Front has the first Count elements of List, and Back the others. Fails if there are fewer.
split_at(Count, List, Front, Back) :-
    length(Start, Count),
    append(Start, Back, List),
    Front = Start.
take(Count, List, Front) :- split_at(Count, List, Front, _).
drop(Count, List, Back) :- split_at(Count, List, _, Back).

%! sublist(?Part, +List)
%  Part is List with any elements left out.
sublist(List, List).
sublist(Part, List) :- shorter(List, Part).

shorter([_|Rest], Part) :- sublist(Part, Rest).
shorter([First|Rest], [First|Part]) :- shorter(Rest, Part).

%! bounded_sublist(?Part, +List, +Most)
%  As sublist/2, where Part has at most Most elements.
bounded_sublist(Part, List, Most) :-
    (   Part = []
    ;   Most > 0,
        Part = [First|Others],
        append(_, [First|Rest], List),
        Fewer is Most - 1,
        bounded_sublist(Others, Rest, Fewer)
    ).

%! max_go_list(+List, -Greatest)
%  As max_member/2.
max_go_list(List, Greatest) :- max_member(Greatest, List).

%! or_list(+Integers, -Bits)
%  Bits has each bit that one of Integers has.
or_list(Integers, Bits) :- foldl(or, Integers, 0, Bits).

or(Integer, Bits0, Bits) :- Bits is Bits0 \/ Integer.

%! empty_ds(-Map)
%! get_ds(+Key, +Map, -Value)
%! put_ds(+Key, +Map0, +Value, -Map)
%! ds_to_list(+Map, -Pairs)
%  As empty_assoc/1, get_assoc/3, put_assoc/4 and assoc_to_list/2.
empty_ds(Map) :- empty_assoc(Map).
get_ds(Key, Map, Value) :- get_assoc(Key, Map, Value).
put_ds(Key, Map0, Value, Map) :- put_assoc(Key, Map0, Value, Map).
ds_to_list(Map, Pairs) :- assoc_to_list(Map, Pairs).

%! init_store(+Name, +Value)
%! get_store(+Name, -Value)
%! update_store(+Name, +Value)
%  As nb_setval/2, nb_getval/2 and b_setval/2.
init_store(Name, Value) :- nb_setval(Name, Value).
get_store(Name, Value) :- nb_getval(Name, Value).
update_store(Name, Value) :- b_setval(Name, Value).

%! make_init_store_goal(+Name, ?Value, -Goal)
%! make_get_store_goal(+Name, ?Value, -Goal)
%! make_get_store_goal_no_error(+Name, ?Value, -Goal)
%! make_update_store_goal(+Name, ?Value, -Goal)
%  Goal is the call of nb_setval/2, nb_getval/2, nb_current/2 or b_setval/2.
make_init_store_goal(Name, Value, nb_setval(Name, Value)).
make_get_store_goal(Name, Value, nb_getval(Name, Value)).
make_get_store_goal_no_error(Name, Value, nb_current(Name, Value)).
make_update_store_goal(Name, Value, b_setval(Name, Value)).

%! time(:Goal, -Cpu, -Wall)
%  Goal has succeeded after these numbers of seconds.
time(Goal, Cpu, Wall) :-
    statistics(cputime, Cpu0),
    get_time(Wall0),
    call(Goal),
    statistics(cputime, Cpu1),
    get_time(Wall1),
    Cpu is Cpu1 - Cpu0,
    Wall is Wall1 - Wall0.
