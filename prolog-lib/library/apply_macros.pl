/*  Programs import this library to have maplist/N and its kin unfolded while they load. That only
    affects speed, so binwam accepts the import and runs the calls as they are written.
*/

:- module(apply_macros, [expand_phrase/2, expand_phrase/4]).

%! expand_phrase(+Phrase, -Goal)
%! expand_phrase(+Phrase, ?Position0, -Goal, ?Position)
%  Goal does what Phrase, a call of phrase/2,3 or call_dcg/3, does. Fails unless the grammar body is
%  a non-terminal, or control constructs without a cut.
expand_phrase(Phrase, Goal) :-
    nonvar(Phrase),
    memberchk(Phrase-Rest, [phrase(Body, List)-[], phrase(Body, List, End)-End, call_dcg(Body, List, End)-End]),
    callable(Body),
    \+ ( sub_term(Part, Body), Part == ! ),
    dcg_translate_rule((body --> Body), (body(Start, Stop) :- Translated)),
    (   var(Start), var(Stop), Start \== Stop -> Start-Stop-Goal = List-Rest-Translated
    ;   Goal = (List = Start, Translated, Rest = Stop)
    ).

expand_phrase(Phrase, _, Goal, _) :- expand_phrase(Phrase, Goal).
