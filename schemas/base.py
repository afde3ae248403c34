"""What every model shares: exact types, unknown keys ignored, and the Metamath book's alphabets."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

CONFIG = ConfigDict(strict=True, extra="ignore", defer_build=True, cache_strings="keys")

_SYMBOL = "[!-#%-~]+"
Label = Annotated[str, Field(pattern=r"^[-._A-Za-z0-9]+$")]
Symbol = Annotated[str, Field(pattern=f"^{_SYMBOL}$")]
Expression = Annotated[str, Field(pattern=f"^{_SYMBOL}( {_SYMBOL})*$")]
Symbols = Annotated[str, Field(pattern=f"^({_SYMBOL}( {_SYMBOL})*)?$")]
Text = Annotated[str, Field(min_length=0)]  # any constraint makes pydantic refuse lone surrogates
Count = Annotated[int, Field(ge=0)]
Step = Annotated[int, Field(ge=1)]


class Model(BaseModel):
    model_config = CONFIG
