% The operations on remote hubs. Those in the unit `alike` run on local hubs too.

fresh(Options, Hub) :- gensym(hub, Name), open_hub(Name, Options, Hub).

% Two handles, as two processes would have.
pair(Options, OtherOptions, Hub, Other) :-
    gensym(hub, Name),
    open_hub(Name, Options, Hub),
    open_hub(Name, OtherOptions, Other).

either(local, Options, Hub) :- hub(Hub, Options).
either(remote, Options, Hub) :- fresh(Options, Hub).

kind(local).
kind(remote).

rest(Hub, Terms) :- findall(Term, element_of(Hub, Term), Terms).

:- begin_tests(alike).

test(in_order, [forall(kind(Kind)), Terms == [1, 2, 3]]) :-
    either(Kind, [capacity(3)], Hub),
    is_hub(Hub),
    is_interactor(Hub),
    tell_numbers(Hub, 1, 3),
    stop(Hub),
    rest(Hub, Terms).
test(any_term, [forall(kind(Kind)), Copy =@= Term]) :-
    either(Kind, [], Hub),
    Term = f(X, X, _, "text", 1.5, 1r3, 100000000000000000000, [a|Term]),
    tell_interactor(Hub, Term),
    get(Hub, Copy).
test(one_slot, forall(kind(Kind))) :-
    either(Kind, [], Hub),
    forall(between(1, 30, N),
           ( \+ ask_interactor(Hub, _, [timeout(0)]),
             tell_interactor(Hub, N, [timeout(0)]),
             \+ tell_interactor(Hub, more, [timeout(0)]),
             ask_interactor(Hub, N, [timeout(0)])
           )).
test(timeouts_wait, [forall(kind(Kind)), true(End - Start >= 0.2)]) :-
    either(Kind, [], Hub),
    get_time(Start),
    \+ ask_interactor(Hub, _, [timeout(0.1)]),
    tell_interactor(Hub, a),
    \+ tell_interactor(Hub, b, [timeout(0.1)]),
    get_time(End).
test(mismatch_takes_the_term, forall(kind(Kind))) :-
    either(Kind, [], Hub),
    tell_interactor(Hub, a),
    \+ get(Hub, b),
    \+ ask_interactor(Hub, _, [timeout(0)]).
test(stopped, forall(kind(Kind))) :-
    either(Kind, [capacity(2)], Hub),
    tell_interactor(Hub, a),
    stop(Hub),
    stop(Hub),
    \+ tell_interactor(Hub, b),
    get(Hub, a),
    ask_interactor(Hub, no, [timeout(0)]),
    get(Hub, no).
test(logic_thread, [forall(kind(Kind)), Got == [the(1), the(2), oops, no]]) :-
    either(Kind, [], Hub),
    new_logic_thread(Hub, X, (between(1, 2, X) ; throw(oops))),
    findall(Term, (between(1, 4, _), catch(get(Hub, Term), Term, true)), Got),
    join_hub(Hub).
test(stop_ends_threads, forall(kind(Kind))) :-
    either(Kind, [], Hub),
    new_logic_thread(Hub, X, between(1, inf, X)),
    get(Hub, the(1)),
    stop(Hub),
    join_hub(Hub).
test(another_space, [forall(kind(Kind)), Terms == [1, 2]]) :-
    either(Kind, [], Hub),
    new_logic_thread(Hub, X, between(1, 2, X), 1, no),
    rest(Hub, Terms).
test(ask_any, [forall(kind(Kind)), Chosen-Term == Hub-a]) :-
    either(Kind, [], Hub),
    hub(Local),
    \+ ask_any([Local, Hub], _, _, [timeout(0.02)]),
    bg((sleep(0.05), tell_interactor(Hub, a))),
    ask_any([Local, Hub], Chosen, Term).
test(signal_ends_an_ask, [forall(kind(Kind)), Terms == [1, 2, 3]]) :-
    either(Kind, [capacity(3)], Hub),
    catch(call_with_time_limit(0.05, get(Hub, _)), time_limit_exceeded, true),
    tell_numbers(Hub, 1, 3),
    findall(Term, (between(1, 3, _), ask_interactor(Hub, Term, [timeout(0)])), Terms).
test(signal_ends_a_tell, [forall(kind(Kind)), throws(time_limit_exceeded)]) :-
    either(Kind, [], Hub),
    tell_interactor(Hub, a),
    call_with_time_limit(0.05, tell_interactor(Hub, b)).

:- end_tests(alike).

:- begin_tests(shared).

test(stop_wakes_an_asker, Got == the(no)) :-
    pair([], [], Hub, Other),
    hub(Results),
    new_logic_thread(Results, X, get(Other, X)),
    sleep(0.05),
    stop(Hub),
    get(Results, Got).
test(stop_wakes_a_teller, Got == no) :-
    pair([], [], Hub, Other),
    tell_interactor(Hub, a),
    bg(tell_interactor(Other, b), Results),
    sleep(0.05),
    stop(Hub),
    get(Results, Got).
test(abandoned_ask_gives_back, Term == a) :-
    pair([lease(3600)], [], Hub, Other),
    catch(call_with_time_limit(0.05, get(Hub, _)), time_limit_exceeded, true),
    tell_interactor(Other, a),
    get(Other, Term).
test(prefetched_terms_go_back, Terms == [2, 3]) :-
    pair([capacity(3), prefetch(3), lease(3600)], [], Hub, Other),
    tell_numbers(Hub, 1, 3),
    get(Hub, 1),
    stop(Hub),
    rest(Other, Terms).
test(delete, Errors == [existence_error(remote_hub, gone), existence_error(remote_hub, gone)]) :-
    open_hub(gone, [], Hub),
    open_hub(gone, [], Other),
    tell_interactor(Hub, a),
    delete_hub(Hub),
    findall(E, (member(G, [get(Other, _), tell_interactor(Other, b)]), catch(G, error(E, _), true)), Errors),
    open_hub(gone, [capacity(2)], New),
    \+ ask_interactor(New, _, [timeout(0)]).
test(conflict, [ forall(member(Option, [capacity(2), format(json), lease(5)])),
                 error(permission_error(open, remote_hub, _))
               ]) :-
    pair([], [Option], _, _).
test(opened_at_once, Lists == [[a], [a], [a], [a]]) :-
    length(Tasks, 4),
    maplist(=((a :- open_hub(contested, [], _))), Tasks),
    multi_findall(Tasks, Lists).

:- end_tests(shared).

:- begin_tests(code).

test(engine, Answer == the(2)) :-
    pair([engines(true)], [], Hub, Wary),
    new_engine(X, between(1, 3, X), Engine),
    get(Engine, the(1)),
    catch((tell_interactor(Wary, Engine), fail), error(permission_error(send, remote_code, engine), _), true),
    tell_interactor(Hub, search(Engine)),
    catch((get(Wary, _), fail), error(permission_error(accept, remote_code, engine), _), true),
    get(Hub, search(Copy)),
    get(Copy, Answer).
test(attributes, error(permission_error(accept, remote_code, attributed_variable))) :-
    pair([engines(true)], [], Hub, Wary),
    freeze(X, halt(3)),
    tell_interactor(Hub, f(X)),
    get(Wary, f(1)).
test(handle, error(permission_error(save, handle, _))) :- fresh([], Hub), tell_interactor(Hub, Hub).

:- end_tests(code).

:- begin_tests(errors).

test(options, [ forall(member(Option-Formal,
                              [ capacity(0)-type_error(positive_integer, 0),
                                format(xml)-domain_error(hub_format, xml),
                                lease(0.5)-domain_error(lease, 0.5),
                                broker_timeout(-1)-domain_error(broker_timeout, -1),
                                password(f(secret))-type_error(text, '<hidden>'),
                                tls_cert(file)-existence_error(option, tls_key)
                              ])),
                error(Formal)
              ]) :-
    fresh([Option], _).
test(name, [forall(member(Name, ['', 'a.b', 'a b', *, >])), error(domain_error(remote_name, Name))]) :-
    open_hub(Name, [], _).
test(no_name, error(existence_error(option, name))) :- at_broker([], Options), hub(_, Options).
test(not_a_queue, error(type_error(message_queue, _))) :- fresh([], Hub), thread_send_message(Hub, a).
test(delete_local, error(type_error(remote_hub, _))) :- hub(Hub), delete_hub(Hub).
test(json, [ forall(member(Term-Formal,
                           [ [_]-instantiation_error, [a|b]-type_error(list, [a|b]),
                             1r3-type_error(json_term, 1r3), json([a])-type_error(pair, a)
                           ])),
             error(Formal)
           ]) :-
    fresh([format(json)], Hub),
    tell_interactor(Hub, Term).
test(json_cycle, error(representation_error(acyclic_term))) :-
    fresh([format(json)], Hub),
    Term = f(Term),
    tell_interactor(Hub, Term).
test(json_of_shared_parts, error(resource_error(max_payload))) :-
    fresh([format(json)], Hub),
    length(Levels, 60),
    foldl([_, Part, [Part, Part]]>>true, Levels, 1, Term),
    tell_interactor(Hub, Term).

:- end_tests(errors).
