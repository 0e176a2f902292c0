% library(prolog_xref), library(prolog_source) and the analysis in library(prolog_code).

sample('support/xref_sample').

:- dynamic walked/2.

walker:(outer(X) :- findall(Y, inner(Y), X), absent(X)).
walker:inner(1).

note_call(Callee, Caller, _) :- maplist(pi_head, [To, From], [Callee, Caller]), assertz(walked(From, To)).

:- begin_tests(xref, [setup(( sample(S), xref_source(S, [silent(true)]) ))]).

test(module, Module-Head =@= xref_sample-top(_)) :- sample(S), xref_module(S, Module), xref_exported(S, Head).
test(defined, set(Name-How == [seen-dynamic(6), step-local(14), top-local(11), words-local(18)])) :-
    sample(S), xref_defined(S, Head, How), How \= imported(_), functor(Head, Name, _).
test(imported, all(Head =@= [every(_, _)])) :- sample(S), xref_defined(S, Head, imported(_)).
test(called, set(PI == [every/2, seen/1, step/1, words/2, other:far/1])) :-
    sample(S), xref_called(S, Goal, top(_)), pi_head(PI, Goal).
test(undefined, set(PI == [fast/0, quick/1, slow/1, word/2, other:far/1])) :-
    sample(S), xref_called(S, Goal, _), \+ xref_defined(S, Goal, _), pi_head(PI, Goal).
test(directive, all(Line == [7])) :- sample(S), xref_called(S, top(_), '<directive>'(Line)).
test(condition, all(Condition-Line == [fast-14, (\+ fast)-16])) :- sample(S), xref_called(S, _, step(_), Condition, Line).
test(missing_file, all(Name == [absent])) :- sample(S), xref_uses_file(S, Name, '<not_found>').
test(operators, set(Name == [===>, <~])) :- sample(S), xref_op(S, op(700, xfx, Name)).
test(nothing_is_left, fail) :- current_op(_, _, xref_sample:(===>)) ; current_predicate(_:top/1).
test(comments, Title-Summary-Mode-Det == "A sample to cross-reference"-"Finds a value."-top(-)-det) :-
    sample(S), once(xref_comment(S, Title, _)), once(xref_comment(S, top(_), Summary, _)), once(xref_mode(S, Mode, Det)).
test(meta, Called == [[b], [a+1], [//(a)]]) :- maplist(xref_meta, [setof(_, x^b, _), maplist(a, _), phrase(a, _)], Called).
test(header, Module-Meta == xref_used-[each(1, +)]) :-
    xref_public_list(xref_used, 'support/xref_sample.pl', [module(Module), meta(Meta)]).
test(built_in) :- xref_built_in(atom_length(_, _)), \+ xref_built_in(append(_, _, _)).
test(cleaned, fail) :- xref_source('support/xref_used'), xref_clean('support/xref_used'), xref_current_source('support/xref_used').
test(at_line, Term == b(1)) :- open_string("a.\nb(1).\n", In), read_source_term_at_location(In, Term, [line(2)]).
test(segments, Path-Atom == a/b/c-'a/b') :- path_segments_atom(Path, 'a/b/c'), path_segments_atom(a/b, Atom).
test(body_calls, set(PI == [(',')/2, a/0, c/1, maplist/2, (\+)/1, m:d/0])) :-
    body_term_calls((a, maplist(c, _), \+ m:d), Goal), pi_head(PI, Goal).
test(labels, Labels == ['f/1', 'm:g//1', 'm:h/1']) :- maplist(predicate_label, [user:f/1, m:g//1, m:h(_)], Labels).
test(walk, all(From-To == [(walker:outer/1)-(walker:inner/1), (walker:outer/1)-(walker:absent/1)])) :-
    prolog_walk_code([module(walker), trace_reference(_:inner(_)), undefined(trace), on_trace(note_call)]),
    retract(user:walked(From, To)).
test(autoload_all, error(existence_error(procedure, walker:absent/1))) :- autoload_all, autoload_all([undefined(error)]).

:- end_tests(xref).
