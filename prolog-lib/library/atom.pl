% Names of several words, in the styles of different languages.

:- module(atom, [identifier_parts/2, join_identifier_parts/3, restyle_identifier/3]).

%! restyle_identifier(+Style, +Name, -Restyled)
%  Restyled has the words of Name in Style: `one_two`, `oneTwo`, 'OneTwo', 'One_Two', or
%  style(IsFirstCapital, AreOthersCapital, Separator).
restyle_identifier(Style, Name, Restyled) :-
    identifier_parts(Name, Words),
    join_identifier_parts(Style, Words, Restyled).

%! identifier_parts(+Name, -Words)
%  Words, in lower case, are what underscores or capitals divide Name into.
identifier_parts(Name, Words) :-
    atom_chars(Name, Characters),
    foldl(divided, Characters, Pieces, '_', _),
    atomic_list_concat(Pieces, Joined),
    downcase_atom(Joined, Small),
    atomic_list_concat(Parts, '_', Small),
    exclude(==(''), Parts, Words).

divided(Character, Piece, Previous, Character) :-
    (   char_type(Character, upper), \+ char_type(Previous, upper) -> atom_concat('_', Character, Piece)
    ;   Piece = Character
    ).

%! join_identifier_parts(+Style, +Words, -Name)
%  Name has the Words in a Style of restyle_identifier/3.
join_identifier_parts(Style, [First|Others], Name) :-
    must_be(ground, Style),
    ( style(Style, OfFirst, OfOthers, Separator) -> true ; domain_error(identifier_style, Style) ),
    cased(OfFirst, First, Start),
    maplist(cased(OfOthers), Others, Rest),
    atomic_list_concat([Start|Rest], Separator, Name).

style(one_two, false, false, '_').
style(oneTwo, false, true, '').
style('OneTwo', true, true, '').
style('One_Two', true, true, '_').
style(style(First, Others, Separator), First, Others, Separator).

cased(IsCapital, Word, Cased) :-
    (   IsCapital == true, sub_atom(Word, 0, 1, After, Initial)
    ->  upcase_atom(Initial, Capital), sub_atom(Word, 1, After, 0, Rest), atom_concat(Capital, Rest, Cased)
    ;   Cased = Word
    ).
