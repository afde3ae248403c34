"""The one exception of this package."""


class RenderError(ValueError):
    """A proof cannot be shown in the form that was asked for."""
