/*  File names such as `scheme://rest`, which a program's hook gives a meaning.

    The first registration wraps the built-ins on files, so other programs pay nothing.
*/

:- module('$iri_schemes', [register_iri_scheme/3]).

:- use_module(library(prolog_wrap), []).

:- meta_predicate register_iri_scheme(+, 3, +).

:- dynamic hook/2.

%! register_iri_scheme(+Scheme, :Hook, +Options)
%  For a name that starts with `Scheme://`, open/3,4, access_file/2, exists_file/1,
%  exists_directory/1, time_file/2 and size_file/2 do call(Hook, Operation, Name, Result). Operation is
%  open(Mode, Options), access(Mode), `time` or `size`.
register_iri_scheme(Scheme, Hook, Options) :-
    must_be(atom, Scheme),
    strip_module(Hook, _, Closure),
    must_be(callable, Closure),
    must_be(list, Options),
    with_mutex(prolog_wrap,
               (   ( hook(_, _) -> true ; forall(operation(Goal, _, _), divert(Goal)) ),
                   retractall(hook(Scheme, _)),
                   assertz(hook(Scheme, Hook))
               )).

operation(open(_, Mode, Stream), open(Mode, []), Stream).
operation(open(_, Mode, Stream, Options), open(Mode, Options), Stream).
operation(access_file(_, Mode), access(Mode), true).
operation(exists_file(_), access(file), true).
operation(exists_directory(_), access(directory), true).
operation(time_file(_, Time), time, Time).
operation(size_file(_, Size), size, Size).

divert(Goal) :-
    prolog_wrap:wrap(system, Goal, iri_scheme, Usual, '$iri_schemes':serve(Goal, Usual)).

serve(Goal, Usual) :-
    arg(1, Goal, Name),
    (   ( atom(Name) ; string(Name) ),
        once(sub_atom(Name, Length, _, _, '://')),
        sub_atom(Name, 0, Length, _, Scheme),
        hook(Scheme, Hook)
    ->  once(operation(Goal, Operation, Expected)),
        atom_string(Atom, Name),
        once(call(Hook, Operation, Atom, Result)),
        Result = Expected
    ;   call(Usual)
    ).
