/*  Directed graphs without weights.

    A graph is a list of Vertex-Neighbours pairs in ascending order of vertices. Each Neighbours is
    an ordered set of vertices of the graph.

        ?- vertices_edges_to_ugraph([], [a-b,b-c], Graph).
        Graph = [a-[b],b-[c],c-[]].
*/

:- module(ugraphs,
          [ add_edges/3, add_vertices/3, complement/2, compose/3, connect_ugraph/3, del_edges/3,
            del_vertices/3, edges/2, neighbors/3, neighbours/3, reachable/3, top_sort/2,
            top_sort/3, transitive_closure/2, transpose_ugraph/2, ugraph_layers/2, ugraph_union/3,
            vertices/2, vertices_edges_to_ugraph/3
          ]).

%! vertices(+Graph, -Vertices)
%  Vertices is the ordered set of the vertices of Graph.
vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

%! edges(+Graph, -Edges)
%  Edges is the ordered set of the From-To pairs of Graph.
edges(Graph, Edges) :- foldl(edges_from, Graph, Edges, []).

edges_from(From-Tos) --> foldl(edge(From), Tos).

edge(From, To) --> [From-To].

%! vertices_edges_to_ugraph(+Vertices, +Edges, -Graph)
%  Graph has these Edges, their ends, and these Vertices.
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, Sorted),
    pairs_keys_values(Sorted, _, Ends),
    append(Vertices, Ends, Others),
    group_pairs_by_key(Sorted, Sources),
    add_vertices(Sources, Others, Graph).

%! add_vertices(+Graph0, +Vertices, -Graph)
%  Graph is Graph0 with Vertices.
add_vertices(Graph0, Vertices, Graph) :-
    sort(Vertices, Sorted),
    maplist(isolated, Sorted, Added),
    ugraph_union(Graph0, Added, Graph).

isolated(Vertex, Vertex-[]).

%! del_vertices(+Graph0, +Vertices, -Graph)
%  Graph is Graph0 without Vertices and the edges that touch them.
del_vertices(Graph0, Vertices, Graph) :-
    sort(Vertices, Unwanted),
    convlist(survivor(Unwanted), Graph0, Graph).

survivor(Unwanted, V-Ns0, V-Ns) :- \+ ord_memberchk(V, Unwanted), ord_subtract(Ns0, Unwanted, Ns).

%! add_edges(+Graph0, +Edges, -Graph)
%  Graph is Graph0 with Edges and their ends.
add_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph0, Added, Graph).

%! del_edges(+Graph0, +Edges, -Graph)
%  Graph is Graph0 without Edges. It keeps every vertex.
del_edges(Graph0, Edges, Graph) :-
    sort(Edges, Unwanted),
    edges(Graph0, All),
    ord_subtract(All, Unwanted, Kept),
    vertices(Graph0, Vertices),
    vertices_edges_to_ugraph(Vertices, Kept, Graph).

%! ugraph_union(+Graph1, +Graph2, -Graph)
%  Graph has the vertices and edges of both.
ugraph_union([], Graph, Graph).
ugraph_union([V-Ns|As], Bs, Graph) :- united(Bs, V, Ns, As, Graph).

united([], V, Ns, As, [V-Ns|As]).
united([W-Ms|Bs], V, Ns, As, [Entry|Graph]) :-
    compare(Order, V, W),
    (   Order == (<) -> Entry = V-Ns, united(As, W, Ms, Bs, Graph)
    ;   Order == (>) -> Entry = W-Ms, united(Bs, V, Ns, As, Graph)
    ;   ord_union(Ns, Ms, Both), Entry = V-Both, ugraph_union(As, Bs, Graph)
    ).

%! transpose_ugraph(+Graph, -Transposed)
%  Transposed is Graph with each edge turned round.
transpose_ugraph(Graph, Transposed) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    transpose_pairs(Edges, Turned),
    vertices_edges_to_ugraph(Vertices, Turned, Transposed).

%! neighbours(+Vertex, +Graph, -Neighbours)
%  Neighbours is the ordered set of the ends of the edges from Vertex.
neighbours(Vertex, [V-Ns|Graph], Neighbours) :-
    (   V == Vertex -> Neighbours = Ns ; neighbours(Vertex, Graph, Neighbours) ).

%! neighbors(+Vertex, +Graph, -Neighbours)
%  The same as neighbours/3.
neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

%! complement(+Graph, -Complement)
%  Complement has an edge between two different vertices just where Graph has none.
complement(Graph, Complement) :- vertices(Graph, All), maplist(strangers(All), Graph, Complement).

strangers(All, V-Ns, V-Others) :- ord_add_element(Ns, V, Known), ord_subtract(All, Known, Others).

%! compose(+Graph1, +Graph2, -Graph)
%  Graph has an edge wherever an edge of Graph1 and then one of Graph2 lead.
compose(First, Second, Graph) :-
    vertices(Second, Vertices),
    add_vertices(First, Vertices, Whole),
    list_to_assoc(Second, Index),
    maplist(step(Index), Whole, Graph).

step(Index, V-Ns, V-Ends) :- convlist(successors(Index), Ns, Sets), ord_union(Sets, Ends).

successors(Index, Vertex, Ns) :- get_assoc(Vertex, Index, Ns).

%! reachable(+Vertex, +Graph, -Vertices)
%  Vertices is the ordered set of Vertex and all that its paths lead to.
reachable(Vertex, Graph, Vertices) :-
    list_to_assoc(Graph, Index),
    get_assoc(Vertex, Index, _),
    closure(Index, Vertex-[Vertex], _-Vertices).

%! transitive_closure(+Graph, -Closure)
%  Closure has an edge wherever Graph has a path of one edge or more.
transitive_closure(Graph, Closure) :-
    list_to_assoc(Graph, Index),
    maplist(closure(Index), Graph, Closure).

closure(Index, V-Starts, V-Reached) :-
    empty_assoc(None),
    foldl(visit(Index), Starts, None, Seen),
    assoc_to_keys(Seen, Reached).

visit(Index, V, Seen0, Seen) :-
    (   get_assoc(V, Seen0, _) -> Seen = Seen0
    ;   put_assoc(V, Seen0, true, Seen1),
        (   get_assoc(V, Index, Ns) -> foldl(visit(Index), Ns, Seen1, Seen) ; Seen = Seen1 )
    ).

%! top_sort(+Graph, -Sorted)
%  Sorted has the vertices of Graph so that each edge points forward. Fails if there is a cycle.
top_sort(Graph, Sorted) :- top_sort(Graph, [], Sorted).

%! top_sort(+Graph, ?Tail, -Sorted)
%  Like top_sort/2, with Sorted ending in Tail.
top_sort(Graph, Tail, Sorted) :-
    sources(Graph, Sources, Index, Waiting0),
    depth_first(Sources, Index, Waiting0, Waiting, Sorted, Tail),
    empty_assoc(Waiting).

depth_first([], _, Waiting, Waiting) --> [].
depth_first([V|Vs], Index, Waiting0, Waiting) -->
    [V],
    { release(Index, V, Vs-Waiting0, Ready-Waiting1) },
    depth_first(Ready, Index, Waiting1, Waiting).

%! ugraph_layers(+Graph, -Layers)
%  Layers splits the vertices so that each stands in the first layer after all its predecessors.
%  Fails if there is a cycle.
ugraph_layers(Graph, Layers) :-
    sources(Graph, Sources, Index, Waiting),
    layers(Sources, Index, Waiting, Layers).

layers([], _, Waiting, []) :- empty_assoc(Waiting).
layers([V|Vs], Index, Waiting0, [[V|Vs]|Layers]) :-
    foldl(release(Index), [V|Vs], []-Waiting0, Ready-Waiting),
    sort(Ready, Next),
    layers(Next, Index, Waiting, Layers).

% Waiting maps each vertex that has edges still pointing at it to their number.
sources(Graph, Sources, Index, Waiting) :-
    list_to_assoc(Graph, Index),
    pairs_keys_values(Graph, Vertices, Sets),
    append(Sets, Ends),
    msort(Ends, Sorted),
    clumped(Sorted, Counts),
    ord_list_to_assoc(Counts, Waiting),
    pairs_keys(Counts, Targets),
    ord_subtract(Vertices, Targets, Sources).

release(Index, V, State0, State) :- get_assoc(V, Index, Ns), foldl(drop_edge, Ns, State0, State).

drop_edge(V, Ready0-Waiting0, Ready-Waiting) :-
    get_assoc(V, Waiting0, N),
    (   N =:= 1 -> Ready = [V|Ready0], del_assoc(V, Waiting0, _, Waiting)
    ;   M is N - 1, Ready = Ready0, put_assoc(V, Waiting0, M, Waiting)
    ).

%! connect_ugraph(+Graph0, -Start, -Graph)
%  Graph is Graph0 with a new first vertex, Start, that has an edge to every other.
connect_ugraph([], 0, []).
connect_ugraph([V-Ns|Graph], Start, [Start-Vertices, V-Ns|Graph]) :-
    vertices([V-Ns|Graph], Vertices),
    (   number(V) -> Start is V - 1 ; Start = 0 ).
