/*  Loading source files.

    Plain clauses never come here: '$advance_load'/3 adds them, and stops at whatever needs Prolog.
*/

:- module('$load',
          [ consult/1, ensure_loaded/1, load_files/1, load_files/2, use_module/1, use_module/2,
            reexport/1, reexport/2, '.'/2, (initialization)/1,
            (initialization)/2, compile_aux_clauses/1, '$source_path'/2
          ]).

:- meta_predicate
    consult(:), ensure_loaded(:), load_files(:), load_files(:, +), use_module(:),
    use_module(:, +), reexport(:), reexport(:, +), '.'(:, +),
    initialization(0), initialization(0, +).

%  loaded(Path, Time), file_module(Path, Module), loaded_into(Path, Module)
%  included(Source, File:Line, Path, Time)
:- dynamic loaded/2, file_module/2, loaded_into/2, included/4.
%  pending(Source, Goal, File:Line): a goal to run once Source is loaded.
%  branch(Source, State): the open :- if directives, innermost first. State is `taken`, `waiting`
%  for a condition to hold, or `done`.
%  loading(Source, Options): the files that this thread is in the middle of.
:- thread_local pending/3, branch/2, loading/2.

%! consult(:Files)
%  Loads a file or a list of files, replacing what they defined before. `user` is standard input.
consult(Files) :- load_files(Files, [expand(true)]).

%! [:File|Files]
%  Consults the files.
[Module:File|Files] :- consult(Module:[File|Files]).

%! ensure_loaded(:Files)
%  Loads the files that have not been loaded, and imports what they export.
ensure_loaded(Files) :- load_files(Files, [if(not_loaded)]).

%! use_module(:Files)
%  As ensure_loaded/1, for module files.
use_module(Files) :- load_files(Files, [if(not_loaded)]).

%! use_module(:File, +Imports)
%  Imports only a list of Name/Arity, `Name/Arity as Other` and op/3 terms, or all except(List).
use_module(File, Imports) :- load_files(File, [if(not_loaded), imports(Imports)]).

%! reexport(:Files)
%  As use_module/1, and exports what it imports.
reexport(Files) :- load_files(Files, [if(not_loaded), reexport(true)]).

%! reexport(:File, +Imports)
%  As use_module/2, and exports what it imports.
reexport(File, Imports) :- load_files(File, [if(not_loaded), imports(Imports), reexport(true)]).

%! load_files(:Files)
%  As load_files/2, with no options.
load_files(Files) :- load_files(Files, []).

%! load_files(:Files, +Options)
%  Loads files. Options are if(true|changed|not_loaded|exists), imports(Imports), reexport(Bool),
%  encoding(Encoding), module(Module), must_be_module(Bool), redefine_module(Bool), expand(Bool),
%  optimise(Bool) and stream(Stream).
load_files(Qualified, Options) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    load_files(Qualified, List).
load_files(Qualified, Options) :-
    strip_module(Qualified, Context, Files),
    (   var(Files)
    ->  throw(error(instantiation_error, context(system:load_files/2, _)))
    ;   cyclic_term(Files-Options)
    ->  throw(error(representation_error(acyclic_term), context(system:load_files/2, _)))
    ;   \+ is_list(Options)
    ->  must_be(list, Options)
    ;   load_each(Context:Files, Options)
    ).

load_each(Qualified, Options) :-
    strip_module(Qualified, Context, Files),
    (   var(Files)
    ->  load_files(Files, Options)
    ;   Files == []
    ->  true
    ;   Files = [File|Rest]
    ->  load_each(Context:File, Options),
        load_each(Context:Rest, Options)
    ;   setting(module(Module), Options, Context),
        load_file(Files, Module, Options)
    ).

setting(Option, Options, Default) :-
    (   given(Options, Option)
    ->  true
    ;   arg(1, Option, Default)
    ).

given([Option|_], Option).
given([_|Options], Option) :- given(Options, Option).

load_file(Name, _, Options) :-
    given(Options, sandboxed(true)),
    throw(error(permission_error(load, sandboxed_source, Name), context(_, 'use --sandbox'))).
load_file(Name, Module, Options) :-
    current_predicate(user:prolog_load_file/2),
    user:prolog_load_file(Module:Name, Options),
    !.
load_file(Name, Module, Options) :-
    given(Options, stream(Stream)),
    !,
    read_string(Stream, _, Text),
    format(atom(Path), '~w', [Name]),
    load_source(Path, text(Text), Module, Options).
load_file(user, Module, Options) :-
    !,
    '$read_user_source'(Path, Text),
    load_source(Path, text(Text), Module, Options).
load_file(Name, Module, Options) :-
    (   found(Name, Found)
    ->  load_found(Found, Module, Options)
    ;   '$load_unfound'(Name, Module, Options)
    ).

found(library(Name), Found) :-
    !,
    (   \+ '$library_exists'(Name)
    ->  '$find_library'(Name, Found)
    ;   \+ \+ ( user:file_search_path(library, _) ; user:library_directory(_) ),
        '$own_library'(Name, Path)
    ->  Found = file(Path)
    ;   '$load_library'(Name, Library),
        Found = module(Library)
    ).
found(Name, file(Path)) :- '$source_path'(Name, Path).

load_found(system, _, _).
load_found(module(Library), Module, Options) :- import_from(Library, Module, Options).
load_found(file(Path), Module, Options) :-
    setting(if(Condition), Options, true),
    (   needs_loading(Condition, Path)
    ->  setting(encoding(Encoding), Options, default),
        load_source(Path, file(Encoding), Module, Options)
    ;   file_module(Path, Own)
    ->  import_from(Own, Module, Options)
    ;   true
    ).

needs_loading(Condition, Path) :-
    (   loading(Path, _)
    ->  fail
    ;   Condition \== true,
        Condition \== exists,
        loaded(Path, Time)
    ->  Condition == changed,
        ( File-Then = Path-Time ; included(Path, _, File, Then) ),
        \+ '$modified'(File, Then)
    ;   true
    ).

%! '$source_path'(+Name, -Path)
%  Path is the source file that Name means: beside the file being loaded, in the working
%  directory, or under an alias of file_search_path/2.
'$source_path'(Name, Path) :-
    (   compound(Name),
        functor(Name, _, 1)
    ->  expand_file_search_path(Name, Plain)
    ;   Plain = Name
    ),
    (   '$load_position'(at(_, File, _, _, _)),
        file_directory_name(File, Folder)
    ;   Folder = '.'
    ),
    '$locate_source'(Folder, Plain, Path),
    !.
'$source_path'(Name, Path) :-
    '$other_source'(Name, Path).

import_from(From, Into, Options) :-
    setting(imports(Imports), Options, all),
    setting(reexport(Reexport), Options, false),
    '$import'(From, Into, Imports, Reexport, Messages),
    report(Messages).

report([]).
report([comments(Comments, Term)|Messages]) :-
    \+ ( guarded('$pass_comments'(Comments, Term)), fail ),
    report(Messages).
report([Kind-Message|Messages]) :-
    print_message(Kind, Message),
    report(Messages).

load_source(Path, Content, Module, Options) :-
    begin(Content, Path, load, Messages),
    setup_call_cleanup(enter(Path, Module, Options, Saved),
                       ( report(Messages), \+ \+ load_terms(Path) ),
                       leave(Path, Saved)),
    (   file_module(Path, Own)
    ->  check_exports(Own),
        import_from(Own, Module, Options)
    ;   given(Options, must_be_module(true))
    ->  throw(error(domain_error(module_file, Path), _))
    ;   true
    ),
    forall(retract(pending(Path, Goal, Place)), initialize(Goal, Place)).

begin(file(Encoding), Path, How, Messages) :- '$begin_file'(Path, How, Encoding, Messages).
begin(text(Text), Path, How, []) :- '$begin_text'(Path, How, Text).

%  What a file changes of the style checks and of these flags ends with the file.
file_flag(optimise).
file_flag(generate_debug_info).
file_flag(emulated_dialect).

enter(Path, Module, Options, saved(Old, Singleton, Discontiguous, Flags)) :-
    '$set_source_module'(Old, Module),
    '$style'(singleton, Singleton, _),
    '$style'(discontiguous, Discontiguous, _),
    findall(Flag-Value, ( file_flag(Flag), current_prolog_flag(Flag, Value) ), Flags),
    forall(given(Options, optimise(Optimise)), set_prolog_flag(optimise, Optimise)),
    (   retract(loaded(Path, _))
    ->  Reloading = true
    ;   Reloading = false
    ),
    '$modified'(Path, Time),
    assertz(loaded(Path, Time)),
    retractall(file_module(Path, _)),
    retractall(loaded_into(Path, Module)),
    assertz(loaded_into(Path, Module)),
    retractall(included(Path, _, _, _)),
    retractall(pending(Path, _, _)),
    asserta(loading(Path, [reloading(Reloading)|Options])).

leave(Path, saved(Old, Singleton, Discontiguous, Flags)) :-
    retractall(loading(Path, _)),
    retractall(branch(Path, _)),
    '$style'(singleton, _, Singleton),
    '$style'(discontiguous, _, Discontiguous),
    forall(( given(Flags, Flag-Value), \+ current_prolog_flag(Flag, Value) ),
           set_prolog_flag(Flag, Value)),
    '$set_source_module'(_, Old),
    '$end_load'(ShowedProgress),
    (   ShowedProgress == true
    ->  format(user_error, '\r\e[K', [])
    ;   true
    ).

check_exports(Module) :-
    '$module_properties'(Module, [_, exports(Exports)|_]),
    forall(( given(Exports, Name/Arity),
             functor(Head, Name, Arity),
             \+ '$predicate_property'(Module, Head, defined)
           ),
           print_message(error, undefined_export(Module, Name/Arity))).

load_terms(Source) :-
    \+ \+ mark(begin_of_file, Source),
    repeat,
    (   skipping(Source)
    ->  Skipping = true
    ;   Skipping = false
    ),
    '$advance_load'(Skipping, Messages, Event),
    report(Messages),
    (   Event == end_of_file
    ->  !,
        (   branch(Source, _)
        ->  print_message(error, conditional(unterminated))
        ;   true
        ),
        mark(end_of_file, Source)
    ;   handle(Event, Source, Skipping),
        fail
    ).

%  Only the expansion hooks see the terms that mark a file's ends.
mark(Mark, Source) :-
    (   '$has_expansion_hooks'
    ->  handle(term(Mark, []), Source, false)
    ;   true
    ).

skipping(Source) :-
    branch(Source, State),
    !,
    State \== taken.

handle(true, _, _).
handle(throw(Error), _, _) :-
    throw(Error).
handle(progress(File, Percent), _, _) :-
    format(user_error, '\r% Loading ~w: ~d%\e[K', [File, Percent]).
handle(quoted(Goal, Event), Source, Skipping) :-
    guarded(Goal),
    handle(Event, Source, Skipping).
handle(term(Term, Bindings), Source, Skipping) :-
    (   subsumes_term((:- _), Term),
        Term = (:- Directive),
        nonvar(Directive),
        given([if(_), elif(_), else, endif], Directive)
    ->  '$conditional'(Directive, Source)
    ;   Skipping == true
    ->  true
    ;   b_setval('$load_term', Term-Bindings),
        guarded(expand_and_store(Term, Source))
    ->  true
    ;   true
    ).

guarded(Goal) :-
    catch(Goal, Error, ( report_exception(Error), fail )).

report_exception(Error) :-
    (   Error = error(_, _)
    ->  Message = Error
    ;   Message = unhandled_exception(Error)
    ),
    '$report_exception'(error, Message, Error).

expand_and_store(Term, Source) :-
    (   ( '$has_expansion_hooks' ; '$has_functions'(Term) )
    ->  '$expand_source_term'(Term, Expanded)
    ;   Expanded = Term
    ),
    store(Expanded, Source).

store(Term, _) :- var(Term), !, throw(error(instantiation_error, _)).
store([], _) :- !.
store([Term|Terms], Source) :- !, ignore(guarded(store(Term, Source))), store(Terms, Source).
store(begin_of_file, _) :- !.
store(end_of_file, _) :- !, ignore('$end_source').
store(Term, Source) :-
    subsumes_term(_:(:- _), Term),
    !,
    Term = Module:(:- Goal),
    ( atom(Module) -> directive(Module:Goal, Source) ; directive(Goal, Source) ).
store((:- Goal), Source) :- !, directive(Goal, Source).
store((?- Goal), Source) :- !, directive(Goal, Source).
store(Clause, Source) :-
    (   Source == auxiliary
    ->  '$add_auxiliary_clause'(Clause, Messages)
    ;   '$add_source_clause'(Clause, Messages)
    ),
    report(Messages).

%! compile_aux_clauses(+Clauses)
%  Adds clauses to the file being loaded, without expanding them.
compile_aux_clauses(Clauses) :- store(Clauses, auxiliary).

directive(Goal, _) :- var(Goal), !, throw(error(instantiation_error, _)).
directive(module(Name, Exports, _), Source) :- !, directive(module(Name, Exports), Source).
directive(module(Name, Exports), Source) :-
    !,
    (   var(Name)
    ->  file_base_name(Source, Base),
        file_name_extension(Name, _, Base)
    ;   true
    ),
    forall(( loading(Source, Options),
             given(Options, redefine_module(true)),
             file_module(Other, Name)
           ),
           unload_file(Other)),
    '$declare_module'(Name, Exports, Source),
    '$set_source_module'(_, Name),
    assertz(file_module(Source, Name)).
directive(include(Name), Source) :-
    !,
    (   '$source_path'(Name, Path)
    ->  '$load_position'(at(_, File, Line, _, _)),
        '$modified'(Path, Time),
        begin(file(default), Path, include, Messages),
        assertz(included(Source, File:Line, Path, Time)),
        report(Messages)
    ;   throw(error(existence_error(source_sink, Name), _))
    ).
directive(encoding(Encoding), _) :-
    !,
    '$set_source_encoding'(Encoding).
directive(Goal, _) :-
    '$current_source_module'(Module),
    (   call(Module:Goal)
    ->  true
    ;   print_message(warning, directive_failed(Module:Goal))
    ).

%! initialization(:Goal)
%  Calls Goal once the file has been loaded.
initialization(Goal) :- initialization(Goal, after_load).

%! initialization(:Goal, +When)
%  Calls Goal `now`, `after_load`, or as the `main` goal: after the command line's, and then halts.
%  A goal that is meant for a saved state is not called.
initialization(_, When) :- var(When), !, throw(error(instantiation_error, _)).
initialization(Goal, main) :- !, '$main_goal'(Goal).
initialization(_, When) :- given([restore, restore_state, prepare_state], When), !.
initialization(Goal, When) :-
    (   given([now, after_load, program], When)
    ->  true
    ;   throw(error(domain_error(initialization_type, When), _))
    ),
    ( When == program -> '$program_goal'(Goal) ; true ),
    (   '$load_position'(at(Source, File, Line, _, _))
    ->  (   When == now
        ->  initialize(Goal, File:Line)
        ;   assertz(pending(Source, Goal, File:Line))
        )
    ;   once(Goal)
    ).

initialize(Goal, Place) :-
    (   catch(Goal, Error, true)
    ->  (   var(Error)
        ->  true
        ;   '$note_load_error',
            '$report_exception'(error, initialization_error(Goal, Error, Place), Error)
        )
    ;   print_message(warning, initialization_failure(Goal, Place))
    ).
