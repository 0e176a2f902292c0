% A goal that calls itself through a control construct or a wrapper meets an error or a limit.
% options: --stack-limit=4m --memory-limit=64m
% stress: 5000
% peak MB: 200

wrapper(G, \+ G).
wrapper(G, call(G)).
wrapper(G, call(call, G)).
wrapper(G, once(G)).
wrapper(G, ignore(G)).
wrapper(G, (G, true)).
wrapper(G, (true, G)).
wrapper(G, (fail ; G)).
wrapper(G, (G -> true ; true)).
wrapper(G, (true *-> G)).
wrapper(G, user:G).
wrapper(G, @(G, user)).
wrapper(G, $(G)).
wrapper(G, _^G).
wrapper(G, apply(G, [])).
wrapper(G, catch(G, other, true)).
wrapper(G, catch(throw(x), x, G)).
wrapper(G, findall(x, G, _)).
wrapper(G, findall(x, G, _, _)).
wrapper(G, findnsols(1, x, G, _)).
wrapper(G, forall(G, true)).
wrapper(G, forall(true, G)).
wrapper(G, bagof(x, G, _)).
wrapper(G, setof(x, _^G, _)).
wrapper(_, bagof(x, G, _)) :- G = _^G.
wrapper(G, aggregate_all(count, G, _)).
wrapper(G, aggregate(count, G, _)).
wrapper(G, reset(G, _, _)).
wrapper(G, setup_call_cleanup(true, G, true)).
wrapper(G, call_cleanup(G, true)).
wrapper(G, call_residue_vars(G, _)).
wrapper(G, call_with_depth_limit(G, 100000000, _)).
wrapper(G, call_with_inference_limit(G, 100000000, _)).
wrapper(G, freeze(a, G)).
wrapper(G, limit(1, G)).
wrapper(G, distinct(x, G)).
wrapper(G, with_mutex(cyclic_goals, G)).
wrapper(G, with_output_to(string(_), G)).
wrapper(G, []>>G).
wrapper(G, phrase({G}, [])).
wrapper(G, sig_atomic(G)).

stops(Goal) :-
    catch(call_with_time_limit(0.1, Goal), Ball, true),
    ( Ball == time_limit_exceeded -> true ; subsumes_term(error(_, _), Ball) ).

:- begin_tests(cyclic_goals).

test(stopped, forall(wrapper(Inner, Goal))) :-
    Inner = Goal,
    stops(Goal).

:- end_tests(cyclic_goals).
