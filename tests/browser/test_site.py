"""The built book, as a reader sees it."""

from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
SOURCES = [ROOT / "index.ipynb", *sorted((ROOT / "chapters").glob("[a-z]*.*"))]
PHONE = {"width": 375, "height": 740}

# Bad TeX builds without a warning. It shows as an error, or is left as raw text.
BAD_MATHS = """async () => {
  if (window.MathJax?.startup) await MathJax.startup.promise;
  const errors = [...document.querySelectorAll("[data-mjx-error]")].map(e => e.dataset.mjxError);
  const raw = [...document.querySelectorAll(".math:not(:has(mjx-container))")];
  const prose = document.querySelector("article").cloneNode(true);
  prose.querySelectorAll("pre, code, script, .math").forEach(e => e.remove());
  const stray = prose.textContent.match(/\\$\\$|\\\\[a-z]{3,}|\\{(eq|ref)\\}/g) || [];
  return [...errors, ...raw.map(e => e.textContent), ...stray];
}"""


def address(site, source):
    return f"{site}/{source.relative_to(ROOT).with_suffix('.html').as_posix()}"


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_page(page, site, source):
    page.goto(address(site, source))
    expect(page.locator("article h1")).to_be_visible()
    assert page.evaluate(BAD_MATHS) == []

    figures = page.locator(".mf-sliders")
    assert figures.count() == source.read_text(encoding="utf-8").count('"book.sliders(')
    assert page.locator(".mf-idle").count() == 0
    for figure in figures.all():
        for slider in figure.locator("input").all():
            pictures = set()
            for key in ("Home", "End"):
                slider.press(key)
                pictures.add(figure.get_by_role("group").inner_html())
            assert len(pictures) == 2

    page.set_viewport_size(PHONE)
    page.wait_for_function("document.documentElement.scrollWidth <= innerWidth", timeout=3000)
    assert page.faults == []


@pytest.mark.parametrize("tex", [r"\notacommand", r"\frac{1}{2"])
def test_bad_maths_would_be_noticed(page, site, tex):
    def spoil(route):
        body = route.fetch().text().replace("</h1>", rf'</h1><p class="math">\({tex}\)</p>')
        route.fulfill(body=body, content_type="text/html")

    page.route("**/facts.html", spoil)
    page.goto(f"{site}/chapters/facts.html")
    assert page.evaluate(BAD_MATHS) != []


def test_no_link_is_broken(html):
    @cache
    def soup(path):
        return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")

    broken, followed = [], 0
    for path in [*html.glob("*.html"), *html.glob("chapters/*.html")]:
        for tag in soup(path).select("a[href], img[src]"):
            link = urlsplit(tag.get("href") or tag["src"])
            if link.scheme:
                continue
            followed += 1
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if not target.is_file() or (link.fragment and not soup(target).find(id=link.fragment)):
                broken.append(f"{path.name}: {link.geturl()}")
    assert followed > 100
    assert broken == []


def test_there_is_no_launch_button_without_an_address(html):
    assert "mybinder" not in (html / "chapters" / "banks.html").read_text(encoding="utf-8")


def test_the_menu_works_on_a_phone(page, site):
    page.set_viewport_size(PHONE)
    page.goto(f"{site}/index.html")
    link = page.locator("nav.bd-links").get_by_role("link", name="The facts")
    expect(link).not_to_be_in_viewport()
    page.locator("button.primary-toggle:visible").click()
    link.click()
    expect(page.locator("article h1")).to_contain_text("The facts")


def test_a_solution_is_folded_until_asked_for(page, site):
    page.goto(f"{site}/chapters/facts.html")
    solution = page.locator(".solution").first
    title = solution.locator(".admonition-title")
    assert solution.bounding_box()["height"] < 2 * title.bounding_box()["height"]
    title.get_by_role("button").click()
    expect(solution.get_by_text("leverage rises to 12.25")).to_be_visible()
    assert solution.bounding_box()["height"] > 4 * title.bounding_box()["height"]
