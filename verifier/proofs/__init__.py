"""From the text of a proof, in any format, to the codes that the machine runs."""
