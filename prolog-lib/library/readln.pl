/*  Reading a line as a list of words.
*/

:- module(readln, [readln/1]).

:- use_module(library(dcg/basics), [blanks//0, digit//1, digits//1]).

%! readln(-Words)
%  Words are the words, unsigned numbers and other visible characters of the current input's next line.
readln(Words) :-
    current_input(In),
    read_line_to_codes(In, Line),
    (   Line == end_of_file -> Found = [] ; once(phrase(words(Found), Line)) ),
    Words = Found.

words(Words) --> blanks, ( word(Word) -> { Words = [Word|More] }, words(More) ; { Words = [] } ).

word(Number) -->
    digit(First), digits(Whole),
    (   ".", digit(Digit) -> digits(Rest), { Fraction = [0'., Digit|Rest] } ; { Fraction = [] } ),
    { append([First|Whole], Fraction, Codes), number_codes(Number, Codes) }.
word(Atom) -->
    [First],
    (   { code_type(First, csym) } -> letters(Rest) ; { Rest = [] } ),
    { atom_codes(Atom, [First|Rest]) }.

letters(Codes) -->
    (   [Code], { code_type(Code, csym) } -> { Codes = [Code|More] }, letters(More) ; { Codes = [] } ).
