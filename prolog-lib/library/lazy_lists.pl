% Lists whose elements are computed when a unification first needs them.
%
% The unread tail is an attributed variable. What it turns out to be is remembered across
% backtracking, since the source cannot go back. Elements that nothing refers to are collected.
%
%     ?- lazy_findall(N, between(1, inf, N), [A, B|_]).        A = 1, B = 2

:- module(lazy_lists,
          [ lazy_findall/3, lazy_findall/4, lazy_list/2, lazy_list/3, lazy_engine_next/4,
            lazy_list_materialize/1, lazy_list_length/2
          ]).

:- meta_predicate lazy_findall(?, 0, ?), lazy_findall(+, ?, 0, ?), lazy_list(2, ?),
                  lazy_list(3, +, ?).

%!  lazy_findall(?Template, :Goal, ?List)
%   List has a copy of Template for each solution of Goal, which runs in an engine, on demand.

lazy_findall(Template, Goal, List) :-
    lazy_findall(1, Template, Goal, List).

%!  lazy_findall(+Count, ?Template, :Goal, ?List)
%   As lazy_findall/3, finding Count solutions at a time.

lazy_findall(Count, Template, Goal, List) :-
    must_be(positive_integer, Count),
    new_engine(Template, Goal, Engine),
    lazy_list(lazy_engine_next(Engine, Count), List).

%!  lazy_engine_next(+Engine, +Count, -List, -Tail)
%   List, up to Tail, has Engine's next Count answers. Tail is [] if there are fewer.

lazy_engine_next(Engine, Count, List, Tail) :-
    (   Count =:= 0
    ->  List = Tail
    ;   get(Engine, the(Answer))
    ->  List = [Answer|Rest],
        Left is Count - 1,
        lazy_engine_next(Engine, Left, Rest, Tail)
    ;   List = [],
        Tail = []
    ).

%!  lazy_list(:Next, ?List)
%   List is made of the slices that Next(Slice, Tail) gives. It ends when Next binds Tail to [].

lazy_list(Next, List) :-
    lazy_tail(slices(Next), Lazy),
    List = Lazy.

%!  lazy_list(:Next, +State, ?List)
%   List has the elements that Next(State0, State1, Element) gives. It ends when Next fails.

lazy_list(Next, State, List) :-
    lazy_tail(elements(Next, State), Lazy),
    List = Lazy.

lazy_tail(Source, Tail) :-
    put_attr(Tail, lazy_lists, lazy(unread, Source)).

read_on(slices(Next), List) :-
    once(call(Next, List, Tail)),
    (   var(Tail)
    ->  lazy_tail(slices(Next), Tail)
    ;   true
    ).
read_on(elements(Next, State0), List) :-
    (   call(Next, State0, State, Element)
    ->  List = [Element|Tail],
        lazy_tail(elements(Next, State), Tail)
    ;   List = []
    ).

attr_unify_hook(Lazy, Value) :-
    (   Lazy = lazy(unread, Source)
    ->  read_on(Source, Read),
        nb_setarg(1, Lazy, Read)
    ;   true
    ),
    arg(1, Lazy, List),
    Value = List.

attribute_goals(Tail) -->
    { get_attr(Tail, lazy_lists, lazy(Read, Source)) },
    (   { Read \== unread }
    ->  [Tail = Read]
    ;   { Source = slices(Next) }
    ->  [lazy_list(Next, Tail)]
    ;   { Source = elements(Next, State) },
        [lazy_list(Next, State, Tail)]
    ).

%!  lazy_list_materialize(?List)
%   Reads List to its end.

lazy_list_materialize(List) :-
    lazy_list_length(List, _).

%!  lazy_list_length(?List, ?Length)
%   Length is the length of List, which is read to its end.

lazy_list_length(List, Length) :-
    count(List, 0, Length).

count(List, SoFar, Length) :-
    (   var(List),
        \+ get_attr(List, lazy_lists, _)
    ->  instantiation_error(List)
    ;   List = [_|Rest]
    ->  Next is SoFar + 1,
        count(Rest, Next, Length)
    ;   List = []
    ->  Length = SoFar
    ;   type_error(list, List)
    ).
