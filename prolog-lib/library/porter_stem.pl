/*  Text as tokens, and English words as their stems, by Martin Porter's algorithm of 1980.
*/

:- module(porter_stem, [atom_to_stem_list/2, porter_stem/2, tokenize_atom/2, unaccent_atom/2]).

:- use_module(library(dcg/basics), [blanks//0, digit//1, digits//1]).

%! tokenize_atom(+Text, -Tokens)
%  Tokens are the words, numbers and other visible characters of Text.
tokenize_atom(Text, Tokens) :- tokens_of(Text, Found), pairs_values(Found, Tokens).

tokens_of(Text, Tokens) :- atom_codes(Text, Codes), once(phrase(tokens(Tokens), Codes)).

tokens(Tokens) --> blanks, ( token(Token) -> { Tokens = [Token|More] }, tokens(More) ; { Tokens = [] } ).

token(number-Number) -->
    ( "-" -> { Sign = `-` } ; { Sign = [] } ),
    digit(First), digits(Whole),
    ( ".", digit(Tenth) -> digits(Rest), { Fraction = [0'., Tenth|Rest] } ; { Fraction = [] } ),
    ( exponent(Exponent) -> [] ; { Exponent = [] } ),
    { ( Fraction == [], Exponent \== [] -> Point = `.0` ; Point = Fraction ),
      append([Sign, [First|Whole], Point, Exponent], Codes),
      number_codes(Number, Codes)
    }.
token(word-Word) --> letter(First), letters(Rest), { atom_codes(Word, [First|Rest]) }.
token(mark-Mark) --> [Code], { char_code(Mark, Code) }.

exponent([0'e, Sign, First|Rest]) -->
    ( "e" ; "E" ),
    ( "-" -> { Sign = 0'- } ; ( "+" ; [] ), { Sign = 0'+ } ),
    digit(First), digits(Rest).

letter(Code) --> [Code], { Code \== 0'_, code_type(Code, alnum) }.

letters(Codes) --> ( letter(Code) -> { Codes = [Code|More] }, letters(More) ; { Codes = [] } ).

%! atom_to_stem_list(+Text, -Stems)
%  Stems has the stem of each word of Text, and its numbers.
atom_to_stem_list(Text, Stems) :- tokens_of(Text, Tokens), convlist(stem_of, Tokens, Stems).

stem_of(number-Number, Number).
stem_of(word-Word, Stem) :- porter_stem(Word, Stem).

%! unaccent_atom(+Text, -Plain)
%  Plain is Text with the letters of ISO Latin-1 spelled without their accents.
unaccent_atom(Text, Plain) :-
    atom_chars(Text, Characters),
    maplist(unaccented, Characters, Parts),
    atomic_list_concat(Parts, Plain).

unaccented(Character, Plain) :-
    (   Character @> z, accents(Plain, Accented), sub_atom(Accented, _, 1, _, Character) -> true
    ;   Character @> z, accents(Small, Accented), upcase_atom(Accented, Capitals), Small \== ss,
        sub_atom(Capitals, _, 1, _, Character)
    ->  upcase_atom(Small, Plain)
    ;   Plain = Character
    ).

accents(a, àáâãäå).
accents(ae, æ).
accents(c, ç).
accents(e, èéêë).
accents(i, ìíîï).
accents(n, ñ).
accents(o, òóôõö).
accents(ss, ß).
accents(u, ùúûü).
accents(y, ýÿ).

%! porter_stem(+Word, -Stem)
%  Stem is that of Word, in lower case and without accents.
porter_stem(Word, Stem) :-
    downcase_atom(Word, Small),
    unaccent_atom(Small, Plain),
    (   atom_length(Plain, Length), Length =< 2 -> Stem = Plain
    ;   foldl(step, [plural, participle, y, double, derived, suffix, e, l], Plain, Stem)
    ).

%  Of a step's rules only the first whose ending fits is tried.
step(Step, Word, Result) :-
    (   rule(Step, Ending, Condition, Replacement), atom_concat(Stem, Ending, Word)
    ->  (   holds(Condition, Stem)
        ->  ( Replacement == repair -> repaired(Stem, Result) ; atom_concat(Stem, Replacement, Result) )
        ;   Result = Word
        )
    ;   Result = Word
    ).

rule(plural, Ending, true, New) :- member(Ending-New, [sses-ss, ies-i, ss-ss, s-'']).
rule(participle, eed, over(0), ee).
rule(participle, ed, vowel, repair).
rule(participle, ing, vowel, repair).
rule(y, y, vowel, i).
rule(double, Ending, over(0), New) :-
    member(Ending-New, [ ational-ate, tional-tion, enci-ence, anci-ance, izer-ize, bli-ble, alli-al,
                         entli-ent, eli-e, ousli-ous, ization-ize, ation-ate, ator-ate, alism-al,
                         iveness-ive, fulness-ful, ousness-ous, aliti-al, iviti-ive, biliti-ble, logi-log ]).
rule(derived, Ending, over(0), New) :-
    member(Ending-New, [icate-ic, ative-'', alize-al, iciti-ic, ical-ic, ful-'', ness-'']).
rule(suffix, ion, ion, '').
rule(suffix, Ending, over(1), '') :-
    member(Ending, [al, ance, ence, er, ic, able, ible, ant, ement, ment, ent, ou, ism, ate, iti, ous, ive, ize]).
rule(e, e, e, '').
rule(l, ll, l, l).

holds(true, _).
holds(over(Least), Stem) :- measure(Stem, Measure), Measure > Least.
holds(vowel, Stem) :- sounds(Stem, Sounds), memberchk(v, Sounds).
holds(ion, Stem) :- sub_atom(Stem, _, 1, 0, Last), memberchk(Last, [s, t]), holds(over(1), Stem).
holds(e, Stem) :- measure(Stem, Measure), ( Measure > 1 -> true ; Measure =:= 1, \+ is_short(Stem) ).
holds(l, Stem) :- atom_concat(Stem, l, Word), holds(over(1), Word).

repaired(Stem, Word) :-
    (   sub_atom(Stem, _, 2, 0, End), memberchk(End, [at, bl, iz]) -> atom_concat(Stem, e, Word)
    ;   sub_atom(Stem, _, 1, 0, Last), sub_atom(Stem, _, 1, 1, Last), sounds(Stem, [c|_])
    ->  ( memberchk(Last, [l, s, z]) -> Word = Stem ; sub_atom(Stem, 0, _, 1, Word) )
    ;   measure(Stem, 1), is_short(Stem) -> atom_concat(Stem, e, Word)
    ;   Word = Stem
    ).

is_short(Stem) :- sounds(Stem, [c, v, c|_]), sub_atom(Stem, _, 1, 0, Last), \+ memberchk(Last, [w, x, y]).

%  How often a consonant follows a vowel.
measure(Stem, Measure) :- sounds(Stem, Sounds), aggregate_all(count, nextto(c, v, Sounds), Measure).

%  Whether each letter is a consonant or a vowel, from the last to the first.
sounds(Stem, Sounds) :- atom_chars(Stem, Letters), foldl(sound, Letters, [], Sounds).

sound(Letter, Earlier, [Sound|Earlier]) :-
    ( ( memberchk(Letter, [a, e, i, o, u]) ; Letter == y, Earlier = [c|_] ) -> Sound = v ; Sound = c ).
