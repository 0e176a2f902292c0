% The limits of docs/limits.md that follow from those of memory: a goal that fits, and one that is refused.
% options: --stack-limit=1m --memory-limit=8m
% stress: never

%   A term of a few cells whose text has 2^Levels leaves.
doubled(0, a) :- !.
doubled(Levels, f(Half, Half)) :- Less is Levels - 1, doubled(Less, Half).

line_of(Length, In) :- format(string(Text), "~*c. ", [Length, 0'a]), open_string(Text, In).

long_line(In) :- format(string(Part), "~*c", [400000, 0'a]), atomics_to_string([Part, Part, Part], Text), open_string(Text, In).

%   Starts waiting threads until one is refused.
started(Queue, Threads, Refusal) :-
    catch(thread_create(thread_get_message(Queue, _), Thread, []), error(Formal, _), true),
    (   var(Formal)
    ->  Threads = [Thread|Others],
        started(Queue, Others, Refusal)
    ;   Threads = [],
        Refusal = Formal
    ).

:- begin_tests(small_memory).

test(number_fits, Bits == 8000000) :- Bits is msb(1 << 8000000).
test(number_refused, error(resource_error(memory))) :- N = 9000000, _ is 1 << N.

test(text_fits, Length == 1310716) :- doubled(18, Term), write_length(Term, Length, []).
test(text_refused, [forall(member(Write, [write, writeq, print, write_canonical, [T]>>term_to_atom(T, _), [T]>>format("~w", [T])])),
                    error(resource_error(memory))]) :-
    doubled(100, Term), with_output_to(string(_), call(Write, Term)).
test(directives_add_up, error(resource_error(memory))) :-
    format(atom(Part), "~*c", [500000, 0'a]), format(atom(_), "~a~a~a~a~a", [Part, Part, Part, Part, Part]).
test(count_refused, error(resource_error(memory))) :- format(atom(_), "~3000000f", [1r3]).

test(shared_grammar_body, error(resource_error(stack))) :-
    length(Levels, 100), foldl([_, Half, (Half, Half)]>>true, Levels, [], Body), phrase(Body, []).

test(term_fits, Length == 65000) :- line_of(65000, In), read(In, Atom), atom_length(Atom, Length).
test(term_refused, error(resource_error(stack))) :- line_of(66000, In), read(In, _).

test(line_fits, Length == 300002) :- line_of(300000, In), read_line_to_string(In, Line), string_length(Line, Length).
test(line_refused, [forall(member(Read, [read, read_line_to_string])), error(resource_error(memory))]) :-
    symgc, setup_call_cleanup(long_line(In), call(Read, In, _), close(In)).

test(threads, Count-Refusal == 63-resource_error(threads)) :-
    symgc,
    message_queue_create(Queue),
    started(Queue, Threads, Refusal),
    length(Threads, Count),
    forall(member(_, Threads), thread_send_message(Queue, go)),
    maplist(thread_join, Threads).

:- end_tests(small_memory).
