% library(sandbox) and library(prolog_format).

:- use_module(library(sandbox)).

:- dynamic fact/1.

pure(0, []).
pure(N, [Y|Ys]) :- N > 0, M is N - 1, maplist([X, Z]>>(Z is X * N), [1], [Y]), pure(M, Ys).
impure(X) :- pure(1, X), delete_file(x).
impure_lambda(N, Xs) :- maplist([X]>>shell(X, N), Xs).
twice(Goal) :- call(Goal), Goal.
grows(Goal) :- grows((Goal, true)), Goal.
trusted(X) :- getenv(X, _).
wrapped(Goal) :- getenv(a, _), Goal.
other:private(1).
width(Shape, Shape.put(a, 1).width).
area(Shape, Shape.area()).

:- multifile sandbox:safe_primitive/1, sandbox:safe_meta/2, sandbox:safe_global_variable/1.
sandbox:safe_primitive(user:trusted('LANG')).
sandbox:safe_meta(user:wrapped(Goal), [Goal]).
sandbox:safe_global_variable(counter).

verdict(Goal, Verdict) :-
    catch(( safe_goal(user:(true, Goal)), Verdict = safe ), error(Formal, sandbox(_, _)), functor(Formal, Verdict, _)).

:- begin_tests(safe_goal).

test(safe, [forall(member(Goal,
    [ pure(_, _), width(_, _), twice(pure(_, _)), fact(_), assertz(fact(1)), lists:append(_, _, _), setof(X, Y^member(X-Y, _), _),
      phrase(([a], {pure(_, _)}), _), format("~w~@", [_, true]), format(atom(_), "~a", [a]), trusted('LANG'),
      wrapped(true), nb_setval(counter, 1), aggregate_all(count, fact(_), _), forall(fact(Z), Z > 1),
      catch(foldl([A, B, C]>>(C is A + B), _, 0, _), _, true), \+ \+ (true -> fail ; ! *-> true) ])), Verdict == safe]) :-
    verdict(Goal, Verdict).
test(refused, [forall(member(Goal,
    [ impure(_), impure_lambda(_, _), twice(halt), assertz((fact(1) :- halt)), assertz(other:fact(1)), other:assertz(a),
      other:private(_), other:(true, private(_)), format("~@", [halt]), format(user_error, a, []), trusted(_),
      format("~W", [a, [portray_goal(shell)]]), wrapped(halt), nb_setval(other, 1), maplist(shell, _),
      bagof(X, X^shell(X), _), phrase({halt}, _), apply(shell, [a]), freeze(_, halt), maplist([_]>>halt, _),
      assertz(term_expansion(a, b)), set_prolog_flag(unknown, fail), system:shell(a) ])), Verdict == permission_error]) :-
    verdict(Goal, Verdict).
test(unknowable, [forall(member(Goal,
    [ _, twice(_), area(_, _), _:true, call(_, 1), assertz(_), format(_, []), grows(true), phrase(_, _), maplist(lists:_, _),
      >>([G], (setarg(1, G, halt), G), (true, true)) ])), Verdict == instantiation_error]) :-
    verdict(Goal, Verdict).
test(undefined, Verdict == existence_error) :- verdict(twice(absent), Verdict).
test(callers, Culprit-Callers =@= delete_file(x)-[user:impure(_)]) :-
    catch(safe_goal(user:impure(_)), error(_, sandbox(Culprit, Callers)), true).
test(called, X == [2, 1]) :- once(safe_call(pure(2, X))).
test(template, Parts == [text("a"), escape(number(2), no_colon, f), escape(character(0'-), no_colon, t), escape(star, colon, d)]) :-
    format_spec("a~2f~`-t~*:d", Parts).
test(types, Types == [any, number, integer, callable]) :- format_types('~w~n~*c~@', Types).

:- end_tests(safe_goal).
