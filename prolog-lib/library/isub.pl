% How alike two texts are, by the measure of Stoilos, Stamou and Kollias (2005).

:- module(isub, [isub/4]).

%! isub(+Text1, +Text2, -Similarity, +Options)
%  Similarity is from -1.0 to 1.0, or with zero_to_one(true) from 0.0. normalize(true) ignores case,
%  spaces, `.` and `_`. Common parts count if they are longer than substring_threshold(N), or 2.
isub(Text1, Text2, Similarity, Options) :-
    option(normalize(Normalize), Options, false),
    option(substring_threshold(Threshold), Options, 2),
    maplist(prepared(Normalize), [Text1, Text2], [First, Second]),
    (   First-Second == ""-"" -> Score = 1.0
    ;   ( First == "" ; Second == "" ) -> Score = -1.0
    ;   score(First, Second, Threshold, Score)
    ),
    ( option(zero_to_one(true), Options) -> Similarity is (Score + 1) / 2 ; Similarity = Score ).

prepared(Normalize, Text, String) :-
    text_to_string(Text, Given),
    (   Normalize == true
    ->  string_lower(Given, Lower), split_string(Lower, " ._", "", Parts), atomics_to_string(Parts, String)
    ;   String = Given
    ).

score(First, Second, Threshold, Score) :-
    string_length(First, Length1),
    string_length(Second, Length2),
    common(First, Second, Threshold, 0, Common),
    Shared is 2.0 * Common / (Length1 + Length2),
    Left1 is float(Length1 - Common) / Length1,
    Left2 is float(Length2 - Common) / Length2,
    Product is Left1 * Left2,
    Different is Product / (0.6 + 0.4 * (Left1 + Left2 - Product)),
    once(( member(Prefix, [4, 3, 2, 1, 0]), sub_string(First, 0, Prefix, _, Start), sub_string(Second, 0, _, _, Start) )),
    Score is Shared - Different + Prefix * 0.1 * (1 - Shared).

%  The longest common part is taken out of both, again and again.
common(First, Second, Threshold, Sum0, Sum) :-
    (   longest(First, Second, Threshold, Part)
    ->  maplist(without(Part), [First, Second], [Rest1, Rest2]),
        string_length(Part, Length),
        Sum1 is Sum0 + Length,
        common(Rest1, Rest2, Threshold, Sum1, Sum)
    ;   Sum = Sum0
    ).

longest(First, Second, Shorter, Longest) :-
    Length is Shorter + 1,
    sub_string(First, _, Length, _, Part),
    sub_string(Second, _, _, _, Part),
    !,
    ( longest(First, Second, Length, Longer) -> Longest = Longer ; Longest = Part ).

without(Part, Text, Rest) :-
    once(sub_string(Text, Before, _, After, Part)),
    sub_string(Text, 0, Before, _, Start),
    sub_string(Text, _, After, 0, End),
    string_concat(Start, End, Rest).
