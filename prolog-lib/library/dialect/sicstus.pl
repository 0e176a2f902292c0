/*  Predicates of SICStus Prolog 3, for files that have `:- expects_dialect(sicstus).` In those,
    library(Name) means library(dialect/sicstus/Name) if there is one.
*/

:- module(sicstus,
          [ bb_delete/2, bb_get/2, bb_put/2, bb_update/3, create_mutable/2, get_mutable/2, if/3,
            is_mutable/1, prolog_flag/3, read_line/1, read_line/2, trimcore/0, update_mutable/2,
            use_module/3, op(1150, fx, mode), op(900, fy, spy), op(900, fy, nospy)
          ]).
:- set_module(autoload(false)).

:- reexport(library(dialect/sicstus/block)).

:- meta_predicate
    bb_delete(:, ?), bb_get(:, ?), bb_put(:, +), bb_update(:, ?, +), if(0, 0, 0), use_module(?, :, +).

%  posted(Key, Module, Value)
:- dynamic posted/3.

:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :- sicstus:own_libraries(Goal, Expanded).

own_libraries(Goal, Expanded) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Files|Rest]),
    memberchk(Name, [use_module, ensure_loaded, reexport]),
    prolog_load_context(dialect, Dialect),
    memberchk(Dialect, [sicstus, sicstus4]),
    ground(Files),
    mapsubterms(own_library(Dialect), Files, Own),
    Own \== Files,
    compound_name_arguments(Expanded, Name, [Own|Rest]).

own_library(Dialect, library(Name), library(dialect/Dialect/Name)) :-
    exists_source(library(dialect/Dialect/Name)).

%! if(:Condition, :Then, :Else)
%  As (Condition *-> Then ; Else).
if(Condition, Then, Else) :- ( Condition *-> Then ; Else ).

%! use_module(?Module, :File, +Imports)
%  As use_module/2, where File defines Module. If only that is given, it must have been loaded.
use_module(Module, Into:File, Imports) :-
    ( var(File) -> must_be(atom, Module), module_property(Module, file(File)) ; true ),
    use_module(Into:File, Imports),
    xref_public_list(File, '.', [module(Module)]).

%! bb_put(:Key, +Value)
%  Stores a copy of Value on the module's blackboard, which all threads share.
bb_put(Key, Value) :- with_mutex('$blackboard', ( ignore(bb_delete(Key, _)), post(Key, Value) )).

post(Qualified, Value) :- key(Qualified, Module, Key), assertz(posted(Key, Module, Value)).

key(Qualified, Module, Key) :- strip_module(Qualified, Module, Key), must_be(atomic, Key).

%! bb_get(:Key, ?Value)
%  Value is on the blackboard under Key.
bb_get(Qualified, Value) :-
    key(Qualified, Module, Key),
    with_mutex('$blackboard', posted(Key, Module, Value)).

%! bb_delete(:Key, ?Value)
%  Takes Value off the blackboard.
bb_delete(Qualified, Value) :-
    key(Qualified, Module, Key),
    with_mutex('$blackboard', retract(posted(Key, Module, Value))).

%! bb_update(:Key, ?Old, +New)
%  Replaces Old on the blackboard, in one step.
bb_update(Key, Old, New) :- with_mutex('$blackboard', ( bb_delete(Key, Old), post(Key, New) )).

%! create_mutable(+Value, -Mutable)
%! get_mutable(?Value, +Mutable)
%! update_mutable(+Value, +Mutable)
%! is_mutable(@Term)
%  A mutable term holds one value. Backtracking undoes an update.
create_mutable(Value, '$mutable'(Value, _)).
get_mutable(Value, Mutable) :- checked(Mutable), arg(1, Mutable, Value).
update_mutable(Value, Mutable) :- checked(Mutable), setarg(1, Mutable, Value).
is_mutable(Term) :- subsumes_term('$mutable'(_, _), Term).

checked(Mutable) :- must_be(nonvar, Mutable), ( is_mutable(Mutable) -> true ; type_error(mutable, Mutable) ).

%! read_line(-Codes)
%! read_line(+Stream, -Codes)
%  As read_line_to_codes/2.
read_line(Codes) :- current_input(Stream), read_line_to_codes(Stream, Codes).
read_line(Stream, Codes) :- read_line_to_codes(Stream, Codes).

%! prolog_flag(+Flag, -Old, +New)
%  The flag had the value Old, and now has New.
prolog_flag(Flag, Old, New) :-
    must_be(atom, Flag),
    (   switch(Flag, Check)
    ->  ( style_check(?(Check)) -> Old = on ; Old = off ),
        must_be(oneof([on, off]), New),
        ( New == on -> style_check(+Check) ; style_check(-Check) )
    ;   ( current_prolog_flag(Flag, Was) -> Old = Was ; domain_error(prolog_flag, Flag) ),
        ( Old == New -> true ; set_prolog_flag(Flag, New) )
    ).

switch(single_var_warnings, singleton).
switch(discontiguous_warnings, discontiguous).

%! trimcore
%  As trim_stacks/0.
trimcore :- trim_stacks.
