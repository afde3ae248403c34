"""The one exception of this package."""

from mmtrace.runtime.diagnostics import UsageError


class RenderError(UsageError):
    """A proof cannot be shown in the form that was asked for."""
