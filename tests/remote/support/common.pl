% What the goals of crates/binwam/tests/remote use. BROKER holds the URL of the test's broker.

% A loaded machine may take long to restart a broker.
at_broker(Options, All) :-
    getenv('BROKER', URL),
    append(Options, [url(URL), broker_timeout(60)], All).

% It may also take long to start a worker.
:- dynamic wants_warnings/0.
:- multifile message_hook/3.
message_hook(remote(no_worker(_)), warning, _) :- \+ wants_warnings.

open_hub(Name, Options, Hub) :- at_broker([name(Name)|Options], All), hub(Hub, All).

queue(Options, All) :- append(Options, [queue(jobs), lease(2)], Own), at_broker(Own, All).

call_worker(Goal, Options) :- queue(Options, All), option(queue(Queue), All), remote_call(Queue, Goal, All).

say(Term) :- writeq(Term), nl, flush_output.

% Waits for a line from the test.
pause(Term) :- say(Term), read_line_to_string(user_input, _).

% Goal must raise an error. Prints its formal part and, on a second line, the whole.
show_error(Goal) :-
    catch(Goal, error(Formal, Context), true),
    nonvar(Formal),
    say(Formal),
    message_to_codes(_, error(Formal, Context), Text),
    format('~s ~q~n', [Text, Context]),
    flush_output.

tell_numbers(Hub, From, To) :- forall(between(From, To, N), tell_interactor(Hub, N)).

print_all(Hub) :- forall(element_of(Hub, Term), say(Term)).

squares(Count, Tasks) :- findall((N-S :- square(N, S)), between(1, Count, N), Tasks).

% The waiter holds the only reference to an atom, which every collection may move.
collect_while_waiting :-
    open_hub(h, [], Hub),
    hub(Results),
    new_logic_thread(Results, Own-Got, (atom_concat(fresh_, atom, Own), get(Hub, Got))),
    forall(between(1, 20, N), (atom_concat(garbage_, N, _), symgc, sleep(0.01))),
    atom_concat(fresh_, atom, Atom),
    tell_interactor(Hub, got(Atom, 123456789012345678901234567890)),
    get(Results, the(Result)),
    say(Result).

grow_until_refused :-
    open_hub(h, [], Hub),
    between(3980, inf, Length),
    format(string(Text), '~*c', [Length, 0'x]),
    catch((tell_interactor(Hub, Text), get(Hub, Text), fail), Error, true),
    !,
    Error = error(resource_error(max_payload), _),
    print_message(error, Error),
    tell_interactor(Hub, still_works),
    get(Hub, Term),
    say(Term).

two_thousand_jobs :-
    findall(([N] :- step(N)), between(1, 2000, N), Tasks),
    queue([window(200), tries(10)], Options),
    multi_fold(note_result, Tasks, Arrived, Options),
    msort(Arrived, Sorted),
    numlist(1, 2000, Sorted),
    say(each_once(2000)).

note_result(SoFar, [N], [N|SoFar]) :-
    length([N|SoFar], Count),
    (   memberchk(Count, [700, 1400])
    ->  pause(Count)
    ;   true
    ).
