:- dynamic counter/1, empty/0.
:- thread_local own/1.

fact(1).
fact(2).
fact(N) :- N = 3.
fact(1, 2).
greeting --> [hello].

:- begin_tests(predicates).

test(arities, all(Arity == [1, 2])) :- current_predicate(user:fact/Arity).
test(head, all(Head =@= [fact(_), fact(_, _)])) :- current_predicate(fact, user:Head).
test(nonterminal) :- current_predicate(greeting//0), predicate_property(greeting(_, _), non_terminal).
test(declared) :- current_predicate(empty/0).
test(undefined, fail) :- current_predicate(nothing/0).
test(bad_indicator, error(type_error(predicate_indicator, _))) :- current_predicate(4).
test(bad_arity, error(type_error(predicate_indicator, _))) :- current_predicate(fact/a).
test(counts, Clauses-Rules == 3-1) :-
    predicate_property(fact(_), number_of_clauses(Clauses)),
    predicate_property(fact(_), number_of_rules(Rules)).
test(place, Base-Line == 'predicates.pl'-4) :-
    predicate_property(fact(_), file(File)), file_base_name(File, Base),
    predicate_property(fact(_), line_count(Line)).
test(source_file, Base == 'predicates.pl') :- once(source_file(fact(_), File)), file_base_name(File, Base).
test(dynamic) :- predicate_property(counter(_), dynamic), \+ predicate_property(fact(_), dynamic).
test(thread_local) :- predicate_property(own(_), thread_local).
test(built_in) :- predicate_property(atom(_), built_in), predicate_property(halt, built_in).
test(library, Module == lists) :-
    \+ predicate_property(last(_, _), built_in),
    predicate_property(last(_, _), imported_from(Module)).
test(native_meta, Head == findall(?, 0, -)) :- predicate_property(findall(_, _, _), meta_predicate(Head)).
test(protected, error(permission_error(modify, static_procedure, atom/1))) :- dynamic(atom/1).
test(bad_specifier, error(domain_error(meta_argument_specifier, x))) :- meta_predicate(m(x)).
test(binary_clauses) :-
    with_output_to(string(Text), bin_listing(fact/2)),
    once(sub_string(Text, _, _, _, "fact(1, 2, A) :-")).
test(code) :- with_output_to(string(Text), vm_list(fact/1)), once(sub_string(Text, _, _, _, "roceed")).
test(no_code, error(existence_error(procedure, nothing/0))) :- vm_list(nothing/0).

:- end_tests(predicates).
