% What version 1 of the format wrote. These files are never written again: every release must read them.
% stress: 211

:- include(support/terms).
:- include(support/searches).

reading(File, In, Goal) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]), ( Goal, at_end_of_stream(In) ), close(In)).

:- begin_tests(version_1).

test(terms) :-
    reading('support/terms.v1', In, forall(sample(Term), ( fast_read(In, Read), assertion(Read =@= Term) ))).

%   Each search, before each of its answers and after the last.
test(engines) :-
    reading('support/engines.v1', In,
            forall(suspended(Name, Taken, _, Rest),
                   ( restore_engine(In, Engine), answers(Engine, Answers),
                     assertion(Name-Taken-Answers =@= Name-Taken-Rest) ))).

:- end_tests(version_1).
