% What happens around running machine code.
% options: --native=always

:- use_module(support/back_end).

:- begin_tests(tiers).

load_text(Text) :-
    nb_getval(source, File),
    setup_call_cleanup(open(File, write, Out), format(Out, "~s~n", [Text]), close(Out)),
    consult(user:File).

with_source(Goal) :- tmp_file(tiers, File), nb_setval(source, File), call_cleanup(Goal, delete_file(File)).

user:reload_at(3) :- !, load_text(`countdown(N, new(N)).`).
user:reload_at(_).

test(a_running_predicate_calls_its_new_definition, Result == new(2)) :-
    with_source(( load_text(`countdown(0, old) :- !. countdown(N, R) :- reload_at(N), M is N - 1, countdown(M, R).`),
                  user:countdown(500, Result) )).

uses_step(X) :- user:step(X).

test(callers_follow_each_reload_while_old_code_is_freed) :-
    with_source(forall(between(1, 30, N),
                       ( format(codes(Text), "step(~d).", [N]), load_text(Text), symgc, uses_step(N) ))).

count(0) :- !.
count(N) :- M is N - 1, count(M).

test(inferences_are_counted_across_collections, Extra == 100000) :-
    count(1), maplist(inferences_of, [count(0), count(0), count(100000)], [_, Few, Many]), Extra is Many - Few.

inferences_of(Goal, Count) :- statistics(inferences, Before), Goal, statistics(inferences, After), Count is After - Before.

forever :- forever.

test(a_signal_stops_a_loop_that_allocates_nothing, Status == exception(enough)) :-
    thread_create(forever, Thread), sleep(0.01), thread_signal(Thread, throw(enough)), thread_join(Thread, Status).

% Keeping the machine code of every version would take about 50 MB.
test(the_code_of_replaced_predicates_is_reused, condition(exists_file('/proc/self/status'))) :-
    numlist(1, 60, Keys),
    with_output_to(codes(Text), forall(member(Key, Keys), format("step(f(~d, X, Y), g(Y, X)) :- X < Y.~n", [Key]))),
    code_kilobytes(Before),
    with_source(forall(between(1, 100, _), (load_text(Text), user:step(f(7, 1, 2), _), symgc))),
    code_kilobytes(After),
    assertion(After - Before < 10000).

code_kilobytes(Kilobytes) :-
    read_file_to_string('/proc/self/status', Status, []),
    sub_string(Status, Start, _, _, "RssShmem:"),
    sub_string(Status, Start, 30, _, Line),
    split_string(Line, " \t", " \t", [_|Words]),
    once((member(Word, Words), number_string(Kilobytes, Word))).

no_mapping_is_writable_and_executable :-
    setup_call_cleanup(open('/proc/self/maps', read, In), read_string(In, _, Maps), close(In)),
    \+ sub_string(Maps, _, _, _, " rwx").

test(code_is_never_writable, condition(exists_file('/proc/self/maps'))) :- count(5), no_mapping_is_writable_and_executable.

test(machine_code_has_run, [condition(has_back_end), true(Units > 0)]) :- statistics(native_units, Units).

:- end_tests(tiers).
