% A cut whose choice point the program has removed itself must not damage the one that took its place.
% prints: 0-cleaned
% prints: 1-cleaned
% prints: 2-cleaned
% prints: 3-cleaned
% prints: 4-cleaned

main :-
    forall(between(0, 4, Kept),
           ( nb_setval(state, pending),
             forall(soft(Kept, a, b, c, d), true),
             nb_getval(state, State),
             writeln(Kept-State) )).

%   The else branches keep different numbers of variables, so one choice point has a handler's size.
soft(0, _, _, _, _) :- prolog_current_choice(Level), ( replace(Level) *-> true ; use(x) ).
soft(1, A, _, _, _) :- prolog_current_choice(Level), ( replace(Level) *-> true ; use(A) ).
soft(2, A, B, _, _) :- prolog_current_choice(Level), ( replace(Level) *-> true ; use(A-B) ).
soft(3, A, B, C, _) :- prolog_current_choice(Level), ( replace(Level) *-> true ; use(A-B-C) ).
soft(4, A, B, C, D) :- prolog_current_choice(Level), ( replace(Level) *-> true ; use(A-B-C-D) ).

replace(Level) :- prolog_cut_to(Level), call_cleanup(( true ; fail ), nb_setval(state, cleaned)).

use(_).
