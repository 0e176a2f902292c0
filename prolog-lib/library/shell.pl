/*  Commands for files and directories, for use at the prompt. A name may be written a/b without
    quotes, and may hold wildcards.
*/

:- module(shell,
          [cd/0, cd/1, dirs/0, ls/0, ls/1, mv/2, popd/0, pushd/0, pushd/1, pwd/0, rm/1, shell/0]).

%  remembered(Directory): the stack of pushd/1, the newest first.
:- dynamic remembered/1.

%! shell
%  Runs the user's shell until it ends.
shell :-
    ( getenv('SHELL', Program) -> true ; Program = '/bin/sh' ),
    shell(Program, _).

%! cd
%! cd(+Directory)
%  Changes the working directory, by default to the home directory.
cd :- cd(~).
cd(Name) :- one_path(Name, Directory), working_directory(_, Directory).

%! pwd
%  Prints the working directory.
pwd :- working_directory(Here, Here), writeln(Here).

%! pushd
%! pushd(+Directory)
%  Remembers the working directory and changes to another, by default the one remembered last.
pushd :- working_directory(Here, Here), popd, asserta(remembered(Here)).
pushd(Name) :- working_directory(Here, Here), cd(Name), asserta(remembered(Here)).

%! popd
%  Goes back to the directory that pushd/1 left.
popd :-
    (   remembered(Directory)
    ->  working_directory(_, Directory),
        once(retract(remembered(Directory)))
    ;   existence_error(remembered_directory, 1)
    ).

%! dirs
%  Prints the working directory, and those that pushd/1 has remembered.
dirs :- pwd, forall(remembered(Directory), writeln(Directory)).

%! ls
%! ls(+Pattern)
%  Prints the names of the files that match, or of those in the one directory that does.
ls :- ls('.').
ls(Pattern) :-
    paths(Pattern, Paths),
    (   Paths = [Directory], exists_directory(Directory)
    ->  directory_files(Directory, All),
        exclude(is_hidden, All, Visible),
        msort(Visible, Names)
    ;   Directory = '.', Names = Paths
    ),
    maplist(label(Directory), Names, Labels),
    print_columns(Labels).

is_hidden(Name) :- sub_atom(Name, 0, _, _, '.').

label(Directory, Name, Label) :-
    directory_file_path(Directory, Name, Path),
    ( exists_directory(Path) -> atom_concat(Name, /, Label) ; Label = Name ).

print_columns(Labels) :-
    maplist(atom_length, Labels, Lengths),
    max_list([0|Lengths], Longest),
    Width is Longest + 2,
    Columns is max(1, 78 // Width),
    forall(nth0(Index, Labels, Label),
           (   Index mod Columns =:= 0 -> format('~N~w', [Label])
           ;   Column is Index mod Columns * Width, format('~t~*|~w', [Column, Label])
           )),
    format('~N').

%! mv(+From, +To)
%  Renames a file, or moves the files that match From into the directory To.
mv(From, To) :-
    '$path_atom'(To, Written),
    ( expand_file_name(Written, [Target]) -> true ; Target = Written ),
    (   exists_directory(Target)
    ->  paths(From, Paths),
        forall(member(Path, Paths),
               (   file_base_name(Path, Base),
                   directory_file_path(Target, Base, New),
                   rename_file(Path, New)
               ))
    ;   one_path(From, Path),
        rename_file(Path, Target)
    ).

%! rm(+File)
%  Deletes a file. A pattern must match just one.
rm(Name) :- one_path(Name, Path), delete_file(Path).

paths(Pattern, Paths) :-
    once(expand_file_search_path(Pattern, Written)),
    expand_file_name(Written, Named),
    include(exists, Named, Paths),
    ( Paths == [] -> existence_error(file, Pattern) ; true ).

exists(Path) :- access_file(Path, exist).

one_path(Pattern, Path) :-
    paths(Pattern, Paths),
    ( Paths = [Path] -> true ; domain_error(name_of_one_file, Pattern) ).
