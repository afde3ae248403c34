"""Everything that a person sees: listings, worksheets, graphs, the viewer page and the library report."""

from mmtrace.render.errors import RenderError
from mmtrace.render.graphs import GRAPHML_CLOSE, GRAPHML_OPEN, dag_line, dot, graphml
from mmtrace.render.library import reorder_all
from mmtrace.render.listings import listing
from mmtrace.render.orders import ORDER_CSV_HEADER, order_line, order_row
from mmtrace.render.quoting import file_name
from mmtrace.render.reporting import report
from mmtrace.render.stacks import stack_table
from mmtrace.render.summaries import Gain, gain, summary
from mmtrace.render.viewing import viewer
from mmtrace.render.worksheets import worksheet

__all__ = [
    "GRAPHML_CLOSE",
    "GRAPHML_OPEN",
    "ORDER_CSV_HEADER",
    "Gain",
    "RenderError",
    "dag_line",
    "dot",
    "file_name",
    "gain",
    "graphml",
    "listing",
    "order_line",
    "order_row",
    "reorder_all",
    "report",
    "stack_table",
    "summary",
    "viewer",
    "worksheet",
]
