"""From logical steps back to a full proof. None of this is trusted: the machine checks what it makes."""
