"""Checks on the built site that need no browser."""

import gzip
import re
from html import unescape
from urllib.parse import unquote, urlsplit

import pytest

from tests.catalogue import PAGES, demos_by_name
from tools.grading.assignment import names


def html(built, name):
    return (built / f"chapters/{name}.html").read_text("utf-8")


@pytest.mark.parametrize("name", PAGES)
def test_no_traceback_was_published(built, name):
    text = html(built, name)
    assert not re.search(r'class="output (traceback|stderr)', text)
    # The library reference shows an expected error on purpose, as a doctest.
    article = re.sub(r'<div class="doctest.*?</pre>', "", text, flags=re.DOTALL)
    assert "most recent call last" not in article


@pytest.mark.parametrize("name", PAGES)
def test_links_are_relative_and_lead_somewhere(built, name):
    for link in set(re.findall(r'<a [^>]*?href="([^"]*)"', html(built, name))):
        address = urlsplit(unescape(link))
        if not address.scheme:
            assert not address.path.startswith("/"), link
            target = built / "chapters" / (unquote(address.path) or f"{name}.html")
            assert target.is_file(), link
            if address.fragment:
                assert f'id="{unquote(address.fragment)}"' in target.read_text("utf-8")


@pytest.mark.parametrize("name", PAGES)
def test_demo_data_are_light(built, name):
    data = re.findall(r'<div class="sl-demo.*?</script></div>', html(built, name), re.S)
    assert len(gzip.compress("".join(data).encode())) < 300_000


def test_every_demo_appears_on_the_site(built):
    pages = "".join(html(built, name) for name in PAGES)
    assert set(re.findall(r'data-demo="(.*?)"', pages)) == set(demos_by_name())


def test_no_docstring_was_misread_as_a_type(built):
    """Napoleon takes the text before a colon in a property's docstring for a type."""
    assert ">Type<" not in html(built, "library")


def test_the_site_offers_the_handouts_and_none_of_the_sources(built):
    assert sorted(p.stem for p in built.glob("_downloads/*/*.ipynb")) == names()
    for path in built.rglob("*"):
        if path.suffix in (".ipynb", ".html", ".js", ".md", ".txt"):
            text = path.read_text("utf-8", errors="replace")
            assert not re.search(r"BEGIN (SOLUTION|HIDDEN)|\*\*Rubric", text), path
