/*  What Ctrl-C does where there is no toplevel, and where it found the program.
*/

:- module('$interruption', ['$end_interrupted'/0, '$interrupted_entries'/1]).

%! '$interrupted_entries'(-Entries)
%  In a signal's goal: as '$pending'/1, after an entry for what the signal interrupted.
'$interrupted_entries'(Entries) :-
    '$pending'(All),
    exclude(subsumes_term(clause(place(_, _, system), _)), All, Pending),
    (   '$interrupted_place'(Place),
        Pending \= [clause(Place, _)|_]
    ->  Entries = [clause(Place, 1)|Pending]
    ;   Entries = Pending
    ).

%! '$end_interrupted'
%  Says where the program was, and ends it with no cleanup, as the signal alone would have.
'$end_interrupted' :-
    '$interrupted_entries'(Entries),
    catch(( nl(user_error), '$report_pending'(information, interrupted, Entries) ), _, true),
    '$halt'(130).
