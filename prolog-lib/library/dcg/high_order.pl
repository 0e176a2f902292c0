% Grammar rules that take other rules as arguments.
%
%   ?- phrase(sequence(`[`, integer, `,`, `]`, Numbers), `[1,2]`).

:- module(dcg_high_order, [
    sequence//2, sequence//3, sequence//5, optional//2, foreach//2, foreach//3
]).

:- meta_predicate
    sequence(3, ?, ?, ?),
    sequence(3, //, ?, ?, ?),
    sequence(//, 3, //, //, ?, ?, ?),
    optional(//, //, ?, ?),
    foreach(0, //, ?, ?),
    foreach(0, //, //, ?, ?).

%! sequence(:Element, ?List)//
%  Element for each member of List; the longest list comes first.
sequence(Element, List) --> members(List, Element).

members([Member|Members], Element) --> call(Element, Member), members(Members, Element).
members([], _) --> [].

%! sequence(:Element, :Separator, ?List)//
%  Element for each member of List, with Separator between them. After a Separator there is no way
%  back, and List is empty only if no Element is there.
sequence(Element, Separator, List) -->
    (   { List = [Member|Members] }, call(Element, Member)
    *-> (   phrase(Separator), { Members = [_|_] }
        ->  !, separated(Members, Element, Separator)
        ;   { Members = [] }
        )
    ;   { List = [] }
    ).

separated([Member|Members], Element, Separator) -->
    call(Element, Member),
    (   phrase(Separator),
        { Members = [_|_] }
    ->  !,
        separated(Members, Element, Separator)
    ;   { Members = [] }
    ).

%! sequence(:Start, :Element, :Separator, :End, ?List)//
%  As sequence//3, between Start and End, and for its first solution only.
sequence(Start, Element, Separator, End, List) -->
    phrase(Start),
    sequence(Element, Separator, List),
    phrase(End),
    !.

%! optional(:Match, :Default)//
%  Match if it applies, and otherwise Default.
optional(Match, Default) --> ( phrase(Match) -> [] ; phrase(Default) ).

%! foreach(:Generator, :Element)//
%! foreach(:Generator, :Element, :Separator)//
%  Element for each solution of Generator, with Separator between them.
foreach(Generator, Element) --> foreach(Generator, Element, []).

foreach(Generator, Element, Separator) -->
    { term_variables(Generator, Own),
      term_variables(Own-Element, All),
      append(Own, Shared, All),
      findall(Shared-Element, Generator, Instances)
    },
    instances(Instances, Shared, Separator).

instances([], _, _) --> [].
instances([Shared-Element|Instances], Shared, Separator) -->
    phrase(Element),
    ( { Instances == [] } -> [] ; phrase(Separator) ),
    instances(Instances, Shared, Separator).
