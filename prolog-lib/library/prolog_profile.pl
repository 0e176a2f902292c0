% Where a goal spends its time.

:- module(prolog_profile, [profile/1, profile/2, profiler/2, reset_profiler/0, show_profile/1]).

:- use_module(library(flame_graph)).

:- meta_predicate profile(0), profile(0, +).

%   status(Status), while profiler/2 has this thread sampled, and gathered(Names-Seconds).
:- thread_local status/1, gathered/1.

%!  profile(:Goal)
%   Calls Goal once, and prints the time that each predicate took, in this thread and its engines.
profile(Goal) :-
    profile(Goal, []).

%!  profile(:Goal, +Options)
%   As profile/1. The options are top(Count), for the number of lines (20 by default), and
%   flame_graph(File), which writes an SVG picture.
%
%       ?- profile(numlist(1, 5000000, _), [flame_graph('profile.svg')]).
profile(Goal, Options) :-
    must_be(list, Options),
    option(top(Top), Options, 20),
    must_be(nonneg, Top),
    (   option(flame_graph(File), Options)
    ->  setup_call_cleanup(open(File, write, Picture, [encoding(utf8)]),
                           profiled(Goal, Top, picture(Picture)),
                           close(Picture))
    ;   profiled(Goal, Top, none)
    ).

%!  profiler(?Old, +New)
%   Starts sampling this thread with `true`, `cputime` or `walltime`, and stops with `false`.
%   The samples add up until reset_profiler/0.
profiler(Old, New) :-
    ( status(Status) -> Old = Status ; Old = false ),
    must_be(oneof([false, true, cputime, walltime]), New),
    (   retract(status(_))
    ->  stopped(Chains),
        forall(member(Chain, Chains), assertz(gathered(Chain)))
    ;   true
    ),
    (   New == false
    ->  true
    ;   ( New == true -> Kept = cputime ; Kept = New ),
        start(profiler(Old, New)),
        assertz(status(Kept))
    ).

%!  reset_profiler
%   Stops what profiler/2 started, and forgets the samples.
reset_profiler :-
    profiler(_, false),
    retractall(gathered(_)).

%!  show_profile(+Options)
%   Prints the samples of profiler/2 as profile/2 does, with the option top(Count).
show_profile(Options) :-
    option(top(Top), Options, 20),
    must_be(nonneg, Top),
    profiler(Status, Status),
    findall(Chain, gathered(Chain), Chains),
    report(Chains, Top).

profiled(Goal, Top, Picture) :-
    setup_call_cleanup(start(Goal), sampled(Goal, Outcome), finish(Top, Picture)),
    Outcome == true.

start(Goal) :-
    (   '$start_profile'
    ->  true
    ;   permission_error(profile, goal, Goal)
    ).

stopped(Chains) :-
    '$stop_profile'(Samples, Collecting),
    convlist(goal_part, Samples, Own),
    ( Collecting > 0 -> Chains = [['(collectors)']-Collecting|Own] ; Chains = Own ).

finish(Top, Picture) :-
    stopped(Chains),
    report(Chains, Top),
    ( Picture = picture(Stream) -> write_flame_graph(Stream, Chains) ; true ).

sampled(Goal, Outcome) :-
    ( call(Goal) -> Outcome = true ; Outcome = fail ).

%   The part of a chain that lies inside the goal, as names, the outermost first. Fails for
%   the profiler's own work.
goal_part(Chain-Time, Names-Time) :-
    (   append(Inside, [prolog_profile:Own|_], Chain)
    ->  Own == sampled/2
    ;   Inside = Chain
    ),
    (   Inside == []
    ->  Names = ['(other)']
    ;   reverse(Inside, Indicators),
        maplist(name_of, Indicators, Names)
    ).

name_of(Module:Indicator, Name) :-
    (   memberchk(Module, [user, system])
    ->  format(atom(Name), '~q', [Indicator])
    ;   format(atom(Name), '~q', [Module:Indicator])
    ).

report(Chains, Top) :-
    pairs_values(Chains, Times),
    sum_list(Times, Total),
    findall(Name-(Own-Time), ( member(Names-Time, Chains), share(Names, Time, Name, Own) ), Shares),
    keysort(Shares, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(row, Groups, Rows),
    sort(0, @>=, Rows, Ranked),
    format("~3f seconds, sampled every millisecond~n", [Total]),
    format("~t~w~8|~t~w~18|~t~w~30|  ~w~n", ['Own', 'Seconds', 'With calls', 'Predicate']),
    forall(limit(Top, member(row(Own, All, Name), Ranked)),
           (   OwnShare is 100 * Own / max(Total, 1.0e-9),
               AllShare is 100 * All / max(Total, 1.0e-9),
               format("~t~1f%~8|~t~3f~18|~t~1f%~30|  ~w~n", [OwnShare, Own, AllShare, Name])
           )).

share(Names, Time, Name, Own) :-
    last(Names, Running),
    sort(Names, Distinct),
    member(Name, Distinct),
    ( Name == Running -> Own = Time ; Own = 0.0 ).

row(Name-Shares, row(Own, All, Name)) :-
    pairs_keys_values(Shares, Owns, Alls),
    sum_list(Owns, Own),
    sum_list(Alls, All).
