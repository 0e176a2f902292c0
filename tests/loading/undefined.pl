% What may still give an undefined predicate a definition when it is called.

exception(undefined_predicate, made/1, retry) :- assertz(made(here)).
exception(undefined_predicate, quiet:_, fail).
exception(undefined_predicate, stubborn/0, retry).

:- begin_tests(undefined).

test(retry, X == here) :- user:made(X).
test(fail, fail) :- quiet:anything(1).
test(retry_in_vain, error(existence_error(procedure, stubborn/0))) :- user:stubborn.
test(unhandled, error(existence_error(procedure, other/0))) :- user:other.
test(index, Words == [hi]) :-
    tmp_file(library, Folder),
    make_directory(Folder),
    directory_file_path(Folder, 'words.pl', File),
    setup_call_cleanup(open(File, write, Stream),
                       format(Stream, ':- module(words, [hi//0]). hi --> [hi].', []),
                       close(Stream)),
    make_library_index(Folder),
    autoload_path(Folder),
    call_cleanup(phrase(hi, Words), delete_directory_and_contents(Folder)).

:- end_tests(undefined).
