% stress: 20000

spin(End) :- get_time(Now), ( Now < End -> count(2000), spin(End) ; true ).
count(0) :- !.
count(N) :- M is N - 1, count(M).

in_engine :- get_time(Now), End is Now + 0.1, new_engine(_, spin(End), E), get(E, the(_)), count(1).

%  A loaded machine may take no sample at all.
sampled(Options, Name, Report) :-
    between(1, 100, _),
    with_output_to(string(Report), profile(in_engine, Options)),
    sub_string(Report, _, _, _, Name),
    !.

:- begin_tests(profile).

test(follows_into_engines) :-
    sampled([], "count/1", Report),
    once(sub_string(Report, _, _, _, "in_engine/0")),
    \+ sub_string(Report, _, _, _, "plunit").
test(flame_graph) :-
    tmp_file(flame, File),
    sampled([flame_graph(File)], "count/1", _),
    read_file_to_string(File, Picture, []),
    once(sub_string(Picture, _, _, _, "<title>count/1: ")),
    sub_string(Picture, _, _, 0, "</svg>\n").
test(fails, fail) :- with_output_to(string(_), profile(fail)).
test(raises, throws(oops)) :- with_output_to(string(_), profile(throw(oops))).
test(nested, error(permission_error(profile, goal, _))) :-
    with_output_to(string(_), profile(profile(true))).

:- end_tests(profile).
