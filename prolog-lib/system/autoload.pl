/*  Loading a file when one of its predicates is first called.

    Until then the module that asked for it imports a stand-in, from a module of stand-ins that is
    its own. The true import replaces that.
*/

:- module('$autoload', [autoload/1, autoload/2, '$autoload_call'/3, '$module_header'/4]).

:- meta_predicate autoload(:), autoload(:, +).

%! autoload(:File)
%  As use_module/1, but File is loaded when one of its exports is first called.
autoload(Qualified) :-
    strip_module(Qualified, Module, Name),
    (   is_list(Name)
    ->  forall(member(Each, Name), autoload(Module:Each))
    ;   place(Name, Place),
        Place = file(Path),
        current_prolog_flag(sandboxed, false),
        '$module_header'(Path, Module, _, Exports),
        \+ memberchk(op(_, _, _), Exports)
    ->  stand_in(Path, Module, Exports)
    ;   \+ place(Name, _),
        Name = library(_)
    ->  true
    ;   use_module(Module:Name)
    ).

%! autoload(:File, +Imports)
%  As use_module/2, but File is looked for and loaded when one of Imports is first called.
autoload(Qualified, Imports) :-
    strip_module(Qualified, Module, Name),
    (   is_list(Imports),
        ground(Imports),
        forall(member(Import, Imports), ( Import = _/_ ; Import = _//_ )),
        (   place(Name, Place) -> Place = file(File) ; File = Name )
    ->  stand_in(File, Module, Imports)
    ;   use_module(Module:Name, Imports)
    ).

%  Place is file(Path) for a file that can wait, and otherwise `ready`. Fails if there is none.
place(Name, Place) :-
    must_be(ground, Name),
    exists_source(Name, Path),
    (   (   Path = library(_)
        ;   source_file(Path),
            \+ '$load':loading(Path, _)
        ;   current_prolog_flag(autoload, false)
        )
    ->  Place = ready
    ;   Place = file(Path)
    ).

%! '$module_header'(+Path, +Module, -Name, -Exports)
%  The file, read with the operators of Module, starts with `:- module(Name, Exports)`.
'$module_header'(Path, Module, Name, Exports) :-
    catch(setup_call_cleanup(open(Path, read, Stream), header(Stream, Module, Header), close(Stream)),
          error(_, _), fail),
    Header = module(Name, Exports),
    is_list(Exports),
    ground(Exports).

header(Stream, Module, Header) :-
    read_term(Stream, (:- Directive), [module(Module)]),
    nonvar(Directive),
    (   Directive = encoding(Encoding)
    ->  set_stream(Stream, encoding(Encoding)),
        header(Stream, Module, Header)
    ;   Header = Directive
    ).

stand_in(File, Module, Indicators) :-
    atom_concat('$autoload:', Module, Home),
    '$set_module_class'(Home, true),
    '$indicated'(Home:Indicators, Heads),
    forall(member(Home:Head, Heads),
           (   retractall(Home:Head)
           ->  assertz(Home:(Head :- system:'$autoload_call'(File, Module, Head)))
           )),
    '$import'(Home, Module, Indicators, false, _).

%! '$autoload_call'(+File, +Module, +Goal)
%  Imports the predicate of Goal from File into Module, and calls Goal there. One thread loads at a
%  time, so that none calls into a file that another has half loaded.
'$autoload_call'(File, Module, Goal) :-
    functor(Goal, Name, Arity),
    atom_concat('$autoload:', Module, Home),
    '$set_module_class'(Home, true),
    with_mutex('$autoload', use_module(Module:File, [Name/Arity])),
    (   '$predicate_property'(Module, Goal, implementation_module(Home))
    ->  throw(error(existence_error(procedure, Module:Name/Arity), Name/Arity))
    ;   Module:Goal
    ).
