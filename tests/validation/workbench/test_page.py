"""The workbench as a user meets it, in Chromium."""

import json
import math
import re
import subprocess
import zipfile

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.needs("chromium")

MODULUS = 210_000 / (2 * (1 - 0.3**2))
HANDBOOK = "peak_pressure = 0.418*sqrt(E1*load/(length*radius1))"
DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def hertz(load):
    """The peak pressure under the example's roller, which is 100 long and has a radius of 50."""
    return math.sqrt(load / 100 * MODULUS / (math.pi * 50))


def finished(page):
    page.wait_for_selector("#answer[data-status]:not([data-status=waiting], [data-status=running])")
    assert page.inner_text("#status").startswith("Finished"), page.inner_text("#bench")
    return page


def roller(tab):
    page = tab("line-contact")
    for name, text in {"radius1": "50", "radius2": "flat", "length": "100"}.items():
        page.fill(f"#value-{name}", text)
    return page


def reference(page, quantity):
    """Return the FE value and its error bar, as shown."""
    text = finished(page).locator(f"[data-quantity={quantity}] .reference").inner_text()
    return tuple(map(float, re.match(r"([\d.]+) ± ([\d.e−-]+)", text).groups()))


def assert_no_section_is_lost(page, folder, but=()):
    report = download(page, "Report", folder).read_text(encoding="utf-8")
    titles = set(re.findall(r"<h2>(.*?)</h2>", report)) - set(but)
    assert "Findings" in titles and titles <= set(page.locator("#report h2").all_text_contents())
    assert page.locator("#report figure").count() == report.count("<figure")


def download(page, button, folder):
    with page.expect_download() as started:
        finished(page).get_by_role("button", name=button, exact=True).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def assert_campaign_repeats(page, server, folder):
    shown = json.loads(download(page, "JSON", folder).read_text(encoding="utf-8"))
    if (campaign := download(page, "Campaign", folder)).suffix == ".zip":
        with zipfile.ZipFile(campaign) as archive:
            archive.extractall(folder)
    command = [*server.command, "run", "campaign.toml", "--out", "again", "--jobs", "1"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    again = json.loads((folder / "again/results.json").read_text(encoding="utf-8"))
    assert shown["rows"] and again["rows"] == shown["rows"]


def test_a_point_is_solved_by_keyboard_and_its_report_downloaded(tab, tmp_path):
    page = tab()
    card = page.locator("a[href='#line-contact']")
    expect(card.locator("svg")).to_be_visible()
    card.press("Enter")
    page.locator("#value-radius1").focus()
    for text in ("5 cm", "flat", "25 kN", "100"):
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.type(text)
        page.keyboard.press("Tab")
        page.keyboard.press("Tab")
    value, bar = reference(page, "peak_pressure")
    # The patch is under a hundredth of the radius, where Hertz is exact to well within the bar.
    assert abs(value - hertz(25e3)) <= bar < 0.02 * value
    expect(page.locator("[data-quantity=peak_pressure] [data-model=hertz]")).to_contain_text(
        "agree"
    )
    expect(page.locator("#picture")).to_contain_text("25 kN")
    for caption in ("pressure", "stress"):
        expect(page.locator("#report figure", has_text=caption).first).to_be_visible()
    assert_no_section_is_lost(page, tmp_path, but=["A closer look"])  # Its figures stand first.
    assert "Hertz" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert download(page, "PDF", tmp_path).read_bytes().startswith(b"%PDF")

    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400


def test_a_mistake_is_shown_at_its_field_and_as_text(tab):
    page = finished(roller(tab))
    page.fill("#value-load", "40 mm")
    expect(page.locator("[data-field='values.load'] .mistake")).to_contain_text("a force is needed")
    expect(page.locator("#value-load")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#table")).to_have_class("stale")
    page.fill("#value-load", "<u id=mine>x</u>")
    expect(page.locator("[data-field='values.load'] .mistake")).to_contain_text("<u id=mine>")
    expect(page.locator("#mine")).to_have_count(0)
    page.fill("#value-load", "40 kN")
    page.fill("#value-radius2", "-40")  # This error names no parameter.
    expect(page.locator("[data-field='values.radius2'] .mistake")).to_contain_text("does not fit")
    page.fill("#value-radius2", "-60")
    expect(finished(page).locator(".mistake")).to_have_count(0)


def test_a_formula_is_typeset_judged_and_mended(tab, server, tmp_path):
    page = roller(tab)
    page.fill("#value-load", "10 kN..100 kN")
    page.fill("#formula", "peak_pressure = load / length")
    expect(page.locator("#dimension")).to_contain_text("wrong dimension")
    page.fill("#formula", HANDBOOK.replace("0.418", "0.5"))
    expect(page.locator("#typeset msqrt")).to_be_visible()
    expect(page.locator("#dimension")).to_contain_text("✓")
    expect(finished(page).locator(".tally")).to_have_text("8 disagree")
    assert_no_section_is_lost(page, tmp_path)
    expect(page.locator("#status")).to_contain_text(re.compile(r"8 points and \d+ check points"))
    expect(page.locator("#drawn-at")).to_have_text("Drawn at the last value of load.")
    within = re.search(r"within \S+ %", page.inner_text(".offer"))[0]
    expect(page.locator("#report section", has_text="constant factor")).to_contain_text(within)
    page.get_by_role("button", name="Use it").click()
    expect(finished(page).locator(".tally")).to_have_text("8 agree")
    assert_campaign_repeats(page, server, tmp_path)


def test_a_formula_is_discovered(tab):
    page = roller(tab)
    page.get_by_role("tab", name="Find a formula").click()
    page.fill("#value-load", "20 kN")
    page.get_by_label("Vary load over a range").click()
    expect(page.locator("#value-load")).to_have_value("10 kN..40 kN")
    page.select_option("#sought", "half_width")
    page.click("#search")
    offer = finished(page).locator(".offer").first
    expect(offer).to_contain_text(re.compile(r"half_width = .*sqrt\(.*load"))
    page.select_option("#sought", "peak_pressure")
    expect(page.locator("#offers")).to_have_class("stale")
    page.select_option("#sought", "half_width")
    page.click("#search")
    finished(page)
    offer.get_by_role("button").click()
    expect(finished(page).locator("[data-model=formula] .tally")).to_have_text("8 agree")


@pytest.mark.needs("gmsh")
def test_a_part_is_edited_and_solved_and_survives_a_reload(tab, server, tmp_path):
    page = finished(tab("part"))
    text = page.input_value("#part")
    page.fill("#part", text.replace('hold = "normal"', "hold = normal"))
    expect(page.locator("#editor .mistake")).to_contain_text("needs quotes")
    text = text.replace("Strip with", "<u id=mine>Strip</u> with").replace("4 mm", "5 mm")
    page.fill("#part", text + '[formulas.table]\nsource = "<u id=mine>"\nkt = "2.27"\n')
    page.fill("#value-t", "8")
    # Peterson's fit, 3.065 - 3.472 u + 1.009 u² + 0.405 u³ at u = 2r/width, is good to about 1 %.
    assert reference(page, "kt")[0] == pytest.approx(2.266, rel=0.02)
    expect(page.locator("[data-quantity=peak_stress] .reference")).to_contain_text("MPa")
    page.reload()
    assert text in finished(page).input_value("#part") and page.input_value("#value-t") == "8"
    expect(page.locator("#picture svg").first).to_be_visible()
    expect(page.locator("#mine")).to_have_count(0)
    assert "<u id=mine>" not in download(page, "Report", tmp_path).read_text(encoding="utf-8")
    assert_campaign_repeats(page, server, tmp_path)


def test_measured_data_are_judged_and_survive_a_reload(tab, server, tmp_path):
    page = roller(tab)
    readings = {10: hertz(10e3), 40: hertz(40e3), 100: 1.2 * hertz(100e3)}
    table = "F;peak_pressure [MPa]\n" + "".join(f"{f};{p:.0f}\n" for f, p in readings.items())
    name = "../<u id=mine>.py"
    page.set_input_files("#file", {"name": "a.csv", "mimeType": "", "buffer": b"1" * 2_000_001})
    expect(page.locator("[data-field=data] .mistake")).to_contain_text("limit of 2 MB")
    page.evaluate(DROP, [name, table])
    expect(page.locator("[data-field=data] .mistake")).to_contain_text("`F = NAME [UNIT]`")
    page.fill("#columns", "F = load [kN]")
    page.reload()
    expect(finished(page).locator("[data-model=measured] .tally")).to_have_text(
        "2 agree, 1 disagree"
    )
    expect(page.locator(".replaced b")).to_have_text("load")
    expect(page.locator("#file-name")).to_have_text(name)
    assert_campaign_repeats(page, server, tmp_path)


def test_a_field_that_one_row_of_data_replaces_is_struck_out(tab):
    page = finished(roller(tab))
    expect(page.locator("#moduli")).to_have_text("E1 = 210 GPa, E2 = 210 GPa")
    expect(page.locator("[data-field='values.length'] .unit")).to_have_text("mm")
    page.evaluate(DROP, ["rig.csv", "radius1,E [GPa],peak_pressure\n20,70,430\n"])
    expect(page.locator(".replaced b:visible")).to_have_text(["radius1", "E1", "E2"])
    expect(page.locator("#drawn-at")).to_have_text("Not drawn with the data's radius1, E1, E2.")
    page.fill("#value-yield_strength", "100")
    expect(page.locator("#status")).to_contain_text("See the warning below")
    page.fill("#value-length", "")
    expect(page.locator("#drawn-at")).to_contain_text("the example's length, which you left blank")


def test_cancel_holds_a_solve_that_is_still_to_start(tab):
    page = finished(roller(tab))
    started = []
    page.on("request", lambda sent: "jobs?" in sent.url and started.append(sent))
    page.locator("#value-load").evaluate("""(field) => {
      field.value = "33 kN";
      field.dispatchEvent(new Event("input"));
      document.getElementById("stop").click();
    }""")
    expect(page.locator("#picture")).to_contain_text("33 kN")
    assert not started and page.inner_text("#status") == "Cancelled."
    expect(page.locator("#table")).to_have_class("stale")


def test_a_long_run_survives_a_reload_and_another_tab_and_is_cancelled(tab, server):
    page = tab("point-contact")
    for name, text in server.long_job["values"].items():
        page.fill(f"#value-{name}", text)
    expect(page.locator(".tally").first).to_contain_text(re.compile(r"(4|5)\d\d to come"))
    expect(page.locator("#count")).to_contain_text("meshes")

    started = []
    page.on("request", lambda sent: "jobs?" in sent.url and started.append(sent))
    page.reload()
    other = roller(tab)
    other.fill("#value-load", "40 kN")
    assert reference(other, "peak_pressure")[0] == pytest.approx(hertz(40e3), rel=0.01)
    expect(page.locator("#count")).to_contain_text("meshes")
    assert not started and page.input_value("#value-load") == "100..900"

    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#status")).to_contain_text("Cancelled")
    expect(page.locator(".tally").first).to_contain_text("not solved")
    server.wait_until_idle()
    finished(other)


def test_a_coarse_value_has_no_error_bar_and_no_verdict(tab):
    """The job's replies are held at its first mesh, which otherwise passes too quickly to see."""

    def first_mesh(route):
        state = route.fetch().json()
        rough = {"reference_status": "unresolved", "reference_uncertainty": None}
        rows = [row | rough for row in state.get("rows", ())]
        held = {"status": "cancelled"} if state["status"] == "done" else {}
        route.fulfill(json=state | {"rows": rows, "report": None} | held)

    page = finished(roller(tab))
    page.route(re.compile(r"\?seen="), first_mesh)
    page.fill("#value-load", "30 kN")
    expect(page.locator("#status")).to_contain_text("coarse are not final")
    line = page.locator("[data-quantity=peak_pressure]")
    expect(line.locator(".reference")).to_have_text("≈ 470 MPa coarse")
    expect(line).not_to_contain_text("agree")
