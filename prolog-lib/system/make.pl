/*  Bringing the loaded program up to date with its files.
*/

:- module('$make', [make/0, make_reload_file/1]).

:- use_module(library(load), []).

:- multifile prolog:make_hook/2.
:- dynamic prolog:make_hook/2.

%! make
%  Loads again each file that has changed since it was loaded, and names it. Then warns of undefined
%  predicates, as list_undefined/0 does, unless prolog:make_hook(after, Files) succeeds.
make :-
    findall(File, ( source_file(File), has_changed(File) ), Files),
    ignore(prolog:make_hook(before, Files)),
    maplist(reload, Files),
    (   prolog:make_hook(after, Files) -> true ; list_undefined ).

has_changed(File) :-
    exists_file(File),
    '$load':needs_loading(changed, File).

%  A file before it may have loaded it already.
reload(File) :-
    (   has_changed(File) -> make_reload_file(File) ; true ),
    print_message(information, format('Reloaded ~w', [File])).

%! make_reload_file(+File)
%  Loads File again, for the module that it was loaded for.
make_reload_file(File) :-
    (   source_file_property(File, load_context(Module, _, _)) -> true ; Module = user ),
    load_files(Module:File, []).
