% Prints, on one line: symbols, engines, seconds in the heap and symbol collectors, peak heap bytes.

report :-
    statistics(symbols, Symbols),
    statistics(engines, Engines),
    statistics(minor_collections, [_, Minor|_]),
    statistics(major_collections, [_, Major|_]),
    statistics(symbol_collections, [_, Symbol|_]),
    statistics(peak_heap_bytes, Peak),
    Heap is Minor + Major,
    format("~d ~d ~6f ~6f ~d~n", [Symbols, Engines, Heap, Symbol, Peak]).
