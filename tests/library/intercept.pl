% library(intercept), library(coinduction) and library(portray_text).

:- use_module(library(coinduction)).
:- use_module(library(portray_text)).

:- coinductive bits/1, (odd/1, even/1).

bits([Bit|Bits]) :- member(Bit, [0, 1]), bits(Bits).
odd([1|Rest]) :- even(Rest).
even([2|Rest]) :- odd(Rest).

printed(Term, Text) :- with_output_to(string(Text), print(Term)).

:- begin_tests(intercept).

test(handler_binds_the_signal, all(X == [1, 2])) :- intercept(send_signal(ask(X)), ask(Y), member(Y, [1, 2])).
test(innermost_that_matches, X-Y == inner-outer) :-
    intercept(intercept(( send_signal(a(X)), send_signal(b(Y)) ), a(inner), true), _, send_reply(Y), Y).
test(ends_with_the_goal, error(unintercepted_signal(a))) :- intercept(true, a, true), send_signal(a).
test(ends_with_an_exception, error(unintercepted_signal(a))) :-
    catch(intercept(throw(out), a, true), out, true), send_signal(a).
test(again_on_backtracking, all(Xs == [[1], [2]])) :- intercept_all(X, ( member(N, [1, 2]), send_signal(N) ), X, Xs).
test(silent) :- send_silent_signal(a).
test(kept_over_backtracking, Xs == Expected) :-
    numlist(1, 300, Ns), findall(f(N), member(N, Ns), Expected),
    nb_intercept_all(f(X), forall(member(N, Ns), send_signal(N)), X, Xs).

send_reply(_, outer).

test(infinite_list, nondet) :- Bits = [0, 1|Bits], bits(Bits).
test(infinite_list_with_a_fault, fail) :- Bits = [0, 2|Bits], bits(Bits).
test(generates, X == Y) :- once(odd(X)), Y = [1, 2|Y].
test(finished_call_is_no_ancestor, X == Y) :- once(odd(_)), once(even(X)), Y = [2, 1|Y].

test(text, Text == "f(`a\\nb\\``,[104,105],[1,2,3])") :- printed(f(`a\nb\``, `hi`, [1, 2, 3]), Text).
test(long_text, Text == "`abcdefghijklmnopqrstuvwxy...56789`") :- printed(`abcdefghijklmnopqrstuvwxyz0123456789`, Text).
test(switched_off, [Text == "[97,98,99]", cleanup(portray_text(true))]) :- portray_text(false), printed(`abc`, Text).
test(unknown_key, error(domain_error(portray_text_option, size))) :- set_portray_text(size, 1).

:- end_tests(intercept).
