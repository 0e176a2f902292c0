/*  What a source file defines, imports and calls, found by reading it without loading it.

        ?- xref_source(File), xref_called(File, Goal, _), \+ xref_defined(File, Goal, _).

    A goal carries its module only if that is not the file's. Programs tell of their own
    meta-predicates and hooks with prolog:called_by/2,4, prolog:meta_goal/2 and prolog:hook/1.
*/

:- module(prolog_xref,
          [ xref_built_in/1, xref_called/3, xref_called/4, xref_called/5, xref_clean/1,
            xref_comment/3, xref_comment/4, xref_current_source/1, xref_defined/3,
            xref_defined_class/3, xref_definition_line/2, xref_done/2, xref_exported/2, xref_hook/1,
            xref_meta/2, xref_meta/3, xref_mode/3, xref_module/2, xref_op/2, xref_option/2,
            xref_prolog_flag/4, xref_public_list/3, xref_public_list/4, xref_public_list/6,
            xref_public_list/7, xref_source/1, xref_source/2, xref_source_file/3,
            xref_source_file/4, xref_used_class/2, xref_uses_file/3
          ]).

:- use_module(library(prolog_xref/collect)).

:- multifile prolog:hook/1.
:- dynamic prolog:hook/1.

%! xref_source(+Source)
%! xref_source(+Source, +Options)
%  Reads Source, unless that has been done since it last changed. Options are silent(Bool),
%  module(Module), register_called(all|non_iso|non_built_in), comments(collect|store|ignore) and
%  process_include(Bool).
xref_source(Name) :- xref_source(Name, []).

xref_source(Name, Given) :-
    ( prolog_canonical_source(Name, Source) -> true ; existence_error(source_sink, Name) ),
    merge_options(Given, [ silent(false), register_called(non_built_in), comments(collect),
                           process_include(true) ], Options),
    with_mutex('$xref', refresh(Source, Options)).

refresh(Source, Options) :-
    (   fact(Source, done(Time, Options)), atom(Source), exists_file(Source), time_file(Source, Changed),
        Changed < Time
    ->  true
    ;   forget(Source),
        collect(Source, Options)
    ).

known(Name, Fact) :-
    ( ground(Name) -> prolog_canonical_source(Name, Source) ; Source = Name ),
    fact(Source, Fact).

%! xref_clean(+Source)
%  Forgets what was found in Source.
xref_clean(Name) :- ( prolog_canonical_source(Name, Source) -> forget(Source) ; true ).

%! xref_current_source(?Source)
%  Source has been read.
xref_current_source(Source) :- known(Source, done(_, _)).

%! xref_done(?Source, -Time)
%  Source was read at Time.
xref_done(Source, Time) :- known(Source, done(Time, _)).

%! xref_option(?Source, ?Option)
%  Source was read with Option.
xref_option(Source, Option) :- known(Source, done(_, Options)), member(Option, Options).

%! xref_called(?Source, ?Goal, ?Caller)
%! xref_called(?Source, ?Goal, ?Caller, ?Condition)
%! xref_called(?Source, ?Goal, ?Caller, ?Condition, ?Line)
%  The clause of Caller that starts on Line calls Goal, under the Condition of the `:- if` around
%  it. Caller may also be '<directive>'(Line) or '<public>'(Line).
xref_called(Source, Goal, Caller) :-
    distinct(Source-Goal-Caller, known(Source, called(Goal, Caller, _, _))).
xref_called(Source, Goal, Caller, Condition) :-
    distinct(Source-Goal-Caller, known(Source, called(Goal, Caller, Condition, _))).
xref_called(Source, Goal, Caller, Condition, Line) :-
    known(Source, called(Goal, Caller, Condition, Line)).

%! xref_defined(?Source, ?Goal, ?How)
%  How is imported(File), or local(Place), dynamic(Place), thread_local(Place), multifile(Place) or
%  public(Place). Place is a line, or File:Line in a file that is included.
xref_defined(Source, Goal, How) :-
    member(How, [dynamic(_), thread_local(_), multifile(_), public(_), local(_), imported(_)]),
    known(Source, defined(Goal, How)).

%! xref_definition_line(+How, -Line)
%  Line is the place in an answer of xref_defined/3.
xref_definition_line(How, Line) :- How =.. [Kind, Line], Kind \== imported.

%! xref_exported(?Source, ?Head)
%  Source exports the predicate.
xref_exported(Source, Head) :- known(Source, exported(Head)).

%! xref_module(?Source, ?Module)
%  Source defines Module.
xref_module(Source, Module) :- known(Source, module(Module)).

%! xref_uses_file(?Source, ?Name, ?Path)
%  Source loads or includes Name, which is the file Path or '<not_found>'.
xref_uses_file(Source, Name, Path) :- known(Source, uses(Name, Path)).

%! xref_op(?Source, ?Declaration)
%  Source declares or imports this op/3 term.
xref_op(Source, op(Priority, Type, Name)) :- known(Source, op(Priority, Type, Name)).

%! xref_prolog_flag(?Source, ?Flag, ?Value, ?Line)
%  A directive on Line sets Flag.
xref_prolog_flag(Source, Flag, Value, Line) :- known(Source, flag(Flag, Value, Line)).

%! xref_comment(?Source, ?Title, ?Comment)
%  Source has the comment `/** <module> Title ... */`.
xref_comment(Source, Title, Comment) :- known(Source, title(Title, Comment)).

%! xref_comment(?Source, ?Head, ?Summary, ?Comment)
%  A structured comment documents Head, and has Summary as its first sentence.
xref_comment(Source, Head, Summary, Comment) :- known(Source, comment(Head, Summary, Comment)).

%! xref_mode(?Source, ?Mode, ?Determinism)
%  A structured comment has this head, such as size(+, -), and determinism, such as `det`.
xref_mode(Source, Mode, Determinism) :- known(Source, mode(Mode, Determinism)).

%! xref_used_class(?Source, ?Class)
%! xref_defined_class(?Source, ?Class, ?How)
%  These fail: they are about the classes of XPCE, which binwam does not have.
xref_used_class(_, _) :- fail.
xref_defined_class(_, _, _) :- fail.

%! xref_built_in(?Head)
%  Head is of a built-in predicate.
xref_built_in(Head) :- is_built_in(Head).

%! xref_meta(+Goal, -Called)
%! xref_meta(+Source, +Goal, -Called)
%  Goal, as written in Source, calls each of Called: a goal, Closure+Count or //(Body).
xref_meta(Goal, Called) :- meta_called([], Goal, Called).

xref_meta(Name, Goal, Called) :-
    prolog_canonical_source(Name, Source),
    meta_called(Source, Goal, Called).

%! xref_hook(?Head)
%  The system calls this predicate if a program defines it. Head carries the module if it matters.
xref_hook(Head) :- prolog:hook(Head).
xref_hook(Head) :- hook(Indicator), pi_head(Indicator, Head).

hook(Indicator) :-
    member(Indicator, [ attr_unify_hook/2, attr_portray_hook/2, attribute_goals/3, term_expansion/2,
                        term_expansion/4, goal_expansion/2, goal_expansion/4 ]).
hook(user:Indicator) :-
    member(Indicator, [ portray/1, message_hook/3, thread_message_hook/3, file_search_path/2,
                        library_directory/1, exception/3 ]).
hook(prolog:Indicator) :-
    member(Indicator, [ message/3, error_message/3, assertion_failed/2, debug_print_hook/3,
                        called_by/2, called_by/4, meta_goal/2, hook/1 ]).
hook(error:has_type/2).

%! xref_source_file(+Name, -File, +Source)
%! xref_source_file(+Name, -File, +Source, +Options)
%  File is what Name means in a directive of Source. If there is none, this warns, unless there is
%  the option silent(true), and fails.
xref_source_file(Name, File, Source) :- xref_source_file(Name, File, Source, []).

xref_source_file(Name, File, Source, Options) :-
    (   source_path(Name, Source, Found) -> File = Found
    ;   \+ option(silent(true), Options),
        print_message(warning, error(existence_error(source_sink, Name), _)),
        fail
    ).

%! xref_public_list(+Name, +Source, +Options)
%  Name, in Source, is a module file. The options path(File), module(Module), exports(List),
%  public(List) and meta(Heads) take what its first directives declare.
xref_public_list(Name, Source, Options) :-
    xref_source_file(Name, File, Source, Options),
    header(File, Module, Exports, Public, Meta),
    maplist(answer(Options), [path(File), module(Module), exports(Exports), public(Public), meta(Meta)]).

answer(Options, Answer) :-
    same_functor(Answer, Option),
    ( option(Option, Options) -> Option = Answer ; true ).

%! xref_public_list(+Name, -File, -Exports, +Source)
%! xref_public_list(+Name, -File, -Module, -Exports, -Meta, +Source)
%! xref_public_list(+Name, -File, -Module, -Exports, -Public, -Meta, +Source)
%  Older forms of xref_public_list/3.
xref_public_list(Name, File, Exports, Source) :- xref_public_list(Name, File, _, Exports, _, _, Source).
xref_public_list(Name, File, Module, Exports, Meta, Source) :-
    xref_public_list(Name, File, Module, Exports, _, Meta, Source).
xref_public_list(Name, File, Module, Exports, Public, Meta, Source) :-
    xref_public_list(Name, Source,
                     [path(File), module(Module), exports(Exports), public(Public), meta(Meta)]).
