% Cyclic, deep, long and heavily shared terms, and long text.
% stress: 5000

nested(0, Term, Term) :- !.
nested(N, Inner, Term) :- M is N - 1, nested(M, f(Inner, x), Term).

shared(0, Term, Term) :- !.
shared(N, Inner, Term) :- M is N - 1, shared(M, f(Inner, Inner), Term).

hard(Leaf, Term) :- nested(20000, Leaf, Term).
hard(Leaf, Term) :- shared(100, Leaf, Term).
hard(Leaf, Term) :- Term = f(g(Term), Leaf, Term).
hard(Leaf, Term) :- Term = [Leaf, b|Term].

% What sub_atom/5 must give, worked out on lists.
part(Chars, Before, Length, After, Sub) :-
    append(Front, Rest, Chars),
    append(Middle, Back, Rest),
    maplist(length, [Front, Middle, Back], [Before, Length, After]),
    atom_chars(Sub, Middle).

leaves_no_choice(Goal) :- call_cleanup(Goal, Done = true), Done == true.

not_an_order :- compare(less, a, b).

:- begin_tests(hard_terms).

test(walks_end) :-
    forall(hard(X, Term),
           (   term_variables(Term, [Only]), Only == X,
               \+ ground(Term),
               copy_term(Term, Copy), Copy =@= Term, Copy \== Term,
               duplicate_term(Term, Twin), subsumes_term(Twin, Term),
               term_singletons(Term, _),
               unifiable(Term, Copy, [_]),
               numbervars(Term+Copy, 0, 2),
               term_hash(Term, Hash), integer(Hash),
               sort([Term, Copy, Term], [_, _])
           )).

test(equal_cyclic_terms_hash_alike) :-
    X = f(X), Y = f(f(Y)),
    term_hash(X, Hash), term_hash(Y, Hash).

test(sharing_does_not_change_a_hash) :-
    shared(13, a, Shared),
    term_to_atom(Shared, Text), term_to_atom(Tree, Text),
    variant_sha1(Shared, Hash), variant_sha1(Tree, Hash).

test(cyclic_list_is_no_list, [forall(member(Goal, [length(L, _), msort(L, _), keysort(L, _), _ =.. L,
                                                    atomic_list_concat(L, _), memberchk(z, L)]))]) :-
    L = [a|L],
    catch((Goal, fail), error(type_error(list, _), _), true).

test(cyclic_clause, [error(representation_error(cyclic_term))]) :-
    X = f(X), assertz(cyclic(X)).

test(sub_atom_in_every_mode) :-
    Chars = [a, é, a, é, a], atom_chars(Atom, Chars),
    forall(( maplist([N]>>(true ; member(N, [0, 2, 3, 6])), [B, L, A]), member(S, [_, '', a, aéa, z]) ),
           (   findall(B-L-A-S, sub_atom(Atom, B, L, A, S), Found),
               findall(B-L-A-S, ( part(Chars, B1, L1, A1, S1), B-L-A-S = B1-L1-A1-S1 ), Found)
           )).

test(positions_in_long_text) :-
    findall(Code, ( between(1, 320, N), Code is 40 + N * N mod 3000 ), Codes),
    atom_codes(Atom, Codes),
    forall(nth1(N, Codes, Code), string_code(N, Atom, Code)),
    garbage_collect_atoms,
    findall(Char, sub_atom(Atom, _, 1, _, Char), Chars),
    atom_chars(Atom, Chars),
    sub_atom(Atom, 300, 20, 0, End),
    findall(Before, sub_atom(Atom, Before, _, _, End), [300]).

test(last_solution_leaves_no_choice,
     [forall(member(Goal, [between(1, 2, 2), ( between(1, 2, X), X == 2 ), sub_atom(abc, _, _, _, b),
                           atom_concat(_, b, ab), bagof(X, member(X, [1, 2]), _), length(_, 2)]))]) :-
    once(leaves_no_choice(Goal)).

% Short lists, and a few atoms, are sorted by methods of their own.
test(sorts_agree_at_every_short_length, [forall(between(0, 40, Length))]) :-
    findall(Key, ( between(1, Length, N), M is N * 7 mod 11, atom_concat(same_start, M, Key) ), Keys),
    findall(Key-N, nth1(N, Keys, Key), Pairs),
    predsort(compare, Keys, Set),
    predsort(compare, Pairs, Ranked),
    pairs_keys(Ranked, Bag),
    assertion(( sort(Keys, Set), msort(Keys, Bag), keysort(Pairs, Ranked) )),
    append(Keys, _, Partial),
    !,
    catch(( sort(Partial, _), fail ), error(instantiation_error, _), true).

test(sorting_is_stable_and_ordered) :-
    set_random(seed(1)),
    forall(member(Size, [0, 1, 5, 7, 64, 300]),
           (   findall(k(Key)-N, ( between(1, Size, N), Key is random(9) ), Pairs),
               keysort(Pairs, Sorted),
               findall(k(Key)-N, ( between(0, 8, Key), member(k(Key)-N, Pairs) ), Sorted)
           )).

test(compiled_compare_checks_its_order, [error(domain_error(order, less))]) :- not_an_order.

:- end_tests(hard_terms).
