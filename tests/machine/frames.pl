% What a program can learn of its frames, choice points and atoms.

:- include('../support/outcome.inc').

after(Goal, Answer) :- call(Goal), deterministic(Answer).
first_of_two(Answer) :- deterministic(Answer).
first_of_two(second).
after_cut(Answer) :- member(_, [a, b]), !, member(_, [a, b]), deterministic(Answer).
after_cut(second).

:- dynamic stored/1.
stored(1).
stored(2).

automata:deterministic(mine).
automata:check(X) :- automata:deterministic(X), atom(X).

own(Key, Value) :- prolog_current_frame(Frame), prolog_frame_attribute(Frame, Key, Value).
caller(Indicator) :-
    prolog_current_frame(Frame),
    prolog_frame_attribute(Frame, parent, Parent),
    prolog_frame_attribute(Parent, predicate_indicator, Indicator).
outer(Goal) :- call(Goal), done.
inside(Goal) :- prolog_current_frame(Frame), prolog_frame_attribute(Frame, parent_goal, Goal).
done.

newest_choice(Type, Indicator) :-
    prolog_current_choice(Choice),
    prolog_choice_attribute(Choice, type, Type),
    prolog_choice_attribute(Choice, frame, Frame),
    prolog_frame_attribute(Frame, predicate_indicator, Indicator),
    !.
newest_choice(none, none).

case(after(true, A), A-[true]).
case(after(member(_, [a, b]), A), A-[false, true]).
case(after(stored(_), A), A-[false, true]).
case(( member(_, [a, b]), after(true, A) ), A-[true, true]).
case(after(catch(member(_, [a, b]), _, true), A), A-[false, true]).
case(first_of_two(A), A-[true, second]).
case(after_cut(A), A-[false, true]).
case(( member(_, [a, b]), deterministic(A) ), A-[false, true]).
case(automata:check(X), X-[mine]).
case(own(predicate_indicator, I), I-[own/2]).
case(own(goal, G), G-[own(_, _)]).
case(( own(clause, R), clause(own(_, _), _, R) ), true).
case(( own(level, Low), outer(own(level, High)), High > Low ), true).
case(own(colour, _), error(domain_error(frame_attribute, colour))).
case(outer(caller(I)), I-[outer/1]).
case(outer(inside(outer(_))), true).
case(inside(outer(_)), fail).
case(prolog_frame_attribute(0, level, _), error(existence_error(frame, 0))).
case(newest_choice(T, I), (T-I)-[clause-newest_choice/2]).
case(( prolog_current_choice(A), catch(( prolog_current_choice(B), prolog_choice_attribute(B, parent, A),
                                         prolog_choice_attribute(B, type, T) ), _, fail) ),
     T-[catch]).
case(prolog_choice_attribute(3, type, _), error(existence_error(choice, 3))).
case(( current_atom(A), atom_concat(newest_, choice, A) ), A-[newest_choice]).
case(current_atom("text"), fail).

:- begin_tests(frames).

test(cases, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

:- end_tests(frames).
