/*  Run by swipl: lists the tests that SWI-Prolog itself finds in a suite.

    Writes a line of tab-separated fields for each: unit, line, name, and `runs` or `off`. A test
    is off if it is blocked, marked fixme, or has a condition that fails on SWI-Prolog.
*/

:- module(census, [census/0]).
:- use_module(library(plunit)).

census :-
    current_prolog_flag(argv, [Suite, Report]),
    load_files(user:Suite, []),
    open(Report, write, Out, [encoding(utf8)]),
    forall(( current_test_unit(Unit, UnitOptions),
             current_test(Unit, Name, Line, Module:_, Options)
           ),
           (   (   ( off(Module, UnitOptions) ; off(Module, Options) ) -> State = off
               ;   State = runs
               ),
               format(Out, "~w\t~d\t~q\t~w~n", [Unit, Line, Name, State])
           )),
    close(Out).

off(_, Options) :- memberchk(blocked(_), Options).
off(_, Options) :- memberchk(fixme(_), Options).
off(Module, Options) :-
    memberchk(condition(Condition), Options),
    \+ memberchk(forall(_), Options),
    \+ catch(Module:Condition, _, fail).
