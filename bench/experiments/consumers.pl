% Prints the table of docs/tabling.md: what the consumers of XSB's ai_tests take to suspend.

:- use_module('../../tools/swi/xsb').

main :- forall(member(Name, [cs_o, cs_r, disj, gabriel, kalah, peep, pg, read]), row(Name)).

row(Name) :-
    atom_concat('/usr/lib/swi-prolog/test/Tests/xsb/ai_tests/', Name, Stem),
    xsb_load(Stem, Module),
    abolish_all_tables,
    garbage_collect,
    totals(Before),
    forall(Module:tp, true),
    totals(After),
    maplist(plus, Before, [Consumers, Saved, Segments], After),
    Share is round(100 * Saved / Segments),
    format("| `~w` | ~D | ~D | ~D | ~d% |~n", [Name, Consumers, Saved, Segments, Share]).

totals([Consumers, Saved, Segments]) :- tabling_statistics(Consumers, Saved, Segments).
