% What var_property/2 tells a hook, and what a file declares about itself.
% prints: 'In'-[fresh(false),singleton(false)]
% prints: 'New'-[fresh(true),singleton(false)]
% prints: 'New'-[fresh(true),singleton(false)]
% prints: 'New'-[fresh(true),singleton(false)]
% prints: 'New'-[fresh(false),singleton(false)]
% prints: 'Ball'-[fresh(false),singleton(false)]
% prints: '_Once'-[fresh(true),singleton(true)]
% prints: % What
% stderr: only under the GPL
% stderr: variables.pl (own)

:- multifile license:license/3.
license:license(own, gpl, []).
:- license(own).

resource(self, File) :- source_file(main, File).

goal_expansion(tell(Variable), true) :-
    var_property(Variable, name(Name)),
    var_property(Variable, fresh(Fresh)),
    var_property(Variable, singleton(Singleton)),
    print(Name-[fresh(Fresh), singleton(Singleton)]),
    nl.

probe(In) :-
    tell(In),
    \+ ( tell(New), New = 1 ),
    ( tell(New), New = 2 ; tell(New) ),
    tell(New),
    catch(true, Ball, tell(Ball)),
    tell(_Once).

main :-
    license,
    open_resource(self, Stream),
    read_string(Stream, 6, Start),
    writeln(Start).
