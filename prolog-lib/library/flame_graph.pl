% Flame graphs as SVG: a box for each predicate, as wide as its time, on top of its caller's.

:- module(flame_graph, [write_flame_graph/2]).
:- set_module(autoload(false)).

%!  write_flame_graph(+Stream, +Chains)
%   Chains has pairs Names-Seconds, where Names is a list of atoms, the outermost first.
write_flame_graph(Stream, Chains) :-
    total(Chains, Total),
    foldl(deeper, Chains, 0, Depth),
    Height is 18 * (Depth + 1),
    format(Stream, '<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="~d" \c
                    font-family="monospace" font-size="12">~n', [Height]),
    format(Stream, '<rect width="100%" height="100%" fill="white"/>~n', []),
    Scale is 1200 / max(Total, 1.0e-9),
    tower(Stream, Scale, Height, all-Chains, 0.0, _),
    format(Stream, '</svg>~n', []).

deeper(Names-_, Depth0, Depth) :-
    length(Names, Length),
    Depth is max(Depth0, Length).

total(Chains, Total) :-
    pairs_values(Chains, Times),
    sum_list(Times, Total).

tower(Stream, Scale, Floor, Name-Chains, Left, Right) :-
    total(Chains, Time),
    Width is Time * Scale,
    Right is Left + Width,
    Top is Floor - 18,
    box(Stream, Name, Time, Left, Top, Width),
    findall(Callee-(Rest-Own), member([Callee|Rest]-Own, Chains), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Callees),
    foldl(tower(Stream, Scale, Top), Callees, Left, _).

%   An inner svg element clips the label to its box.
box(Stream, Name, Time, Left, Top, Width) :-
    atom_codes(Name, Codes),
    sum_list(Codes, Sum),
    Hue is 5 + Sum mod 50,
    maplist(escaped, Codes, Parts),
    atomic_list_concat(Parts, Label),
    format(Stream, '<svg x="~2f" y="~d" width="~2f" height="17"><title>~w: ~3f s</title>\c
                    <rect width="100%" height="100%" fill="hsl(~d,85%,65%)" stroke="white"/>\c
                    <text x="3" y="13">~w</text></svg>~n',
           [Left, Top, Width, Label, Time, Hue, Label]).

escaped(Code, Text) :-
    (   memberchk(Code, `<>&`)
    ->  format(atom(Text), '&#~d;', [Code])
    ;   char_code(Text, Code)
    ).
