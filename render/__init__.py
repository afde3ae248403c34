"""Everything that a person sees: listings, worksheets, graphs, the viewer page and the library report."""

from mmtrace.exporter.graphs import GRAPHML_CLOSE, GRAPHML_OPEN, dag_line, dot, graphml
from mmtrace.exporter.orders import ORDER_CSV_HEADER, order_line, order_row
from mmtrace.exporter.quoting import file_name
from mmtrace.library.gains import Gain, gain
from mmtrace.library.reordering import reorder_all
from mmtrace.render.errors import RenderError
from mmtrace.render.report.reporting import report
from mmtrace.render.text.documents import tstp
from mmtrace.render.text.listings import listing
from mmtrace.render.text.stacks import stack_table
from mmtrace.render.text.summaries import summary
from mmtrace.render.text.worksheets import worksheet
from mmtrace.render.viewer.viewing import viewer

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
    "tstp",
    "viewer",
    "worksheet",
]
