% Included by tests that list goals with what each must do:
%
%   true, fail          it has a solution, or none
%   Template-Solutions  findall/3 gives a variant of Solutions
%   error(Formal)       it raises an instance of error(Formal, _)
%   ball(Ball)          it throws a variant of Ball

has_outcome(Goal, Expected) :-
    catch(observe(Expected, Goal, Found), Ball, thrown(Ball, Found)),
    (   agrees(Expected, Found)
    ->  true
    ;   throw(wrong_outcome(Goal, Found))
    ).

observe(Template-_, Goal, Template-Solutions) :- !, findall(Template, Goal, Solutions).
observe(_, Goal, Found) :- ( \+ Goal -> Found = fail ; Found = true ).

thrown(error(Formal, _), error(Formal)) :- !.
thrown(Ball, ball(Ball)).

agrees(error(Expected), error(Found)) :- !, subsumes_term(Expected, Found).
agrees(Expected, Found) :-
    copy_term(Expected, Copy),
    (   Copy = _-Wanted -> Found = _-Given ; Wanted = Copy, Given = Found ),
    subsumes_term(Wanted, Given),
    subsumes_term(Given, Wanted).
