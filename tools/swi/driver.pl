/*  Run by binwam: loads a suite, runs its tests, and appends what happens to a file of events.

    An event is a line of tab-separated fields, written at once, so that the reader knows which
    test was running if the process dies or hangs:

        test UNIT NUMBER LINE NAME      loaded
        start UNIT NUMBER
        end UNIT NUMBER passed|failed|skipped TEXT
        finished

    With `list` as the last argument it only loads. Otherwise the last arguments name the tests
    to leave out, each as UNIT:NUMBER.
*/

:- module(swi_driver, [drive/0]).
:- use_module(library(plunit)).
:- use_module(library(plunit_verdict), [verdict_text/2]).

drive :-
    current_prolog_flag(argv, Arguments),
    once(append(_, [suite, Suite, Events|Rest], Arguments)),
    stand_in(Suite),
    catch(load_files(user:Suite, []), Ball, print_message(error, Ball)),
    (   Rest == [list]
    ->  forall(current_test_unit(Unit, _), list_unit(Events, Unit))
    ;   ignore(run_tests(all, [before(before(Events, Rest)), after(after(Events))]))
    ),
    event(Events, "finished", []).

% Two kinds of suite lean on support code that is written against SWI-Prolog's insides.
stand_in(Suite) :-
    file_base_name(Suite, Name),
    (   stand_in(Prefix, Replaced, Own),
        sub_atom(Name, 0, _, _, Prefix)
    ->  module_property(swi_driver, file(Driver)),
        file_directory_name(Driver, Directory),
        atomic_list_concat([Directory, /, Own], File),
        use_module(user:File),
        assertz(user:term_expansion((:- use_module(Replaced)), []))
    ;   true
    ).

stand_in(xsb_test_, '../xsb_test', xsb).
stand_in(test_tabling, library(dialect/hprolog), table_contents).

list_unit(Events, Unit) :-
    findall(Line-Name, current_test(Unit, Name, Line, _, _), Tests),
    forall(nth1(Number, Tests, Line-Name),
           event(Events, "test\t~w\t~d\t~d\t~q", [Unit, Number, Line, Name])).

before(Events, LeftOut, Unit, Number) :-
    atomic_list_concat([Unit, Number], :, Key),
    \+ memberchk(Key, LeftOut),
    event(Events, "start\t~w\t~d", [Unit, Number]).

after(Events, Unit, Number, Verdict) :-
    functor(Verdict, Kind, _),
    (   verdict_text(Verdict, Text) -> true ; format(string(Text), "~w", [Verdict]) ),
    event(Events, "end\t~w\t~d\t~w\t~w", [Unit, Number, Kind, Text]).

event(Events, Format, Arguments) :-
    setup_call_cleanup(open(Events, append, Out, [encoding(utf8)]),
                       ( format(Out, Format, Arguments), nl(Out) ),
                       close(Out)).
