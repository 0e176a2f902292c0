% Indexes 1,200 generated documents in red-black trees, and ranks them for 600 boolean queries.
% prints: 1884 words, 49063 characters of results

:- module(search, [main/0]).

:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(rbtrees)).
:- use_module(library(yall)).

main :-
    numlist(1, 1200, Ids),
    foldl(document, Ids, Documents, 7, Seed),
    rb_empty(Empty),
    foldl(index_document, Documents, Empty, Index),
    length(Queries, 600),
    foldl(query_text, Queries, Seed, _),
    maplist(answer(Index), Queries, Lines),
    maplist(string_length, Lines, Lengths),
    sum_list(Lengths, Characters),
    rb_size(Index, Words),
    format("~d words, ~d characters of results~n", [Words, Characters]).

% Making the texts. Short words are common, as in a natural language.

next(Seed0, Seed, Bound, Value) :-
    Seed is (Seed0 * 1103515245 + 12345) mod 2147483648,
    Value is Seed // 65536 mod Bound.

syllable(Syllable, Seed0, Seed) :-
    next(Seed0, Seed, 12, Position),
    nth0(Position, [ka, lo, mi, ne, su, ra, to, vi, de, po, an, el], Syllable).

word(Word, Seed0, Seed) :-
    next(Seed0, Seed1, 3, Extra),
    Count is Extra + 1,
    length(Syllables, Count),
    foldl(syllable, Syllables, Seed1, Seed),
    atomic_list_concat(Syllables, Word).

sentence(Sentence, Seed0, Seed) :-
    length([First|Others], 10),
    foldl(word, [First|Others], Seed0, Seed),
    upcase_atom(First, Capitals),
    atomic_list_concat(Others, ' ', Rest),
    format(string(Sentence), "~w, ~w.", [Capitals, Rest]).

document(Id, Id-Text, Seed0, Seed) :-
    length(Sentences, 8),
    foldl(sentence, Sentences, Seed0, Seed),
    atomic_list_concat(Sentences, '\n', Text).

query_text(Text, Seed0, Seed) :-
    length(Words, 4),
    foldl(word, Words, Seed0, Seed),
    format(string(Text), "(~w | ~w) & ~w & -~w", Words).

% Indexing: each word has the documents that hold it, with their counts.

words(Words) --> [Code], { \+ code_type(Code, alpha) }, !, words(Words).
words([Word|Words]) --> token(Word), !, words(Words).
words([]) --> [].

token(Word) --> letters([Code|Codes]), { atom_codes(Mixed, [Code|Codes]), downcase_atom(Mixed, Word) }.

letters([Code|Codes]) --> [Code], { code_type(Code, alpha) }, !, letters(Codes).
letters([]) --> [].

index_document(Id-Text, Index0, Index) :-
    atom_codes(Text, Codes),
    phrase(words(Words), Codes),
    msort(Words, Sorted),
    clumped(Sorted, Counts),
    foldl({Id}/[Word-Count, Tree0, Tree]>>post(Word, Id, Count, Tree0, Tree), Counts, Index0, Index).

post(Word, Id, Count, Index0, Index) :-
    ( rb_lookup(Word, Postings0, Index0) -> true ; rb_empty(Postings0) ),
    rb_insert_new(Postings0, Id, Count, Postings),
    rb_insert(Index0, Word, Postings, Index).

% Queries.

query(Query) --> conjunction(Left), ( "|" -> query(Right), { Query = or(Left, Right) } ; { Query = Left } ).

conjunction(Query) -->
    factor(First),
    factors(First, Query).

factors(Left, Query) --> "&", blanks, "-", !, factor(Right), factors(without(Left, Right), Query).
factors(Left, Query) --> "&", !, factor(Right), factors(and(Left, Right), Query).
factors(Query, Query) --> [].

factor(Query) --> blanks, ( "(" -> query(Query), ")" ; token(Word), { Query = word(Word) } ), blanks.

matching(word(Word), Index, Ids) :-
    ( rb_lookup(Word, Postings, Index) -> rb_keys(Postings, Ids) ; Ids = [] ).
matching(or(Left, Right), Index, Ids) :- combined(ord_union, Left, Right, Index, Ids).
matching(and(Left, Right), Index, Ids) :- combined(ord_intersection, Left, Right, Index, Ids).
matching(without(Left, Right), Index, Ids) :- combined(ord_subtract, Left, Right, Index, Ids).

combined(Operation, Left, Right, Index, Ids) :-
    matching(Left, Index, Lefts),
    matching(Right, Index, Rights),
    call(Operation, Lefts, Rights, Ids).

wanted(word(Word)) --> [Word].
wanted(or(Left, Right)) --> wanted(Left), wanted(Right).
wanted(and(Left, Right)) --> wanted(Left), wanted(Right).
wanted(without(Left, _)) --> wanted(Left).

weighted(Index, Word, Weight-Postings) :-
    rb_lookup(Word, Postings, Index),
    rb_size(Postings, Documents),
    Weight is log(1 + 1200 / Documents).

score(Terms, Id, Score-Id) :-
    foldl({Id}/[Weight-Postings, Sum0, Sum]>>( rb_lookup(Id, Count, Postings) -> Sum is Sum0 + Weight * Count
                                              ; Sum = Sum0 ),
          Terms, 0.0, Score).

answer(Index, Text, Line) :-
    string_codes(Text, Codes),
    phrase(query(Query), Codes),
    matching(Query, Index, Ids),
    phrase(wanted(Query), Words),
    convlist(weighted(Index), Words, Terms),
    maplist(score(Terms), Ids, Scored),
    sort(1, @>=, Scored, Ranked),
    ( length(Best, 5), append(Best, _, Ranked) -> true ; Best = Ranked ),
    maplist([Score-Id, Hit]>>format(string(Hit), "#~d (~2f)", [Id, Score]), Best, Hits),
    atomic_list_concat(Hits, ', ', Listed),
    format(string(Line), "~s: ~w", [Text, Listed]).
