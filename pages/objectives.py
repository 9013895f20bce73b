"""What each selector minimises or solves."""

import streamlit as st

from bwcore.figures.findings import about_ladder, about_solutions
from bwcore.figures.objectives import (
    FIRST_CRITERIA,
    criteria,
    equations,
    ladder_figure,
    minimisers,
    with_curve,
)
from bwcore.ui.charts import chart, finding, view_switch
from bwcore.ui.frame import heading
from bwcore.ui.panel import data_panel
from bwcore.ui.selectors import formulas, selector_picker

heading("How did each selector reach its answer?")
data = data_panel()

controls = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
with controls:
    view = view_switch(
        "objective", {"criteria": "Criteria", "equations": "Plug-in equations", "ladder": "Pilot stages"}
    )

if view == "criteria":
    with controls:
        methods = selector_picker("minimise", FIRST_CRITERIA, minimisers(data))
        formulas(methods)
    chart(criteria(data, methods), "criteria", alt="Each criterion over the bandwidth, with its minima")
    finding(about_solutions(data, methods, "minimum", "local minima"))
    st.caption(
        "A filled dot is the minimum chosen; a hollow one was passed over. Each curve estimates the "
        "MISE, in units "
        "of the variance term R(K)/(nh) at the recommended h. The axis is compressed away from zero."
    )
elif view == "equations":
    with controls:
        solvers = with_curve(data, "root")
        methods = selector_picker("solve", solvers, solvers)
        formulas(methods)
    chart(
        equations(data, methods), "equations", alt="Each plug-in equation over the bandwidth, with its roots"
    )
    finding(about_solutions(data, methods, "root", "roots"))
    st.caption(
        "An equation holds where its curve crosses zero: a filled dot is the root chosen, a hollow "
        "one was passed "
        "over. Below zero it asks for a larger h. A shallow crossing moves far when the data change a little."
    )
else:
    with controls:
        formulas(["dpi", "ct"])
    chart(
        ladder_figure(data), "ladder", alt="The plug-in bandwidth and its CV score by number of pilot stages"
    )
    finding(about_ladder(data))
    st.caption(
        "Each stage leans less on the normal reference and more on the data: less bias, more variance."
    )
