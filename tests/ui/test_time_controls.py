"""Questions about times, and bounds that are typed as times."""

from tests.ui.test_explorer_pages import arrive, data, paste, press, run, said

DATES = "onset\n" + "\n".join(f"{1 + at * at % 12}/{3 + at % 4}/2024" for at in range(30))


def bound(app, text):
    app.text_input(key="_typed-lower").set_value(text)
    return run(app)


def test_the_order_is_asked_and_a_bound_is_typed_as_a_date():
    app = paste(DATES)
    assert "could start with the day or the month" in said(app.warning)
    press(app, "1/3/2024 is 1 Mar")
    assert data(bound(app, "1970-01-11")).request.bounds == (10, None)
    assert data(bound(app, "1/2/2024")).request.bounds == (None, None)
    assert "must be a date" in said(app.markdown)


def test_a_link_gives_the_order():
    app = paste(DATES, arrive(source="paste", dates="month-first"))
    assert data(app).prepared.units.exact(data(app).values[0]) == "3 Jan 2024"
