/*  What the support library of test_tabling.pl asks of SWI-Prolog's tries, answered through
    current_table/2 and calls of complete tables.
*/

:- module(table_contents,
          [ '$tbl_local_variant_table'/1, '$tbl_table_status'/4, trie_gen/3, trie_lookup/3,
            list_difference_eq/3
          ]).

'$tbl_local_variant_table'(all_tables).

'$tbl_table_status'('$table'(Variant), Status, Goal, Goal) :-
    '$table_status'(Variant, Status),
    copy_term(Variant, Goal).

trie_gen(all_tables, Module:Goal, Table) :-
    current_table(Module:Goal, Table).
trie_gen('$table'(Variant), Answer, true) :-
    copy_term(Variant, Answer),
    call(Answer).

trie_lookup(Table, Key, Value) :-
    trie_gen(Table, Found, Value),
    Found =@= Key,
    !.

list_difference_eq(All, Unwanted, Rest) :-
    exclude(identical_member(Unwanted), All, Rest).

identical_member(List, Element) :-
    member(Other, List),
    Other == Element,
    !.
