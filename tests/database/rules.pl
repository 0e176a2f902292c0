% rule/2,3, current_functor/2, and standard predicates that a module takes over.

:- include('../support/outcome.inc').

plain(1).
plain(X) :- X > 1.

size(leaf, N) => N = 0.
size(node(L, L), N), ground(L) => N = 1.
size(pair(A, _), N) => N = A.

mentions(rare_structure(_, _, _)).

:- redefine_system_predicate(mine:atom_length(_, _)).
mine:atom_length(_, many).

case(rule(plain(_), R), R-[plain(1), (plain(X) :- X > 1)]).
case(rule(plain(2), R), R-[(plain(X) :- X > 1)]).
case(rule(size(leaf, _), R), R-[(size(leaf, N) => N = 0)]).
case(rule(size(node(_, _), _), R), R-[(size(node(L, L), N), ground(L) => N = 1)]).
case(aggregate_all(count, rule(size(_, _), _), N), N-[3]).
case(( once(rule(plain(_), _, Ref)), rule(plain(_), R, Ref) ), R-[plain(1)]).
case(rule(nothing, _), fail).
case(rule(_, _), error(instantiation_error)).
case(rule(atom(_), _), error(permission_error(access, private_procedure, _))).
case(current_functor(rare_structure, N), N-[3]).
case(current_functor(mentions, 1), true).
case(current_functor(mentions, 7), fail).
case(current_functor(1, _), error(type_error(atom, 1))).
case(( mine:atom_length(a, Mine), atom_length(a, Usual) ), (Mine-Usual)-[many-1]).
case(predicate_property(mine:atom_length(_, _), built_in), fail).
case(assertz(atom_length(a, b)), error(permission_error(modify, static_procedure, _))).
case(redefine_system_predicate(var(_)), error(permission_error(redefine, _, var/1))).
case(redefine_system_predicate(system:nl), error(permission_error(redefine, _, nl/0))).
case(size_abstract_term(2, r(f(g(a), h(b)), k(Y)), T), (Y-T)-[Z-r(f(g(a), _), k(Z))]).
case(( X = f(X), size_abstract_term(1, X, T) ), T-[f(f(_))]).
case(size_abstract_term(-1, a, _), error(domain_error(not_less_than_zero, -1))).
case(( member(A-B, [abc-abc, spy-spu, debug-deug, trace-tarce, existsFile-exists_file,
                    fileExists-exists_file, ab-ac, abc-xyz]),
       dwim_match(A, B, D) ),
     D-[equal, mismatched_char, inserted_char, transposed_char, separated, transposed_word]).
case(dwim_predicate(mentoins, H), H-[user:mentions(_)]).
case(wildcard_match('[A-C]*.PL', 'bin.pl', [case_sensitive(false)]), true).
case(wildcard_match('[A-C]*.PL', 'bin.pl', []), fail).

:- begin_tests(rules).

test(cases, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

:- end_tests(rules).
