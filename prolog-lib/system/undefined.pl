/*  The last resorts for a call of a predicate that nothing defines: user:exception/3, and the
    indexes of library folders. Such a call comes here only if there is one or the other.

    A folder's index is its file INDEX.pl, of terms index(Name, Arity, Module, File).
*/

:- module('$undefined',
          [ '$undefined_call'/2, autoload_path/1, reload_library_index/0, make_library_index/1,
            make_library_index/2
          ]).

%  folder(Directory): autoload_path/1 has named it.
%  indexed(Name, Arity, File), and has_read(Directory) once that holds a folder's index.
:- dynamic folder/1, indexed/3, has_read/1.

%! '$undefined_call'(+Module, +Goal)
%  Calls Goal in Module if it can be given a definition.
'$undefined_call'(Module, Goal) :-
    functor(Goal, Name, Arity),
    (   action(Module, Name/Arity, Action) -> true ; Action = error ),
    (   Action == retry,
        '$predicate_property'(Module, Goal, defined)
    ->  Module:Goal
    ;   Action \== fail,
        '$unknown_call'(Module, Goal)
    ).

action(Module, Indicator, Action) :-
    current_predicate(user:exception/3),
    ( Module == user -> Shown = Indicator ; Shown = Module:Indicator ),
    user:exception(undefined_predicate, Shown, Action).
action(Module, Name/Arity, retry) :-
    \+ current_prolog_flag(autoload, false),
    with_mutex('$autoload', read_indexes),
    indexed(Name, Arity, File),
    usable(File, Path),
    with_mutex('$autoload', use_module(Module:Path, [Name/Arity])).

%  Of SWI-Prolog's libraries, those that binwam has its own of are never loaded.
usable(swi(Name), Path) :- !, exists_source(library(Name), Path), atom(Path).
usable(Path, Path).

read_indexes :-
    forall(( folder(Directory), \+ has_read(Directory) ), read_index(Directory)),
    forall(( current_prolog_flag(swi_library, Directory), \+ has_read(Directory) ),
           read_swi_index(Directory)).

read_index(Directory) :-
    assertz(has_read(Directory)),
    '$path_atom'(Directory/'INDEX.pl', Index),
    forall(( exists_file(Index),
             read_file_to_string(Index, Text, []),
             entry(Text, Name, Arity, File)
           ),
           ( '$path_atom'(Directory/File, Path), asserta(indexed(Name, Arity, Path)) )).

read_swi_index(Directory) :-
    assertz(has_read(Directory)),
    '$path_atom'(Directory/'INDEX.pl', Index),
    forall(( '$swi_library_text'(Index, Text), entry(Text, Name, Arity, File) ),
           assertz(indexed(Name, Arity, swi(File)))).

entry(Text, Name, Arity, File) :-
    setup_call_cleanup(open_string(Text, Stream), next_term(Stream, Term), close(Stream)),
    Term = index(Name, Arity, _, File).

next_term(Stream, Term) :-
    repeat,
    read_term(Stream, Next, [module(system), syntax_errors(dec10)]),
    ( Next == end_of_file -> !, fail ; Term = Next ).

%! autoload_path(+Directory)
%  What the INDEX.pl in Directory lists is loaded on its first call.
autoload_path(Name) :-
    absolute_file_name(Name, Directory, [file_type(directory)]),
    ( folder(Directory) -> true ; assertz(folder(Directory)) ).

%! reload_library_index
%  Has the indexes read again when they are next needed.
reload_library_index :-
    with_mutex('$autoload', ( retractall(has_read(_)), retractall(indexed(_, _, _)) )).

%! make_library_index(+Directory)
%! make_library_index(+Directory, +Patterns)
%  Writes INDEX.pl in Directory, for the module files there that match Patterns, or `*.pl`.
make_library_index(Directory) :- make_library_index(Directory, ['*.pl']).
make_library_index(Name, Patterns) :-
    must_be(list, Patterns),
    absolute_file_name(Name, Directory, [file_type(directory)]),
    directory_files(Directory, Files),
    msort(Files, Sorted),
    findall(Entry,
            ( member(File, Sorted),
              once(( member(Pattern, Patterns), wildcard_match(Pattern, File) )),
              export_entry(Directory, File, Entry)
            ),
            Entries),
    '$path_atom'(Directory/'INDEX.pl', Index),
    setup_call_cleanup(open(Index, write, Stream),
                       forall(member(Entry, Entries), format(Stream, '~k.~n', [Entry])),
                       close(Stream)),
    reload_library_index.

export_entry(Directory, File, index(Name, Arity, Module, Base)) :-
    '$path_atom'(Directory/File, Path),
    '$module_header'(Path, user, Module, Exports),
    file_name_extension(Base, _, File),
    member(Export, Exports),
    (   Export = Name//Written -> Arity is Written + 2 ; Export = Name/Arity ).
