% An unknown procedure in a last call names its caller, and no clause that cannot have made the call.

:- dynamic said/1.

direct :- missing(1).
decoy :- missing(2).
top :- middle(b), done.
middle(a) :- decoy.
middle(b) :- ( fail -> true ; inner ).
inner :- done, missing(3).
either(X) :- ( X == a -> direct ; inner ).
built :- Goal =.. [direct], Goal.
waiting :- missing(4), done.
lambda :- maplist([X]>>missing(X), [1]).
done.

user:message_hook(goal_raised(_, _), error, Lines) :-
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    assertz(said(Text)).

%  The lines after the first, with no folders.
callers(Goal, Callers) :-
    catch(user:Goal, Ball, '$report_exception'(error, goal_raised(user:Goal, Ball), Ball)),
    retract(said(Text)),
    split_string(Text, "\n", " ", [_|Lines]),
    convlist(without_file, Lines, Callers).

without_file(Line, Short) :-
    sub_string(Line, Length, _, _, " at "),
    sub_atom(Line, 0, Length, _, Start),
    split_string(Line, ":", "", Parts),
    last(Parts, Number),
    atomic_list_concat([Start, Number], :, Short).

case(direct, ['in direct/0:5']).
case(top, ['in inner/0:10', 'in top/0:7']).
case(either(a), ['in direct/0:5', 'or in inner/0:10']).
case(missing(0), []).
case(waiting, ['in waiting/0:13']).
case(lambda, ['in a lambda:14']).
case(built, [ 'perhaps in direct/0:5', 'or in decoy/0:6', 'or in inner/0:10', 'or in lambda/0:14' ]).

:- begin_tests(last_calls).

test(callers, [forall(case(Goal, Wanted)), Goal-Found == Goal-Wanted]) :- once(callers(Goal, Found)).

:- end_tests(last_calls).
