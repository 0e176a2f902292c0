/*  Unit tests.

        :- begin_tests(lists).
        test(reverse, Xs == [b,a]) :- reverse([a,b], Xs).
        test(members, all(X == [a,b])) :- member(X, [a,b]).
        :- end_tests(lists).

    A unit is a module that sees the module around it. Each test becomes a predicate of that
    module, so its body is compiled like any other clause. This file collects and counts the
    tests; plunit_verdict runs one.
*/

:- module(plunit,
          [ begin_tests/1, begin_tests/2, current_test/5, current_test_unit/2, end_tests/1,
            load_test_files/1, run_tests/0, run_tests/1, run_tests/2, running_tests/0,
            set_test_options/1, test_report/1
          ]).

:- use_module(library(plunit_verdict)).

:- meta_predicate run_tests(+, :).

:- dynamic
    unit/3,                             % unit(Unit, Module, Options)
    open_unit/3,                        % open_unit(Unit, Module, OuterModule), innermost first
    unit_file/2,                        % unit_file(Unit, Source)
    test_case/6,                        % test_case(Unit, Number, Name, File:Line, Options, Goal)
    setting/1,
    running/2.                          % running(Unit:Name, File:Line)

%! set_test_options(+Options)
%  With load(never), what stands in units is left out while loading; with load(normal), only under
%  the flag optimise. After make/0, run(make) runs the units of the files that it loaded, which is
%  the default, run(make(all)) every unit, and run(manual) none. silent(true) omits the closing line.
set_test_options(Options) :-
    must_be(list(compound), Options),
    forall(member(Option, Options),
           (   functor(Option, Name, Arity),
               functor(Old, Name, Arity),
               retractall(setting(Old)),
               assertz(setting(Option))
           )).

%! begin_tests(+Unit)
%  Starts the tests of Unit, which go on until end_tests/1.
begin_tests(Unit) :- begin_tests(Unit, []).

%! begin_tests(+Unit, +Options)
%  Starts a unit with the options setup, cleanup, condition, blocked, sto or occurs_check.
begin_tests(Unit, Options) :-
    must_be(atom, Unit),
    must_be(list(nonvar), Options),
    forall(member(Option, Options),
           (   unit_option(Option) -> true ; domain_error(test_unit_option, Option) )),
    atom_concat(plunit_, Unit, Module),
    prolog_load_context(module, Outer),
    (   test_case(Unit, _, _, File:Line, _, Goal), has_clauses(Module:Goal)
    ->  print_message(warning, format("This unit replaces the tests of ~q at ~w:~d", [Unit, File, Line]))
    ;   true
    ),
    retractall(unit(Unit, _, _)),
    retractall(test_case(Unit, _, _, _, _, _)),
    flag(Module, _, 0),
    retractall(unit_file(Unit, _)),
    (   leaves_tests_out -> true ; assertz(unit(Unit, Module, Options)) ),
    forall(prolog_load_context(source, Source), assertz(unit_file(Unit, Source))),
    asserta(open_unit(Unit, Module, Outer)),
    set_module(Module:base(Outer)),
    '$set_source_module'(_, Module),
    forall(default_syntax(Flag, Value), set_prolog_flag(Module:Flag, Value)).

% A unit has the operators of the code around it, but not its flags.
default_syntax(double_quotes, Type) :-
    (   current_prolog_flag(iso, true) -> Type = codes ; Type = string ).
default_syntax(back_quotes, codes) :- current_prolog_flag(iso, false).
default_syntax(character_escapes, true).
default_syntax(var_prefix, false).

has_clauses(Module:Goal) :-
    predicate_property(Module:Goal, number_of_clauses(Count)),
    Count > 0,
    predicate_property(Module:Goal, implementation_module(Module)).

leaves_tests_out :- setting(load(never)), !.
leaves_tests_out :- setting(load(normal)), current_prolog_flag(optimise, true).

unit_option(blocked(_)).
unit_option(cleanup(_)).
unit_option(condition(_)).
unit_option(occurs_check(_)).
unit_option(setup(_)).
unit_option(sto(_)).

%! end_tests(+Unit)
%  Ends the unit that the latest begin_tests/1 started.
end_tests(Unit) :-
    must_be(atom, Unit),
    (   once(open_unit(Innermost, _, Outer)), Innermost == Unit
    ->  once(retract(open_unit(Unit, _, _))),
        '$set_source_module'(_, Outer)
    ;   existence_error(open_test_unit, Unit)
    ).

:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion(Term, []) :- plunit:is_left_out(Term).
system:term_expansion((Head :- Body), Clauses) :- plunit:expand_test(Head, Body, Clauses).
system:term_expansion((Head => Body), Clauses) :- plunit:expand_test(Head, Body, Clauses).
system:term_expansion(test(Name), _) :- plunit:refuse_fact(Name).
system:term_expansion(test(Name, _), _) :- plunit:refuse_fact(Name).

is_left_out(Term) :-
    open_unit(Unit, Module, _),
    \+ unit(Unit, _, _),
    prolog_load_context(module, Module),
    \+ memberchk(Term, [(:- end_tests(Unit)), end_of_file]).

refuse_fact(Name) :-
    prolog_load_context(module, Module),
    open_unit(_, Module, _),
    existence_error(body, test(Name)).

expand_test(Head, Body, Clauses) :-
    nonvar(Head),
    test_head(Head, Name, Written),
    prolog_load_context(module, Module),
    open_unit(Unit, Module, _),
    !,
    must_be(ground, Name),
    test_options(Written, Options),
    source_location(File, Line),
    flag(Module, Before, Before + 1),
    Number is Before + 1,
    term_variables(Options, Shared),
    once(( between(Number, inf, Serial),
           atomic_list_concat(['test ', Serial], Predicate),
           Goal =.. [Predicate|Shared],
           \+ has_clauses(Module:Goal)
         )),
    assertz(test_case(Unit, Number, Name, File:Line, Options, Goal)),
    Clauses = [(Goal :- Body)].

test_head(test(Name), Name, true).
test_head(test(Name, Options), Name, Options).

%! current_test(?Unit, ?Name, ?Line, -Goal, -Options)
%  Unit has a test called Name that starts at Line and runs as Goal.
current_test(Unit, Name, Line, Module:Goal, Options) :-
    unit(Unit, Module, _),
    test_case(Unit, _, Name, _:Line, Options, Goal).

%! current_test_unit(?Unit, -Options)
%  Unit is a loaded unit, begun with Options.
current_test_unit(Unit, Options) :- unit(Unit, _, Options).

%! load_test_files(+Options)
%  For each loaded file NAME.pl, loads NAME.plt if there is one.
load_test_files(Given) :-
    (   var(Given) -> Options = [] ; must_be(list, Given), Options = Given ),
    forall(( source_file(Source),
             file_name_extension(Base, Extension, Source),
             Extension \== plt,
             file_name_extension(Base, plt, Tests),
             exists_file(Tests)
           ),
           (   ( module_property(Module, file(Source)) -> true ; Module = user ),
               load_files(Module:Tests, [if(changed)|Options])
           )).

:- multifile prolog:make_hook/2.
:- dynamic prolog:make_hook/2.

prolog:make_hook(after, Files) :- plunit:run_after_make(Files), fail.

run_after_make(Files) :-
    (   setting(run(When)) -> true ; When = make ),
    findall(Unit,
            (   unit(Unit, _, _),
                (   When == make -> unit_file(Unit, File), memberchk(File, Files)
                ;   When == make(all), Files \== []
                )
            ),
            Units),
    (   Units == [] -> true ; ignore(run_tests(Units)) ).

%! run_tests
%  Runs every loaded test and prints the counts. Fails if a test does.
run_tests :- run_tests(all).

%! run_tests(+Which)
%  Runs `all`, a Unit, Unit:Name, Unit:Names or a list of these. Fails if a test does.
run_tests(Which) :- run_tests(Which, []).

%! run_tests(+Which, :Options)
%  Like run_tests/1. With before(G), only tests that pass call(G, Unit, Number) run, where Number
%  counts from 1 in the unit. With after(G), call(G, Unit, Number, Verdict) follows each.
run_tests(Which, Qualified) :-
    strip_module(Qualified, Module, Options),
    must_be(list, Options),
    phrase(selection(Which), Units),
    Run = run(0, 0, 0, Module:Options),
    forall(member(Unit-Names, Units), run_unit(Unit, Names, Run)),
    Run = run(Passed, Failed, Skipped, _),
    (   setting(silent(true)) -> true
    ;   format(user_output, "~N~d passed, ~d failed, ~d skipped~n", [Passed, Failed, Skipped])
    ),
    Failed =:= 0.

selection(Which) --> { var(Which) }, !, { instantiation_error(Which) }.
selection([]) --> !.
selection([First|Rest]) --> !, selection(First), selection(Rest).
selection(Unit:Tests) --> !,
    { known_unit(Unit),
      ( is_list(Tests) -> Names = Tests ; Names = [Tests] ),
      forall(member(Name, Names),
             (   test_case(Unit, _, Name, _, _, _) -> true
             ;   print_message(warning, error(existence_error(test, Unit:Name), _))
             ))
    },
    [Unit-Names].
selection(all) --> { \+ unit(all, _, _) }, !, { findall(U, unit(U, _, _), Us) }, selection(Us).
selection(Unit) --> { known_unit(Unit) }, [Unit-[_]].

known_unit(Unit) :-
    must_be(atom, Unit),
    (   unit(Unit, _, _) -> true ; existence_error(unit_test, Unit) ).

run_unit(Unit, Names, Run) :-
    unit(Unit, Module, Options),
    guarded(Module, Options, plunit:run_cases(Unit, Names, Run, none), Verdict),
    (   Verdict == passed -> true
    ;   Verdict = failed(cleanup(_)) -> report(Unit, Verdict)
    ;   run_cases(Unit, Names, Run, Verdict)
    ).

% run_cases(+Unit, +Names, +Run, +Imposed, -Verdict): unless Imposed is `none`, it stands for the
% verdict of each test, because the unit as a whole cannot run.
run_cases(Unit, Names, Run, Imposed, passed) :- run_cases(Unit, Names, Run, Imposed).

run_cases(Unit, Names, Run, Imposed) :-
    unit(Unit, Module, _),
    arg(4, Run, Caller:Hooks),
    forall(( test_case(Unit, Number, Name, Place, Options, Goal),
             \+ \+ memberchk(Name, Names),
             ( memberchk(before(Before), Hooks) -> once(call(Caller:Before, Unit, Number)) ; true )
           ),
           (   (   Imposed == none
               ->  setup_call_cleanup(asserta(running(Unit:Name, Place)),
                                      test_verdict(Module, Options, Goal, Verdict),
                                      once(retract(running(Unit:Name, Place))))
               ;   Verdict = Imposed
               ),
               report(Place-(Unit:Name), Verdict),
               count(Verdict, Run),
               (   memberchk(after(After), Hooks) -> call(Caller:After, Unit, Number, Verdict)
               ;   true
               )
           )).

count(Verdict, Run) :-
    counter(Verdict, Position),
    arg(Position, Run, Old),
    New is Old + 1,
    nb_setarg(Position, Run, New).

% Trouble around a test is reported, but only its body can make the run fail.
counter(passed, 1).
counter(passed(_), 1).
counter(failed(Why), Position) :-
    (   Why = with(_, Inner) -> counter(failed(Inner), Position)
    ;   Why = cleanup(_) -> Position = 1
    ;   ( Why = setup(_) ; Why = condition(_) ) -> Position = 3
    ;   Position = 2
    ).
counter(skipped(_), 3).

report(Subject, Verdict) :-
    (   verdict_text(Verdict, Text)
    ->  flush_output(user_output),
        (   Subject = (File:Line)-(Unit:Name)
        ->  format(user_error, "~N~w:~d: test ~w:~w: ~w~n", [File, Line, Unit, Name, Text])
        ;   format(user_error, "~Nunit ~w: ~w~n", [Subject, Text])
        )
    ;   true
    ).

%! running_tests
%  Prints the tests that are running now.
running_tests :-
    forall(running(Unit:Name, File:Line),
           format(user_error, "~w:~d: test ~w:~w is running~n", [File, Line, Unit, Name])).

%! test_report(+What)
%  With `fixme`, prints the tests that are marked so, and why.
test_report(What) :-
    must_be(oneof([fixme]), What),
    forall(( test_case(Unit, _, Name, File:Line, Options, _), memberchk(fixme(Why), Options) ),
           format(user_error, "~w:~d: test ~w:~w: fixme: ~w~n", [File, Line, Unit, Name, Why])).
