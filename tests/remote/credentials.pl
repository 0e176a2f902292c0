% No error about options holds a credential. Each goal is refused before anything connects.

:- use_module(library(remote_worker)).
:- remote_callable(malformed/1).

malformed(Options) :-
    URL = url('nats://ali:sesame@127.0.0.1:1'),
    member(Options, [ URL, [URL|more], [URL, name(h), queue(q), password(ali, sesame)],
                      [URL, sesame], [[URL]], (URL, name(h)), [name(h), "token" = sesame, URL],
                      'nats://ali:sesame@127.0.0.1:1', [url(nats), token(f(sesame))],
                      [URL, name(URL), queue(URL), sesame],
                      [URL, name('nats://sesame@a'), queue('nats://sesame@a'), lease(0)]
                    ]).

takes(Options, hub(_, Options)).
takes(Options, hub(Options, _)).
takes(Options, remote_call(q, true, Options)).
takes(Options, multi_all([], _, Options)).
takes(Options, multi_findall([], _, Options)).
takes(Options, multi_fold(plus, [], _, Options)).
takes(Options, remote_worker(Options)).

:- begin_tests(credentials).

test(malformed_options, forall(( malformed(Options), takes(Options, Goal) ))) :-
    catch(Goal, error(Formal, Context), true),
    nonvar(Formal),
    Formal \= broker_error(_, _),
    format(string(Text), '~q', [Formal-Context]),
    \+ sub_string(Text, _, _, _, sesame).
test(local_options_are_quoted, error(domain_error(option, roomy))) :-
    hub(_, [capacity(2), roomy]).

:- end_tests(credentials).
