/*  Names that are nearly the same, and names that fit a pattern in any case.
*/

:- module('$near_names', [dwim_match/2, dwim_match/3, dwim_predicate/2, wildcard_match/3]).

:- meta_predicate dwim_predicate(:, -).

%! dwim_match(+Name1, +Name2)
%  The names are the same, but for one slip.
dwim_match(Name1, Name2) :- dwim_match(Name1, Name2, _).

%! dwim_match(+Name1, +Name2, -Difference)
%  Difference is `equal`, `mismatched_char`, `inserted_char`, `transposed_char`, `separated` or
%  `transposed_word`. Very short names must be equal.
dwim_match(Name1, Name2, Difference) :-
    atomic(Name1),
    atomic(Name2),
    string_chars(Name1, Chars1),
    string_chars(Name2, Chars2),
    (   Chars1 == Chars2
    ->  Difference = equal
    ;   Chars1 = [_, _, _|_],
        Chars2 = [_, _, _|_],
        difference(Chars1, Chars2, Found)
    ->  Difference = Found
    ).

difference(Chars1, Chars2, Difference) :-
    after_common(Chars1, Chars2, Rest1, Rest2),
    slip(Rest1, Rest2, Difference).
difference(Chars1, Chars2, Difference) :-
    words(Chars1, Words1),
    words(Chars2, Words2),
    (   append(Words1, Glued),
        append(Words2, Glued)
    ->  Difference = separated
    ;   after_common(Words1, Words2, [A, B|Rest], [B, A|Rest]),
        Difference = transposed_word
    ).

after_common(Left, Right, Rest1, Rest2) :-
    (   Left = [Same|Left1],
        Right = [Same|Right1]
    ->  after_common(Left1, Right1, Rest1, Rest2)
    ;   Rest1 = Left,
        Rest2 = Right
    ).

slip([_|Rest], [_|Rest], mismatched_char).
slip([_|Rest], Rest, inserted_char).
slip(Rest, [_|Rest], inserted_char).
slip([A, B|Rest], [B, A|Rest], transposed_char).

%  In lower case. A word ends at an underscore, or between a small letter and a capital.
words([], []).
words([Char|Chars], [Word|Words]) :-
    word([Char|Chars], Word, Rest),
    words(Rest, Words).

word([], [], []).
word([Char|Chars], Word, Rest) :-
    (   Char == '_'
    ->  Word = [],
        Rest = Chars
    ;   downcase_atom(Char, Lower),
        Word = [Lower|More],
        (   Chars = [Next|_],
            char_type(Char, lower(_)),
            char_type(Next, upper(_))
        ->  More = [],
            Rest = Chars
        ;   word(Chars, More, Rest)
        )
    ).

%! dwim_predicate(:Term, -Head)
%  Head is Module:Goal for each visible predicate, of any arity, whose name nearly is that of Term.
dwim_predicate(Qualified, Home:Head) :-
    strip_module(Qualified, Module, Term),
    must_be(callable, Term),
    functor(Term, Given, _, _),
    default_module(Module, Home),
    '$mentioned_predicate'(Home, Head, true),
    functor(Head, Name, _),
    \+ sub_atom(Name, 0, _, _, $),
    dwim_match(Given, Name).

%! wildcard_match(+Pattern, +Text, +Options)
%  As wildcard_match/2. With case_sensitive(false), capitals and small letters are the same.
wildcard_match(Pattern, Text, Options) :-
    option(case_sensitive(IsSensitive), Options, true),
    must_be(boolean, IsSensitive),
    (   IsSensitive == true
    ->  wildcard_match(Pattern, Text)
    ;   string_lower(Pattern, LowerPattern),
        string_lower(Text, LowerText),
        wildcard_match(LowerPattern, LowerText)
    ).
