% Lists whose elements are computed when a unification first needs them.
%
% The unread tail is an attributed variable. What it turns out to be is remembered across
% backtracking, since the source cannot go back. Elements that nothing refers to are collected.
%
%     ?- lazy_findall(N, between(1, inf, N), [A, B|_]).        A = 1, B = 2

:- module(lazy_lists,
          [ lazy_findall/3, lazy_findall/4, lazy_list/2, lazy_list/3, lazy_engine_next/4,
            lazy_list_materialize/1, lazy_list_length/2, lazy_get_codes/4, lazy_list_iterator/4,
            lazy_message_queue/4, lazy_read_lines/4, lazy_read_terms/4
          ]).

:- meta_predicate lazy_findall(?, 0, ?), lazy_findall(+, ?, 0, ?), lazy_list(2, ?),
                  lazy_list(3, +, ?), lazy_list_iterator(:, ?, ?, ?).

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

%!  lazy_get_codes(+Stream, +Count, -List, -Tail)
%   A source for lazy_list/2: the next Count character codes of Stream.

lazy_get_codes(Stream, Count, List, Tail) :-
    slice(Count, Code, get_code(Stream, Code), Code == -1, List, Tail).

%!  lazy_read_terms(+Stream, +Options, -List, -Tail)
%   A source for lazy_list/2: terms, chunk(N) at a time (10). Other options go to read_term/3.

lazy_read_terms(Stream, Options, List, Tail) :-
    select_option(chunk(Count), Options, Others, 10),
    slice(Count, Term, read_term(Stream, Term, Others), Term == end_of_file, List, Tail).

%!  lazy_read_lines(+Stream, +Options, -List, -Tail)
%   A source for lazy_list/2: lines, chunk(N) at a time (10), as(string|atom|codes|chars).

lazy_read_lines(Stream, Options, List, Tail) :-
    option(chunk(Count), Options, 10),
    option(as(Type), Options, string),
    must_be(oneof([string, atom, codes, chars]), Type),
    slice(Count, Line, read_line_as(Type, Stream, Text, Line), Text == end_of_file, List, Tail).

read_line_as(Type, Stream, Text, Line) :-
    read_line_to_string(Stream, Text),
    Sink =.. [Type, Line],
    format(Sink, '~w', [Text]).

%!  lazy_message_queue(+Queue, +Options, -List, -Tail)
%   A source for lazy_list/2: messages, chunk(N) at a time (1). Other options go to
%   thread_get_message/3, and the list ends when that fails.

lazy_message_queue(Queue, Options, List, Tail) :-
    select_option(chunk(Count), Options, Others, 1),
    slice(Count, Message, thread_get_message(Queue, Message, Others), fail, List, Tail).

%!  lazy_list_iterator(:Name, ?Element, +Next, +IsEnd)
%   A directive. Name is a closure, which it defines with three more arguments, Count, List and Tail,
%   as a source of Count elements at a time. Next binds Element, and IsEnd tells if that is the end.

lazy_list_iterator(Module:Closure, Element, Next, IsEnd) :-
    extend_goal(Closure, [Count, List, Tail], Head),
    Body = lazy_lists:slice(Count, Element, Module:Next, Module:IsEnd, List, Tail),
    compile_aux_clauses([Module:(Head :- Body)]).

slice(Count, Element, Next, IsEnd, List, Tail) :-
    (   Count =:= 0
    ->  List = Tail
    ;   copy_term(Element-Next-IsEnd, First-Read-Test),
        call(Read),
        \+ Test
    ->  List = [First|Rest],
        Left is Count - 1,
        slice(Left, Element, Next, IsEnd, Rest, Tail)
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
