/*  Modules that last as long as a goal.
*/

:- module(modules, [current_temporary_module/1, in_temporary_module/3]).

:- meta_predicate in_temporary_module(?, 0, 0).

%  temporary(Module)
:- dynamic temporary/1.

%! in_temporary_module(?Module, :Setup, :Goal)
%  Makes Module, and calls Setup once and then Goal with it as their context, as @/2 does. When Goal
%  has no more solutions, the module goes, with its predicates, tables, imports and operators, and
%  the files that were loaded into it are forgotten. If Module is unbound it gets a name that no
%  module has at that time.
in_temporary_module(Module, Setup, Goal) :-
    setup_call_cleanup(with_mutex('$temporary_modules', create(Module)),
                       ( @(Setup, Module) -> @(Goal, Module) ),
                       destroy(Module)).

%  Names are used again, since a predicate's entry in the program is never freed.
create(Module) :-
    (   var(Module)
    ->  between(1, inf, Number),
        atom_concat('tmp-', Number, Module),
        is_free(Module)
    ;   must_be(atom, Module),
        is_free(Module)
    ->  true
    ;   throw(error(permission_error(create, temporary_module, Module),
                    context(in_temporary_module/3, 'it exists already')))
    ),
    import_module(Module, _),
    assertz(temporary(Module)).

%  A module that has only been mentioned will do.
is_free(Module) :-
    \+ temporary(Module),
    \+ memberchk(Module, [user, system]),
    \+ module_property(Module, file(_)),
    \+ own_predicate(Module, _).

own_predicate(Module, Head) :-
    '$mentioned_predicate'(Module, Head, true),
    '$predicate_property'(Module, Head, implementation_module(Module)).

destroy(Module) :-
    forall(own_predicate(Module, Head), release(Module:Head)),
    forall(source_file_property(File, load_context(Module, _, _)), forget(File, Module)),
    '$destroy_module'(Module),
    retractall(temporary(Module)).

release(Head) :-
    forall(( current_module(prolog_wrap), current_predicate_wrapper(Head, Name, _, _) ),
           unwrap_predicate(Head, Name)),
    ( predicate_property(Head, thread_local) -> retractall(Head) ; true ),
    ( predicate_property(Head, tabled) -> pi_head(Indicator, Head), untable(Indicator) ; true ).

%  A module file that was only imported stays, as does a file that another module has loaded too.
forget(File, Module) :-
    retractall('$load':loaded_into(File, Module)),
    (   source_file_property(File, module(Own)), Own \== Module -> true
    ;   source_file_property(File, load_context(_, _, _)) -> true
    ;   unload_file(File)
    ).

%! current_temporary_module(?Module)
%  in_temporary_module/3 has made Module, and is still running.
current_temporary_module(Module) :- temporary(Module).
