/*  Reading a line as a list of words.
*/

:- module(readln, [readln/1, readln/2, readln/5]).

:- use_module(library(dcg/basics), [blanks//0, digit//1, digits//1]).

%! readln(-Words)
%  Words are the words, unsigned numbers and other visible characters of the current input's next line.
readln(Words) :-
    current_input(In),
    read_line_to_codes(In, Line),
    (   Line == end_of_file -> Found = [] ; once(phrase(words(Found), Line)) ),
    Words = Found.

%! readln(-Words, -Last)
%  As readln/1. Last is the code that ended the line, or `end_of_file`.
readln(Words, Last) :- readln(Words, Last, _, _, uppercase).

%! readln(-Words, -Last, ?Stops, ?WordCharacters, ?Case)
%  As readln/2, up to one of the characters Stops (a newline), which is the last word if it is
%  visible. A word has letters and WordCharacters (digits and `_`), and is put in lower case unless
%  Case is `uppercase`.
readln(Words, Last, Stops, WordCharacters, Case) :-
    codes_or(Stops, `\n`, StopCodes),
    codes_or(WordCharacters, `_0123456789`, Extra),
    codes_up_to(StopCodes, Line, End),
    ( Case == uppercase -> Codes = Line ; string_lower(Line, Lower), string_codes(Lower, Codes) ),
    once(phrase(words(Extra, Found), Codes)),
    Words-Last = Found-End.

codes_or(Text, Default, Codes) :-
    ( var(Text) -> Codes = Default ; text_to_string(Text, String), string_codes(String, Codes) ).

codes_up_to(Stops, Codes, End) :-
    get_code(Code),
    (   Code =:= -1 -> Codes = [], End = end_of_file
    ;   memberchk(Code, Stops) -> Codes = [Code], End = Code
    ;   Codes = [Code|Rest], codes_up_to(Stops, Rest, End)
    ).

words(Extra, Words) -->
    blanks,
    (   [First], { is_letter(Extra, First), \+ code_type(First, digit) }
    ->  letters(Extra, Rest), { atom_codes(Word, [First|Rest]), Words = [Word|More] }, words(Extra, More)
    ;   "_" -> { Words = ['_'|More] }, words(Extra, More)
    ;   word(Word) -> { Words = [Word|More] }, words(Extra, More)
    ;   { Words = [] }
    ).

letters(Extra, Codes) -->
    (   [Code], { is_letter(Extra, Code) } -> { Codes = [Code|More] }, letters(Extra, More)
    ;   { Codes = [] }
    ).

is_letter(Extra, Code) :- ( memberchk(Code, Extra) -> true ; Code \== 0'_, code_type(Code, csymf) ).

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
