% A program's own library wins over one that binwam has gained since release 0.1.0, and over no other.
% prints: program
% prints: [a]
% prints: [a,b]

:- prolog_load_context(directory, Here), directory_file_path(Here, 'support/own_libraries', Folder),
   assertz(user:library_directory(Folder)).
:- use_module(library(settings)).
:- use_module(library(pairs)).
:- use_module(library(oset)).

main :-
    setting(origin, Origin), writeln(Origin),
    pairs_keys([a-1], Keys), writeln(Keys),
    oset_union([a], [b], Union), writeln(Union).
