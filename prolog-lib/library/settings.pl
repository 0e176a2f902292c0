/*  An application's settings: typed values with defaults, which can be changed, saved and loaded.

        :- setting(port, integer, env('PORT', 8080), 'Where to listen').

    A setting belongs to a module. Its default may be env(Name), env(Name, Default), setting(Other),
    an arithmetic expression of these for a number, or A+B to join atoms or lists.
*/

:- module(settings,
          [ convert_setting_text/3, current_setting/1, list_settings/0, list_settings/1,
            load_settings/1, load_settings/2, restore_setting/1, save_settings/0, save_settings/1,
            set_setting/2, set_setting_default/2, setting/2, setting/4, setting_property/2
          ]).

:- meta_predicate
    current_setting(:), restore_setting(:), set_setting(:, +), set_setting_default(:, +),
    setting(:, ?), setting(:, +, +, +), setting_property(:, ?).

%  eval_default(Default, Type, Value) and convert_text(Type, Text, Value): a program's own rules.
:- multifile eval_default/3.
:- multifile convert_text/3.
:- multifile prolog:error_message//1.

:- dynamic
    eval_default/3, convert_text/3,
    declared/6,                         % declared(Name, Module, Type, Default, Comment, Place)
    chosen/3,                           % chosen(Name, Module, Value)
    new_default/3,                      % new_default(Name, Module, Default)
    settings_file/1,
    unsaved/0.

%! setting(:Name, +Type, +Default, +Comment)
%  Declares a setting. Type is one that must_be/2 knows. Another file may declare it again only
%  with the same Type and Default.
setting(Qualified, Type, Default, Comment) :-
    named(Qualified, Module, Name),
    must_be(nonvar, Type),
    atom_string(Text, Comment),
    ( source_location(File, Line) -> true ; File:Line = (-):0 ),
    (   declared(Name, Module, OldType, OldDefault, _, OldFile:_),
        OldFile \== File
    ->  (   OldType-OldDefault =@= Type-Default -> true
        ;   format(atom(Why), 'it is declared in ~w', [OldFile]),
            throw(error(permission_error(redefine, setting, Module:Name), context(_, Why)))
        )
    ;   ( is_computed(Type, Default) -> true ; check(Type, Default) ),
        retractall(declared(Name, Module, _, _, _, _)),
        assertz(declared(Name, Module, Type, Default, Text, File:Line))
    ).

named(Qualified, Module, Name) :-
    strip_module(Qualified, Module, Name),
    must_be(atom, Name).

%  The module and name may both be unbound.
pattern(Qualified, Module, Name) :-
    strip_module(Qualified, Outer, Plain),
    ( nonvar(Plain), Plain = Module:Name -> true ; Module:Name = Outer:Plain ).

type_of(Module, Name, Type) :-
    ( declared(Name, Module, Type, _, _, _) -> true ; existence_error(setting, Module:Name) ).

check(Type, Value) :- ( Type == any -> true ; must_be(Type, Value) ).

%! setting(:Name, ?Value)
%  The setting has Value. It is an error if Name is given and there is no such setting.
setting(Qualified, Value) :-
    pattern(Qualified, Module, Name),
    (   ground(Module:Name) -> true ; declared(Name, Module, _, _, _, _) ),
    value(Module, Name, Found),
    Value = Found.

value(Module, Name, Value) :-
    (   chosen(Name, Module, Chosen) -> Value = Chosen ; default_value(Module, Name, Value) ).

default_value(Module, Name, Value) :-
    type_of(Module, Name, Type),
    default(Module, Name, Default),
    evaluated(Default, Module, Type, Value),
    check(Type, Value).

default(Module, Name, Default) :-
    (   new_default(Name, Module, New) -> Default = New
    ;   once(declared(Name, Module, _, Default, _, _))
    ).

is_computed(Type, Default) :-
    nonvar(Default),
    (   memberchk(Default, [env(_), env(_, _), setting(_)]) -> true
    ;   numeric(Type, _) -> callable(Default)
    ;   Default = _+_, ( Type == atom ; Type = list(_) ) -> true
    ;   \+ \+ eval_default(Default, Type, _)
    ).

evaluated(Default, _, _, Default) :- var(Default), !.
evaluated(Default, _, Type, Value) :- eval_default(Default, Type, Value), !.
evaluated(env(Name), _, Type, Value) :-
    !,
    (   getenv(Name, Text) -> convert_setting_text(Type, Text, Value)
    ;   existence_error(environment_variable, Name)
    ).
evaluated(env(Name, Default), Module, Type, Value) :-
    !,
    (   getenv(Name, Text) -> convert_setting_text(Type, Text, Value)
    ;   evaluated(Default, Module, Type, Value)
    ).
evaluated(setting(Other), Module, _, Value) :- !, setting(Module:Other, Value).
evaluated(Expression, Module, Type, Value) :-
    numeric(Type, Kind),
    !,
    (   compound(Expression) -> mapargs(operand(Module), Expression, Plain) ; Plain = Expression ),
    number_of(Kind, Plain, Value).
evaluated(A+B, Module, atom, Value) :-
    !,
    evaluated(A, Module, atom, Left),
    evaluated(B, Module, atom, Right),
    atomic_list_concat([Left, Right], Value).
evaluated(A+B, Module, list(Type), Value) :-
    !,
    evaluated(A, Module, list(Type), Left),
    evaluated(B, Module, list(Type), Right),
    append(Left, Right, Value).
evaluated(Value, _, _, Value).

operand(Module, Expression, Value) :- evaluated(Expression, Module, number, Value).

numeric(Type, Kind) :-
    (   Type == float -> Kind = float
    ;   Type == number -> Kind = number
    ;   Type = between(Low, High) -> ( integer(Low), \+ float(High) -> Kind = integer ; Kind = number )
    ;   memberchk(Type, [integer, nonneg, positive_integer, negative_integer]) -> Kind = integer
    ).

number_of(number, Expression, Value) :- Value is Expression.
number_of(float, Expression, Value) :- Value is float(Expression).
number_of(integer, Expression, Value) :- Value is round(Expression).

%! convert_setting_text(+Type, +Text, -Value)
%  Value is of Type, and is what Text means, as from a form or the environment.
convert_setting_text(Type, Text, Value) :-
    (   convert_text(Type, Text, Own) -> Found = Own
    ;   Type == atom -> atom_string(Found, Text)
    ;   Type == string -> atom_string(Text, Found)
    ;   Type = oneof(Choices), member(Found, Choices), atom(Found), atom_string(Found, Text) -> true
    ;   term_string(Term, Text),
        (   numeric(Type, Kind)
        ->  catch(number_of(Kind, Term, Found), error(_, _), type_error(Type, Text))
        ;   var(Term), Type \== any -> type_error(Type, Text)
        ;   Found = Term
        )
    ),
    check(Type, Found),
    Value = Found.

%! set_setting(:Name, +Value)
%  Changes a setting, and broadcasts settings(changed(Module:Name, Old, Value)) if it was different.
set_setting(Qualified, Value) :-
    named(Qualified, Module, Name),
    type_of(Module, Name, Type),
    check(Type, Value),
    changing(Module, Name, choose(Module, Name, Value)).

%  The new clause comes first, so that another thread never sees the default in between.
choose(Module, Name, Value) :-
    (   \+ chosen(Name, Module, _), is_default(Module, Name, Value) -> true
    ;   store(Module, Name, Value)
    ).

store(Module, Name, Value) :-
    findall(Reference, clause(chosen(Name, Module, _), true, Reference), Old),
    asserta(chosen(Name, Module, Value)),
    maplist(erase, Old).

is_default(Module, Name, Value) :-
    catch(default_value(Module, Name, Default), error(_, _), fail),
    Default =@= Value.

changing(Module, Name, Change) :-
    with_mutex('$settings',
               ( known_value(Module, Name, Old), call(Change), known_value(Module, Name, New) )),
    (   Old =@= New -> true
    ;   ( unsaved -> true ; assertz(unsaved) ),
        broadcast(settings(changed(Module:Name, Old, New)))
    ).

%  Value stays unbound if the default cannot be worked out, as when its variable is not set.
known_value(Module, Name, Value) :- catch(value(Module, Name, Value), error(_, _), true).

%! restore_setting(:Name)
%  Gives a setting its default again, and broadcasts as set_setting/2 does.
restore_setting(Qualified) :-
    named(Qualified, Module, Name),
    type_of(Module, Name, _),
    changing(Module, Name, retractall(chosen(Name, Module, _))).

%! set_setting_default(:Name, +Default)
%  Replaces the default that a setting was declared with.
set_setting_default(Qualified, Default) :-
    named(Qualified, Module, Name),
    (   declared(Name, Module, Type, _, _, _), \+ is_computed(Type, Default) -> check(Type, Default)
    ;   true
    ),
    retractall(new_default(Name, Module, _)),
    assertz(new_default(Name, Module, Default)).

%! current_setting(:Name)
%  Name is a setting.
current_setting(Qualified) :-
    pattern(Qualified, Module, Name),
    declared(Name, Module, _, _, _, _).

%! setting_property(:Name, ?Property)
%  Property is comment(Atom), type(Type), default(Value) or source(File:Line).
setting_property(Qualified, Property) :-
    pattern(Qualified, Module, Name),
    declared(Name, Module, Type, _, Comment, Place),
    property(Property, Module:Name, Type, Comment, Place).

property(comment(Comment), _, _, Comment, _).
property(type(Type), _, Type, _, _).
property(default(Value), Module:Name, _, _, _) :- default_value(Module, Name, Found), Value = Found.
property(source(File:Line), _, _, _, File:Line) :- Line > 0.

%! load_settings(+File)
%! load_settings(+File, +Options)
%  Takes the values in File, if that exists, and makes it the file of save_settings/0. A value for
%  a setting that is not declared is reported, or with undefined(load) kept for later.
load_settings(File) :- load_settings(File, []).

load_settings(File, Options) :-
    option(undefined(Undefined), Options, error),
    must_be(oneof([error, load]), Undefined),
    (   absolute_file_name(File, Path, [access(read), file_errors(fail)])
    ->  read_file_to_terms(Path, Terms, [encoding(utf8)]),
        forall(member(Term, Terms),
               catch(load_setting(Term, Undefined), error(Formal, _),
                     print_message(error, error(Formal, context(_, Path)))))
    ;   absolute_file_name(File, Path)
    ),
    ( settings_file(_) -> true ; assertz(settings_file(Path)) ).

load_setting(Term, Undefined) :-
    (   subsumes_term(setting(_:_, _), Term) -> Term = setting(Module:Name, Value)
    ;   type_error(setting, Term)
    ),
    (   Undefined == load, \+ declared(Name, Module, _, _, _, _) -> store(Module, Name, Value)
    ;   type_of(Module, Name, Type),
        check(Type, Value),
        ( unsaved -> Saved = false ; Saved = true ),
        changing(Module, Name, store(Module, Name, Value)),
        ( Saved == true -> retractall(unsaved) ; true )
    ).

%! save_settings
%  Saves to the file of the first load_settings/1,2, if a setting has changed since.
save_settings :-
    (   settings_file(File) -> ( unsaved -> save_settings(File) ; true )
    ;   throw(error(context_error(settings, no_default_file), _))
    ).

%! save_settings(+File)
%  Writes the settings that differ from their defaults. Fails if File cannot be written.
save_settings(File) :-
    absolute_file_name(File, Path, [access(write), file_errors(fail)]),
    with_output_to(string(Text),
                   forall(( chosen(Name, Module, Value), \+ is_default(Module, Name, Value) ),
                          write_setting(Module, Name, Value))),
    setup_call_cleanup(open(Path, write, Stream, [encoding(utf8)]),
                       format(Stream, '% Saved settings~n~s', [Text]),
                       close(Stream)),
    ( settings_file(Path) -> retractall(unsaved) ; true ).

write_setting(Module, Name, Value) :-
    nl,
    forall(( declared(Name, Module, _, _, Comment, _),
             split_string(Comment, "\n", "", Lines),
             member(Line, Lines)
           ),
           format('% ~s~n', [Line])),
    write_term(setting(Module:Name, Value),
               [quoted(true), module(system), spacing(next_argument), fullstop(true), nl(true)]).

%! list_settings
%! list_settings(?Module)
%  Prints each setting with its value, which has a `*` if it was changed, and its comment.
list_settings :- list_settings(_).

list_settings(Module) :-
    format('Name~t~26|Value (*=modified)~t~46|Comment~n~`=t~72|~n'),
    forall(declared(Name, Module, _, _, Comment, _),
           (   known_value(Module, Name, Value),
               ( is_default(Module, Name, Value) -> Mark = '' ; Mark = * ),
               format('~w ~t~26|~q~w ~t~46|~w~n', [Module:Name, Value, Mark, Comment])
           )).

prolog:error_message(context_error(settings, no_default_file)) -->
    ['There is no file to save the settings to: call load_settings/1 first'].
