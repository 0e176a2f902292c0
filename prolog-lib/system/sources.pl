/*  Asking about source files: those being loaded, those that have been, and where to find them.
*/

:- module('$sources',
          [ prolog_load_context/2, source_location/2, source_file/1, source_file/2,
            source_file_property/2, unload_file/1, exists_source/1, exists_source/2,
            qcompile/1, qcompile/2, compiling/0, '$pass_comments'/2,
            style_check/1, '$built_in_library'/1, '$read_user_source'/2
          ]).

:- use_module(library(load), []).

:- meta_predicate source_file(:, ?), qcompile(:), qcompile(:, +).

%! source_location(-File, -Line)
%  The term being loaded starts at Line of File.
source_location(File, Line) :-
    '$load_position'(at(_, File, Line, _, _)).

%! prolog_load_context(?Key, ?Value)
%  While a file loads: its module, source, file, directory, stream, dialect, term_position, term,
%  variable_names, script and reloading. What a directive reads from the stream is not loaded.
prolog_load_context(module, Module) :-
    '$current_source_module'(Module).
prolog_load_context(source, Source) :-
    '$load_position'(at(Source, _, _, _, _)).
prolog_load_context(file, File) :-
    source_location(File, _).
prolog_load_context(directory, Directory) :-
    source_location(File, _),
    file_directory_name(File, Directory).
prolog_load_context(stream, Stream) :-
    '$load_stream'(Stream).
prolog_load_context(dialect, Dialect) :-
    source_location(_, _),
    current_prolog_flag(emulated_dialect, Emulated),
    ( Emulated == swi -> current_prolog_flag(dialect, Dialect) ; Dialect = Emulated ).
prolog_load_context(term_position, '$stream_position'(Offset, Line, Column, Offset)) :-
    '$load_position'(at(_, _, Line, Column, Offset)).
prolog_load_context(term, Term) :-
    nb_current('$load_term', Term-_).
prolog_load_context(variable_names, Bindings) :-
    ( nb_current('$load_term', _-Known) -> Bindings = Known ; Bindings = [] ).
prolog_load_context(script, false) :-
    source_location(_, _).
prolog_load_context(reload, true) :-
    prolog_load_context(reloading, true).
prolog_load_context(reloading, true) :-
    '$load_position'(at(Source, _, _, _, _)),
    once('$load':loading(Source, [reloading(true)|_])).

%! source_file(?File)
%  File has been loaded.
source_file(File) :-
    '$load':loaded(File, _).

%! source_file(:Head, ?File)
%  File gave clauses to the predicate of Head.
source_file(Module:Head, File) :-
    (   nonvar(Head),
        atom(Module)
    ->  '$predicate_property'(Module, Head, implementation_module(Home))
    ;   Home = Module
    ),
    source_file(File),
    '$file_predicates'(File, Heads),
    member(Home:Head, Heads).

%! source_file_property(?File, ?Property)
%  Property is modified(Time), module(Module), load_context(Module, Location, Options),
%  includes(File, Time), included_in(File, Line), number_of_clauses(Count) or source(file).
source_file_property(File, Property) :-
    (   nonvar(File),
        \+ source_file(File),
        catch('$source_path'(File, Found), error(_, _), fail)
    ->  Path = Found
    ;   Path = File
    ),
    file_property(Property, Path).

file_property(modified(Time), File) :- '$load':loaded(File, Time).
file_property(source(file), File) :- source_file(File).
file_property(module(Module), File) :- '$load':file_module(File, Module).
file_property(load_context(Module, user, []), File) :- '$load':loaded_into(File, Module).
file_property(includes(Path, Time), File) :- '$load':included(_, File:_, Path, Time).
file_property(included_in(File, Line), Path) :- '$load':included(_, File:Line, Path, _).
file_property(number_of_clauses(Count), File) :-
    source_file(File),
    '$file_predicates'(File, Heads),
    aggregate_all(count,
                  ( member(Head, Heads),
                    nth_clause(Head, _, Clause),
                    clause_property(Clause, source(File))
                  ),
                  Count).

%! qcompile(:Files)
%! qcompile(:Files, +Options)
%  As load_files/2. No compiled file is written.
qcompile(Files) :- load_files(Files, []).
qcompile(Files, Options) :- load_files(Files, Options).

%! compiling
%  Fails, since no load writes a compiled file.
compiling :- fail.

%! '$pass_comments'(+Comments, +Term)
%  Gives prolog:comment_hook/3 the comments that were read with Term.
'$pass_comments'(Comments, Term) :-
    prolog_load_context(term_position, Position),
    once(prolog:comment_hook(Comments, Position, Term)).

%! unload_file(+File)
%  Erases the clauses that came from File, and forgets that it was loaded.
unload_file(File) :-
    (   (   atom(File),
            source_file(File)
        ->  Path = File
        ;   '$source_path'(File, Path)
        )
    ->  '$unload'(Path),
        retractall('$load':loaded(Path, _)),
        retractall('$load':file_module(Path, _)),
        retractall('$load':included(Path, _, _, _)),
        retractall('$load':loaded_into(Path, _))
    ;   true
    ).

%! exists_source(+Name)
%  Name is something that load_files/2 can load.
exists_source(Name) :-
    exists_source(Name, _).

%! exists_source(+Name, -Path)
%  As exists_source/1. Path is Name itself for a library that comes with the system.
exists_source(Name, Path) :-
    (   Name = library(Library)
    ->  (   '$library_exists'(Library)
        ->  Path = Name
        ;   '$find_library'(Library, Found),
            ( Found = file(File) -> Path = File ; Path = Name )
        )
    ;   '$source_path'(Name, Path)
    ).

%! style_check(+Change)
%  +Check and -Check switch the warnings `singleton` and `discontiguous` on and off, up to the end
%  of the file; ?(Check) tests. Checks that binwam does not make are accepted.
style_check(Change) :- var(Change), !, instantiation_error(Change).
style_check([]) :- !.
style_check([Change|Changes]) :- !, style_check(Change), style_check(Changes).
style_check(+Check) :- !, set_style(Check, true).
style_check(-Check) :- !, set_style(Check, false).
style_check(?(Check)) :- !, member(Check, [singleton, discontiguous]), '$style'(Check, true, _).
style_check(Change) :- type_error(style_check, Change).

set_style(Check, Value) :-
    must_be(atom, Check),
    (   memberchk(Check, [singleton, discontiguous])
    ->  '$style'(Check, _, Value)
    ;   memberchk(Check, [atom, charset, no_effect, var_branches])
    ->  true
    ;   domain_error(style_name, Check)
    ).

%! '$built_in_library'(+Name)
%  library(Name) has no file: what binwam has of it is built in.
'$built_in_library'(Name) :-
    memberchk(Name, [prolog_stack, shlib]).

%! '$read_user_source'(-Name, -Text)
%  Text is what standard input holds before its end or the clause `end_of_file`.
'$read_user_source'(Name, Text) :-
    flag('$user_source', Old, Old + 1),
    Number is Old + 1,
    atomic_list_concat(['user://', Number], Name),
    with_output_to(string(Text), copy_user_clauses).

copy_user_clauses :-
    (   '$query_text'('|: ', Text),
        \+ catch(( term_string(Term, Text), Term == end_of_file ), error(_, _), fail)
    ->  writeln(Text),
        copy_user_clauses
    ;   true
    ).
