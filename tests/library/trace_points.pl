% library(prolog_trace).

size([], 0).
size([_|Rest], Size) :- size(Rest, Smaller), Size is Smaller + 1.

traced(Goal, Lines) :-
    with_output_to(string(Text), ignore(Goal), [capture([user_error])]),
    split_string(Text, "\n", " ", Lines).

:- begin_tests(trace_points, [cleanup(notraceall)]).

test(ports, Lines == ["T Call: size([a], 2)", "T Exit: size([], 0)", "T Fail: size([a], 2)", ""]) :-
    trace(size/2), traced(size([a], 2), [Call, _|Rest]), Lines = [Call|Rest].
test(chosen_ports, Ports-Lines == [exit]-["T Exit: size([], 0)", ""]) :-
    trace(user:size, [-all, +exit]), tracing(size/2, Ports), traced(size([], _), Lines).
test(off, Lines == [""]) :- trace(size/2), notraceall, traced(size([], _), Lines).
test(unknown, error(existence_error(procedure, absent/1))) :- trace(absent/1).

:- end_tests(trace_points).
