:- encoding(iso_latin_1).
accent('é').
