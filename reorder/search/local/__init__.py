"""Local search: improve an order by random moves. It never proves a bound."""
