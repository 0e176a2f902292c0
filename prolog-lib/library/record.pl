/*  Terms whose arguments have names.

        :- record point(x:integer=0, y:integer=0, label).

    defines these, and for each field the ones that have `x` in their name:

        point_x(?Point, ?X)                   point_data(?Name, ?Point, ?Value)
        default_point(-Point)                 is_point(@Term)
        make_point(+Fields, -Point)           make_point(+Fields, -Point, -OtherFields)
        set_x_of_point(+X, +Old, -New)        set_point_field(+Field, +Old, -New)
        set_x_of_point(+X, +Point)            set_point_fields(+Fields, +Old, -New)
        nb_set_x_of_point(+X, +Point)         set_point_fields(+Fields, +Old, -New, -OtherFields)

    A field is given as Name(Value). A value that is set must be of its field's type.
*/

:- module(record,
          [(record)/1, current_record/2, current_record_predicate/2, op(1150, fx, record)]).

:- meta_predicate record(:), current_record(?, :), current_record_predicate(?, :).

:- dynamic declared/3.

%! record(:Declarations)
%  Defines the predicates of each record in a conjunction. A record's arguments are Name, Name:Type,
%  Name=Default or Name:Type=Default.
record(Module:Declarations) :-
    must_be(acyclic, Declarations),
    comma_list(Declarations, Records),
    maplist(define(Module), Records).

%! current_record(?Name, :Declaration)
%  The module has declared a record of this Name.
current_record(Name, Module:Declaration) :- declared(Name, Module, Declaration).

%! current_record_predicate(?Name, :Indicator)
%  The module's record of this Name has defined the predicate.
current_record_predicate(Name, Module:Indicator) :-
    declared(Name, Module, Declaration),
    compound_name_arguments(Declaration, _, Arguments),
    foldl(field, Arguments, Fields, 1, _),
    distinct(Indicator,
             (   defines(Name, Module, Fields, Clause),
                 ( Clause = (Head :- _) -> true ; Head = Clause ),
                 pi_head(Indicator, Head)
             )).

define(Module, Declaration) :-
    must_be(compound, Declaration),
    compound_name_arguments(Declaration, Name, Arguments),
    foldl(field, Arguments, Fields, 1, _),
    findall(Module:Clause, defines(Name, Module, Fields, Clause), Clauses),
    compile_aux_clauses(Clauses),
    retractall(declared(Name, Module, _)),
    assertz(declared(Name, Module, Declaration)).

field(Argument, field(Position, Name, Type, Default), Position, Next) :-
    must_be(nonvar, Argument),
    (   Argument = (Typed = Default) -> true ; Typed = Argument ),
    (   nonvar(Typed), Typed = Name:Type -> true ; Name = Typed, Type = any ),
    must_be(atom, Name),
    Next is Position + 1.

% goal(+Parts, +Arguments, -Goal): the name of Goal is Parts, joined by underscores.
goal(Parts, Arguments, Goal) :-
    atomic_list_concat(Parts, '_', Name),
    Goal =.. [Name|Arguments].

instance_of(Name, Fields, Values, Record) :-
    same_length(Fields, Values),
    compound_name_arguments(Record, Name, Values).

% The goal that checks a value. A type may be another record of the module.
check(any, _, _, true) :- !.
check(Type, Module, Value, (Test -> true ; error:type_error(Type, Value))) :-
    atom(Type),
    declared(Type, Module, _),
    !,
    goal([is, Type], [Value], Test).
check(Type, _, Value, error:must_be(Type, Value)).

defines(Name, _, Fields, Clause) :-
    instance_of(Name, Fields, _, Record),
    (   member(field(Position, Field, _, _), Fields),
        goal([Name, Field], [Record, Value], Clause)
    ;   member(field(Position, Field, _, _), Fields),
        goal([Name, data], [Field, Record, Value], Clause)
    ),
    arg(Position, Record, Value).
defines(Name, _, Fields, Clause) :-
    maplist(arg(4), Fields, Defaults),
    instance_of(Name, Fields, Defaults, Record),
    goal([default, Name], [Record], Clause).
defines(Name, Module, Fields, (Head :- nonvar(Term), Term = Record, Body)) :-
    instance_of(Name, Fields, Values, Record),
    goal([is, Name], [Term], Head),
    foldl(field_test(Module), Fields, Values, true, Body).
defines(Name, Module, Fields, (Head :- Check, Change)) :-
    member(field(Position, Field, Type, _), Fields),
    check(Type, Module, Value, Check),
    (   replaced(Name, Fields, Position, Value, Old, New),
        goal([set, Field, of, Name], [Value, Old, New], Head),
        Change = true
    ;   goal([set, Field, of, Name], [Value, Record], Head),
        Change = setarg(Position, Record, Value)
    ;   goal([nb_set, Field, of, Name], [Value, Record], Head),
        Change = nb_setarg(Position, Record, Value)
    ).
defines(Name, _, Fields, (Head :- Body)) :-
    member(field(_, Field, _, _), Fields),
    Given =.. [Field, Value],
    goal([set, Name, field], [Given, Old, New], Head),
    goal([set, Field, of, Name], [Value, Old, New], Body).
defines(Name, Module, _, (Head :- Body)) :-
    atomic_list_concat([set, Name, field], '_', Set),
    goal([default, Name], [Old], Default),
    (   Others = [], Last = [] ; Last = [Others] ),
    Setting = record:set_fields(Given, Module:Set, Old, New, Others),
    (   goal([set, Name, fields], [Given, Old, New|Last], Head), Body = Setting
    ;   goal([make, Name], [Given, New|Last], Head), Body = (Default, Setting)
    ).

field_test(Module, field(_, _, Type, _), Value, Earlier, Tests) :-
    check(Type, Module, Value, Check),
    (   Check == true -> Tests = Earlier
    ;   Check = (Test -> _ ; _) -> Tests = (Earlier, Test)
    ;   Tests = (Earlier, error:is_of_type(Type, Value))
    ).

replaced(Name, Fields, Position, Value, Old, New) :-
    instance_of(Name, Fields, Olds, Old),
    nth1(Position, Olds, _, Others),
    nth1(Position, News, Value, Others),
    instance_of(Name, Fields, News, New).

set_fields(Fields, Set, Old, New, Others) :-
    must_be(list, Fields),
    foldl(set_field(Set), Fields, Old-Others, New-[]).

set_field(Set, Field, Old-Others, New-Rest) :-
    (   call(Set, Field, Old, Changed) -> New = Changed, Rest = Others
    ;   New = Old, Others = [Field|Rest]
    ).
