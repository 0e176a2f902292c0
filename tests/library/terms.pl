% The small libraries on terms and goals: occurs, terms, varnumbers, prolog_code, gensym, debug.

:- begin_tests(term_libraries).

test(sub_term, all(S == [f(a,g(b)),a,g(b),b])) :- sub_term(S, f(a,g(b))).
test(occurrences, M-N == 3-1) :-
    T = f(X,a,_), occurrences_of_term(a, T, M), occurrences_of_var(X, T, N).
test(contains) :-
    contains_var(X, f(X)), free_of_var(X, f(_)), contains_term(g(_), f(g(1))),
    free_of_term(b, f(a)).
test(shared_variables, Vs == [Y]) :- Sub = g(_,Y), sub_term_shared_variables(Sub, f(Sub,Y), Vs).
test(mapargs, T == f(2,3)) :- mapargs(succ, f(1,2), T).
test(mapsubterms, T == f(b,X,[b])) :- mapsubterms([a,b]>>true, f(a,X,[a]), T).
test(mapsubterms_var, T == f(v,a)) :- mapsubterms_var([X,v]>>var(X), f(_,a), T).
test(foldsubterms, S == 6) :- foldsubterms([X,A,B]>>(integer(X), B is A + X), f(1,[2,g(3)]), 0, S).
test(same_functor, T =@= f(_,_)) :- same_functor(T, f(a,b)).
test(subsumes, X == a) :- subsumes(f(X), f(a)), \+ subsumes(f(a), f(_)).
test(subsumer, G =@= f(X,X,c)) :- term_subsumer(f(a,a,c), f(b,b,c), G).
test(factorized, S-B =@= f(X,h(X))-[X=g(a)]) :- term_factorized(f(g(a),h(g(a))), S, B).
test(factorized_in_order, S-B =@= f(Y,h(Y,X),X)-[X=g(1),Y=k(Z),Z=z(W)]) :-
    term_factorized(f(k(z(W)),h(k(z(W)),g(1)),g(1),z(W)), f(A1,A2,A3,_), B), S = f(A1,A2,A3).
test(factorized_unrolled_cycle, S-B =@= g(X,X)-[X=f(X)]) :- T = f(T), U = f(f(U)), term_factorized(g(T,U), S, B).
test(factorized_cycle, S-B =@= X-[X=f(X)]) :- T = f(T), term_factorized(T, S, B).
test(varnumbers, Copy-Max =@= f(X,_,X)-1) :-
    T = f(A,_,A), numbervars(T, 0, _), varnumbers(T, Copy), max_var_number(T, 0, Max).
test(named, T-B =@= f(X)-['X'=X]) :- varnumbers_names(f('$VAR'('X')), T, B).
test(comma_list, L-C == [a,b,c]-(a,b,c)) :- comma_list(((a,b),c), L), comma_list(C, L).
test(semicolon_list, L == [a,(b,c)]) :- semicolon_list((a;b,c), L).
test(joining, C-D == a-(a;b)) :- mkconj(true, a, C), mkdisj(a, b, D).
test(pi_head, I-H =@= (m:f/1)-g(_,_)) :- pi_head(I, m:f(a)), pi_head(g//0, H).
test(extend_goal, G-H =@= (m:f(a,b))-(m:f(_,_))) :-
    extend_goal(m:f(a), [b], G), most_general_goal(G, H).
test(gensym, [A,B,C] == [node1,node2,node1]) :-
    gensym(node, A), gensym(node, B), reset_gensym, gensym(node, C).
test(plain_when_not_a_terminal, S == "a") :-
    with_output_to(string(S), ansi_format([bold,fg(red)], "~w", [a])).
test(debug_topics, S == "% on 1\n") :-
    with_output_to(string(S),
                   ( current_output(Out), debug(topic(_) > Out), debug(topic(a), "on ~w", [1]),
                     debugging(topic(b)), nodebug(topic(_)), debug(topic(a), "off", []) )).
test(assertion_binds_nothing) :- assertion(X = 1), var(X).

:- end_tests(term_libraries).
