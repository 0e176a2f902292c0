% Whatever writes a file reports a full disk.

:- begin_tests(full_disk, [condition(access_file('/dev/full', exist))]).

writer(csv_write_file('/dev/full', [row(a)])).
writer(( new_engine(X, member(X, [1]), Engine), save_engine(Engine, '/dev/full') )).
writer(( tell('/dev/full'), write(a), told )).
writer(( open('/dev/full', write, Out, [type(binary)]), fast_write(Out, a), close(Out) )).
writer(( open('/dev/full', write, Out), write(Out, a), flush_output(Out) )).
writer(setup_call_cleanup(open('/dev/full', append, Out), portray_clause(Out, a), close(Out))).
writer(setup_call_cleanup(open('/dev/full', write, Out), forall(between(1, inf, N), print(Out, N)), close(Out))).
writer(copy_file('full_disk.pl', '/dev/full')).
writer(with_output_to(string(_), profile(true, [flame_graph('/dev/full')]))).
writer(( open(pipe('exec true'), write, Out), call_cleanup(tab(Out, 1000000), close(Out, [force(true)])) )).

test(reported, [forall(writer(Goal)), true(( Formal = io_error(write, _) ; Formal == resource_error(disk_space) ))]) :-
    catch(( Goal, Formal = none ), error(Formal, _), true).

:- end_tests(full_disk).
