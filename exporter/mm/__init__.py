"""Write checked proofs as Metamath source, in one of two ways.

`merging` puts them into a copy of their database: `review` decides which, and `splicing` edits the text.
`extracting` makes a new database of them: `scopes` plans its blocks, and `standalone` writes it.
"""
