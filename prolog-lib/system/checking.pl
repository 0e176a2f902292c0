/*  The option --check: loads a program without starting it, and ends with a status that tells
    whether it has mistakes.
*/

:- module('$checking', ['$check_program'/1]).

:- use_module(library(code_walk)).
:- use_module(library(findings)).

%  withheld(Module:Goal, File:Line): an initialization goal that was not run.
:- dynamic withheld/2.

%! '$check_program'(+Files)
%  Halts with 1 if loading Files reports an error, or they have a call that must raise one.
'$check_program'(Files) :-
    asserta((system:term_expansion((:- Directive), []) :- '$checking':withhold(Directive))),
    at_halt(conclude),
    '$start'(Files, [], halt).

withhold(Directive) :-
    nonvar(Directive),
    (   Directive = initialization(Goal)
    ->  true
    ;   Directive = initialization(Goal, When),
        When \== now
    ),
    callable(Goal),
    \+ is_declaration(Goal),
    prolog_load_context(module, Module),
    source_location(File, Line),
    assertz(withheld(Module:Goal, File:Line)).

%  Programs that are meant for other systems too put these in initialization/1.
is_declaration(Goal) :-
    functor(Goal, Name, _),
    (   Goal = [_|_] -> true
    ;   memberchk(Name, [consult, ensure_loaded, load_files, use_module, dynamic, op])
    ).

%  A directive may halt too, and then what has been loaded so far is checked.
conclude :-
    findings('$checking':mistake, [user], InClauses),
    findall(check(Finding, site(Place, initialization)),
            (   withheld(Module:Start, Place),
                body_goal(Module, Start, Goal),
                mistake(Module, Goal, Finding)
            ),
            InGoals),
    append(InClauses, InGoals, Findings),
    report_findings(warning, Findings),
    statistics(errors, Errors),
    (   Findings == [], Errors =:= 0 -> '$halt'(0) ; '$halt'(1) ).

mistake(From, Goal, Finding) :-
    (   undefined_call(From, Goal, Finding) -> true ; format_mistake(From, Goal, Finding) ).
