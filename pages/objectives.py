"""What each selector minimises or solves."""

import streamlit as st

from bwcore.figures.findings import about_ladder, about_solutions
from bwcore.figures.objectives import (
    FIRST_CRITERIA,
    criteria,
    equations,
    is_l1,
    ladder_figure,
    minimisers,
    with_curve,
)
from bwcore.ui.charts import chart, finding, view_switch
from bwcore.ui.frame import heading
from bwcore.ui.panel import data_panel
from bwcore.ui.selectors import formulas, selector_picker, variant_picker
from bwcore.ui.solutions import objective_chart, passed_choice

heading("How did each selector reach its answer?")
data = data_panel()

controls = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
with controls:
    view = view_switch(
        "objective", {"criteria": "Criteria", "equations": "Plug-in equations", "ladder": "Pilot stages"}
    )

if view == "criteria":
    with controls:
        methods = selector_picker("minimise", data, FIRST_CRITERIA, minimisers(data))
        formulas(methods)
    objective_chart(
        data,
        criteria(data, methods),
        "criteria",
        methods,
        setting="minimise",
        alt="Each criterion over the bandwidth, with its minima",
    )
    finding(about_solutions(data, methods, "minimum", "local minima"))
    st.caption(
        "A filled dot is the minimum chosen; a hollow one was passed over, and a click shows its estimate. "
        "Each curve estimates the MISE, in units of the variance term R(K)/(nh) at the recommended h. "
        "The axis is compressed away from zero."
        + " One with loss=l1 estimates the absolute error, as a share of its minimum."
        * any(map(is_l1, methods))
    )
    passed_choice(data, methods, "minimum")
elif view == "equations":
    with controls:
        solvers = with_curve(data, "root")
        methods = selector_picker("solve", data, solvers, solvers)
        formulas(methods)
    objective_chart(
        data,
        equations(data, methods),
        "equations",
        methods,
        setting="solve",
        alt="Each plug-in equation over the bandwidth, with its roots",
    )
    finding(about_solutions(data, methods, "root", "roots"))
    st.caption(
        "An equation holds where its curve crosses zero: a filled dot is the root chosen, a hollow one was "
        "passed over, and a click shows its estimate. Below zero it asks for a larger h. A shallow crossing "
        "moves far when the data change a little."
    )
    passed_choice(data, methods, "root")
else:
    with controls:
        methods = variant_picker("staged", data, ["dpi", "ct"])
        formulas(["dpi", "ct", *methods])
    chart(
        ladder_figure(data, methods),
        "ladder",
        alt="The plug-in bandwidth and its CV score by number of pilot stages",
    )
    finding(about_ladder(data))
    st.caption(
        "Each stage leans less on the normal reference and more on the data: less bias, more variance."
    )
