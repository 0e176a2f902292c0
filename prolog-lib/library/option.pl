/*  Lists of options. An option is Name(Value), or Name = Value. Of several with one name the first
    Name(Value) counts, or else the first Name = Value. A dict will do for a list.
*/

:- module(swi_option,
          [ dict_options/2, merge_options/3, meta_options/3, option/2, option/3, select_option/3,
            select_option/4
          ]).

:- meta_predicate meta_options(1, :, -).

%! option(?Option, +Options)
%  Option unifies with the first of Options that has its name.
option(Option, Options) :- named(Option, Options, Found), Option = Found.

%! option(?Option, +Options, +Default)
%  Like option/2, but if no option has that name, Option's value is Default.
option(Option, Options, Default) :-
    (   named(Option, Options, Found) -> Option = Found ; arg(1, Option, Default) ).

named(Option, Options, Found) :-
    is_dict(Options),
    !,
    functor(Option, Name, Arity),
    Arity =:= 1,
    get_dict(Name, Options, Value),
    Found =.. [Name, Value].
named(Option, Options, Found) :-
    must_be(list, Options),
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   memberchk(Found, Options) -> true
    ;   Arity =:= 1, memberchk(Name = Value, Options), arg(1, Found, Value)
    ).

%! select_option(?Option, +Options, -Rest)
%  Like option/2, and Rest has the other options.
select_option(Option, Options, Rest) :- taken(Option, Options, Found, Rest), Option = Found.

%! select_option(?Option, +Options, -Rest, +Default)
%  Like option/3, and Rest has the other options.
select_option(Option, Options, Rest, Default) :-
    (   taken(Option, Options, Found, Others) -> Option = Found, Rest = Others
    ;   arg(1, Option, Default), Rest = Options
    ).

taken(Option, Options, Found, Rest) :-
    named(Option, Options, Found),
    (   is_dict(Options) -> functor(Found, Name, _), del_dict(Name, Options, _, Rest)
    ;   selectchk(Found, Options, Others) -> Rest = Others
    ;   Found =.. [Name, Value], selectchk(Name = Value, Options, Rest)
    ).

%! merge_options(+New, +Old, -Merged)
%  Merged has the options of New, and those of Old whose names New lacks, all as Name(Value).
merge_options(Given, Defaults, Merged) :-
    '$option_list'(Given, New0),
    '$option_list'(Defaults, Old0),
    must_be(list, New0),
    must_be(list, Old0),
    maplist(canonical, New0, New),
    maplist(canonical, Old0, Old),
    (   New == [] -> Merged = Old
    ;   Old == [] -> Merged = New
    ;   append(New, Old, All),
        map_list_to_pairs(option_key, All, Pairs),
        sort(1, @<, Pairs, Firsts),
        pairs_values(Firsts, Merged)
    ).

canonical(Written, Option) :-
    must_be(callable, Written),
    (   Written = (Name = Value) -> Option =.. [Name, Value] ; Option = Written ).

option_key(Option, Name/Arity) :- functor(Option, Name, Arity).

%! meta_options(:IsMeta, :Options0, -Options)
%  Options is Options0 with the caller's module on each value whose name passes IsMeta.
meta_options(IsMeta, Qualified, Options) :-
    strip_module(Qualified, Module, Options0),
    (   is_dict(Options0, Tag)
    ->  '$option_list'(Options0, List0),
        maplist(meta_option(IsMeta, Module), List0, List),
        dict_create(Options, Tag, List)
    ;   must_be(list, Options0),
        maplist(meta_option(IsMeta, Module), Options0, Options)
    ).

meta_option(IsMeta, Module, Option0, Option) :-
    (   Option0 = (Name = Value), call(IsMeta, Name) -> Option = (Name = Module:Value)
    ;   Option0 =.. [Name, Value], call(IsMeta, Name) -> Option =.. [Name, Module:Value]
    ;   Option = Option0
    ).

%! dict_options(?Dict, ?Options)
%  Dict has the value of the first option of each name. A list that is made is ordered by name.
dict_options(Dict, Options) :-
    (   nonvar(Dict)
    ->  must_be(dict, Dict),
        '$option_list'(Dict, Options)
    ;   must_be(list, Options),
        maplist(option_pair, Options, Pairs),
        sort(1, @<, Pairs, Firsts),
        dict_pairs(Dict, _, Firsts)
    ).

option_pair(Option, Name-Value) :-
    must_be(nonvar, Option),
    (   Option = (Name = Value) -> true
    ;   compound(Option), compound_name_arguments(Option, Name, [Value]) -> true
    ;   domain_error(option, Option)
    ).
