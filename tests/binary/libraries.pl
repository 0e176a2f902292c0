% Engines that release 0.1.0 saved while they were inside library and system predicates. Every release
% must restore them, and they must give the answers that they had left. This file uses no library,
% so each is first loaded for a restored engine.
% stress: 211
% prints: 522 engines

:- load_files(support/closures).

main :-
    setup_call_cleanup(open('support/libraries.v1', read, In, [type(binary)]), samples(In, 0, Count), close(In)),
    format("~d engines~n", [Count]).

samples(In, Count, Count) :- at_end_of_stream(In), !.
samples(In, Before, Count) :-
    fast_read(In, Goal-Taken-Rest),
    catch(( restore_engine(In, Engine), remaining(Engine, Found) ), Ball, Found = raised(Ball)),
    (   Found =@= Rest
    ->  true
    ;   format("~s, after ~d answers:~n    expected ~q~n    found ~q~n", [Goal, Taken, Rest, Found])
    ),
    After is Before + 1,
    samples(In, After, Count).

remaining(Engine, Answers) :-
    get(Engine, Answer),
    ( Answer = the(First) -> Answers = [First|Rest], remaining(Engine, Rest) ; Answers = [] ).
