/*  Where a name such as library(Name) or Alias(Name) leads, and what is said if it leads nowhere.
*/

:- module('$search_paths',
          [ expand_file_search_path/2, prolog_file_type/2, attach_packs/0, attach_packs/1,
            attach_packs/2, pack_attach/2, use_foreign_library/1, use_foreign_library/2,
            load_foreign_library/1, load_foreign_library/2, '$add_search_path'/2,
            '$find_library'/2, '$load_unfound'/3, '$other_source'/2, '$needs_foreign_code'/1,
            '$own_library'/2
          ]).

%  pack(Name, Directory): the packs that are attached, in the order in which they are searched.
:- dynamic pack/2.

%! expand_file_search_path(+Name, -Path)
%  Path is Name, with Alias(Rest) replaced by each directory that file_search_path/2 has for Alias.
expand_file_search_path(Name, Path) :-
    expand_alias(Name, 0, Path).

expand_alias(Name, Depth, Path) :-
    (   compound(Name),
        Name =.. [Alias, Rest]
    ->  (   Depth < 64
        ->  Deeper is Depth + 1
        ;   throw(error(resource_error(file_search_path_depth), context(_, Alias)))
        ),
        alias_directory(Alias, Directory),
        expand_alias(Directory, Deeper, Start),
        '$path_atom'(Start/Rest, Path)
    ;   '$path_atom'(Name, Path)
    ).

alias_directory(Alias, Directory) :- user:file_search_path(Alias, Directory).
alias_directory(library, Directory) :- user:library_directory(Directory).
alias_directory(library, Pack/prolog) :- pack(_, Pack).
alias_directory(library, Directory) :- '$swi_library_folders'(All), member(Directory, All).
alias_directory(swi, Home) :- current_prolog_flag(home, Home).
alias_directory(Alias, Directory) :-
    current_prolog_flag(sandboxed, false),
    environment_directory(Alias, Directory).

environment_directory(path, Directory) :-
    getenv('PATH', Path),
    atomic_list_concat(Directories, :, Path),
    member(Directory, Directories).
environment_directory(user_app_data, Home/binwam) :- home('XDG_DATA_HOME', '.local/share', Home).
environment_directory(user_app_config, Home/binwam) :- home('XDG_CONFIG_HOME', '.config', Home).
environment_directory(app_data, user_app_data('.')).
environment_directory(app_config, user_app_config('.')).
environment_directory(pack, app_data(pack)).

home(Variable, Default, Directory) :-
    (   getenv(Variable, Given),
        Given \== ''
    ->  Directory = Given
    ;   getenv('HOME', Home),
        Directory = Home/Default
    ).

%! '$add_search_path'(+Alias, +Directory)
%  Does what the option `-p` asks. Directory may be written as Alias(Name).
'$add_search_path'(Alias, Text) :-
    (   catch(term_to_atom(Directory, Text), error(_, _), fail),
        compound(Directory),
        ground(Directory),
        sub_atom(Text, _, _, 0, ')'),
        functor(Directory, _, 1)
    ->  true
    ;   current_prolog_flag(sandboxed, true)
    ->  Directory = Text
    ;   absolute_file_name(Text, Directory)
    ),
    assertz(user:file_search_path(Alias, Directory)).

%! prolog_file_type(?Extension, ?Type)
%  Files of this Type have this Extension. Clauses for user:prolog_file_type/2 add others.
prolog_file_type(pl, prolog).
prolog_file_type(prolog, prolog).

%! '$other_source'(+Name, -Path)
%  Path is the source file that Name means with an extension that the program has added.
'$other_source'(Name, Path) :-
    user:prolog_file_type(Extension, prolog),
    \+ prolog_file_type(Extension, prolog),
    absolute_file_name(Name, Path, [extensions([Extension]), access(read), file_errors(fail)]),
    !.

%! '$find_library'(+Name, -Found)
%  library(Name), which is no file of `prolog-lib/library`, is file(Path), or is built in: as
%  module(Module), or as `system`. The program's own folders come first, and SWI-Prolog's last.
'$find_library'(Name, Found) :-
    (   '$source_path'(library(Name), Path) -> true ; Path = none ),
    (   Path \== none,
        \+ '$is_swi_library'(Path)
    ->  Found = file(Path)
    ;   '$load_library'(Name, Module)
    ->  Found = module(Module)
    ;   '$built_in_library'(Name)
    ->  Found = system
    ;   Path \== none,
        \+ '$needs_foreign_code'(Path),
        Found = file(Path)
    ).

%! '$own_library'(+Name, -Path)
%  The program's own folders have library(Name), which is to be preferred to binwam's. So a library
%  that binwam gains never takes the place of a program's.
'$own_library'(Name, Path) :-
    '$path_atom'(Name, Written),
    \+ ( is_always_binwams(Plain), file_name_extension(Plain, pl, Full), memberchk(Written, [Plain, Full]) ),
    ( user:file_search_path(library, Directory) ; user:library_directory(Directory) ),
    expand_alias(Directory, 1, Start),
    catch('$source_path'(Start/Name, Path), error(permission_error(_, _, _), _), fail),
    \+ '$is_swi_library'(Path),
    !.

%  The libraries of release 0.1.0. No name may be added.
is_always_binwams(Name) :-
    member(Name,
           [ aggregate, ansi_term, apply, apply_macros, assoc, backcomp, base64, broadcast, charsio,
             codesio, coordinator, csv, ctypes, date, 'dcg/basics', 'dcg/high_order', debug, dif,
             engine_listing, error, filesex, flame_graph, gensym, hashtable, heaps, help, interactors,
             kernel, lazy_lists, lean, linda, listing, lists, main, multi, nb_rbtrees, nb_set, occurs,
             option, ordsets, pairs, pio, plunit, plunit_verdict, pprint, prolog_code, prolog_profile,
             prolog_source, pure_input, random, rbtrees, readln, readutil, record, remote,
             remote_worker, solution_sequences, sort, statistics, strings, suspensions, terms, thread,
             time, ugraphs, utf8, varnumbers, when, writef, yall ]).

%! '$needs_foreign_code'(+Path)
%  The file is one of SWI-Prolog's libraries that is in part written in C.
'$needs_foreign_code'(Path) :-
    '$swi_library_text'(Path, Text),
    sub_string(Text, _, _, _, "\n:- use_foreign_library("),
    !.

%! '$load_unfound'(+Name, +Module, +Options)
%  Does load_files/2 for a name that is no file's: a pattern may be meant, or else it is an error.
'$load_unfound'(Name, Module, Options) :-
    (   memberchk(expand(true), Options),
        atomic(Name),
        current_prolog_flag(sandboxed, false),
        catch(expand_file_name(Name, Files), error(_, _), fail),
        Files \== [],
        \+ ( Files = [File], atom_string(File, Name) )
    ->  load_files(Module:Files, Options)
    ;   memberchk(if(exists), Options)
    ->  true
    ;   Name = library(_)
    ->  '$note_missing_library',
        advice(Name, Advice),
        throw(error(existence_error(source_sink, Name), context(_, Advice)))
    ;   throw(error(existence_error(source_sink, Name), _))
    ).

advice(Name, Advice) :-
    (   '$source_path'(Name, _)
    ->  Advice = 'SWI-Prolog has it, but it needs C code, which binwam cannot load'
    ;   current_prolog_flag(swi_library, Directory)
    ->  format(atom(Advice), 'neither binwam nor ~w has such a library', [Directory])
    ;   Advice = 'if SWI-Prolog has it, name its library folder with --swi-library=DIR or \c
                  BINWAM_SWI_LIBRARY; on Debian that is /usr/lib/swi-prolog/library'
    ).

%! attach_packs
%  Attaches the packs in each directory of the alias `pack`.
attach_packs :-
    forall(absolute_file_name(pack('.'), Directory,
                              [file_type(directory), file_errors(fail), solutions(all)]),
           attach_packs(Directory)).

%! attach_packs(+Directory)
%! attach_packs(+Directory, +Options)
%  Calls pack_attach/2 for each folder in Directory that has a `pack.pl`. replace(true) first
%  forgets all others.
attach_packs(Directory) :- attach_packs(Directory, []).
attach_packs(Name, Options) :-
    absolute_file_name(Name, Directory, [file_type(directory)]),
    ( memberchk(replace(true), Options) -> retractall(pack(_, _)) ; true ),
    directory_files(Directory, Entries),
    msort(Entries, Sorted),
    forall(( member(Entry, Sorted),
             \+ memberchk(Entry, ['.', ..]),
             '$path_atom'(Directory/Entry, Pack),
             '$path_atom'(Pack/'pack.pl', Description),
             exists_file(Description)
           ),
           pack_attach(Pack, Options)).

%! pack_attach(+Directory, +Options)
%  Adds the `prolog` folder of the pack in Directory to the alias `library`. The options are
%  search(first|last), and duplicate(warning|keep|replace) for a name that is attached already.
pack_attach(Name, Options) :-
    must_be(list, Options),
    absolute_file_name(Name, Directory, [file_type(directory)]),
    file_base_name(Directory, Pack),
    (   pack(Pack, Old),
        \+ memberchk(duplicate(replace), Options)
    ->  (   ( Old == Directory ; memberchk(duplicate(keep), Options) )
        ->  true
        ;   print_message(warning, format('The pack ~q is already attached from ~w', [Pack, Old]))
        )
    ;   retractall(pack(Pack, _)),
        (   memberchk(search(first), Options)
        ->  asserta(pack(Pack, Directory))
        ;   assertz(pack(Pack, Directory))
        ),
        '$path_atom'(Directory/prolog, Folder),
        '$path_atom'(Folder/'INDEX.pl', Index),
        ( exists_file(Index) -> autoload_path(Folder) ; true )
    ).

%! use_foreign_library(+Name)
%! use_foreign_library(+Name, +Options)
%  Raises a permission error, since binwam cannot load foreign code.
use_foreign_library(Name) :- load_foreign_library(Name).
use_foreign_library(Name, _) :- load_foreign_library(Name).

%! load_foreign_library(+Name)
%! load_foreign_library(+Name, +Options)
%  As use_foreign_library/1.
load_foreign_library(Name) :-
    throw(error(permission_error(load, foreign_library, Name),
                context(_, 'binwam has no foreign-language interface'))).
load_foreign_library(Name, _) :- load_foreign_library(Name).
