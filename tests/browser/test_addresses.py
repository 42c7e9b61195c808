"""The dashboard under a prefix, and without what it must not rely on."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager

import pytest

from benchmarks import live
from bop.catalogue.datasets import HOME
from bop.catalogue.examples import example_files

NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr; events {{}}
http {{
  access_log off;
  client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path a; uwsgi_temp_path b; scgi_temp_path c;
  server {{ listen 127.0.0.1:{port} ssl; ssl_certificate key.pem; ssl_certificate_key key.pem; {location} }}
}}"""


@contextmanager
def nginx_as_in_the_manual(address, folder):
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx is not installed")
    manual, port = (HOME / "docs/serving.md").read_text("utf-8"), live.free_port()
    location = re.search(r"```nginx\n(.*?)```", manual, re.S)[1].replace("http://localhost:8501", address)
    (folder / "nginx.conf").write_text(NGINX.format(port=port, location=location))
    key = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out key.pem"
    subprocess.run(key.split(), cwd=folder, check=True, capture_output=True)
    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            live.wait_for_port(port, process)
            yield f"https://localhost:{port}"
        finally:
            process.kill()


def works(tab, prefix):
    before = tab.open(f"{prefix}/Betweenness?graph=karate").prepared().nodes()
    theta = tab.drag("theta", 0.9)
    assert tab.title().inner_text() == f"θ = {theta}" and tab.nodes() != before
    tab.runs(tab.page.mouse.up).go("Upload").upload(
        "graph", "people.graphml", example_files()["coauthors.graphml"]
    )
    assert len(tab.go("Explore").nodes()) == 18 and f"{prefix}/?graph=upload&theta={theta}&" in tab.page.url
    assert tab.save("The picture as PNG").startswith(b"\x89PNG")
    tab.runs(tab.page.go_back).shows("Your recent work")


def test_under_a_base_path_from_another_folder(new_tab, tmp_path):
    command = [*live.streamlit_run(HOME / "app.py"), "--server.baseUrlPath", "class/graphs"]
    with live.server(command, tmp_path) as address:
        works(tab := new_tab(address, stranger=True), "/class/graphs")
        tab.page.close()


def test_behind_the_manuals_nginx(new_tab, address, tmp_path):
    with nginx_as_in_the_manual(address, tmp_path) as proxy:
        works(tab := new_tab(proxy, stranger=True), "/graphs")
        cookie = next(each for each in tab.page.context.cookies() if each["name"] == "bop_browser")
        assert (cookie["secure"], cookie["path"]) == (True, "/graphs")
        # More than nginx takes by default.
        tab.upload("graph", "long.csv", b"# " + b"x" * 2_000_000 + b"\nsource,target\na,b\nb,c\n")
        assert len(tab.go("Explore").nodes()) == 3
        tab.page.close()


def test_in_another_sites_frame_it_offers_the_link_that_keeps_the_work(tab, tmp_path):
    assert tab.open().page.locator(".bop-framed").count() == 0
    outer = tmp_path / "course.html"
    outer.write_text(f'<iframe width="1300" height="740" src="{tab.address}/?graph=karate"></iframe>')
    with tab.page.context.browser.new_page(viewport=live.WINDOW) as page:
        page.goto(outer.as_uri())
        inner = page.frame_locator("iframe")
        inner.locator(".bop-view[data-paints]").wait_for(timeout=90_000)
        inner.locator(".bop-sliders [name=theta]").press("End")
        link = inner.locator(".bop-framed a[href*='theta=100']").get_attribute("href", timeout=90_000)
        assert "reload" in inner.locator(".bop-framed").inner_text()
    assert tab.open(link.removeprefix(tab.address)).title().inner_text() == "θ = 100"


def test_no_function_of_the_browser_is_replaced(tab):
    functions = "[setTimeout, fetch, history.pushState, history.replaceState, WebSocket.prototype.send]"
    tab.open().slide("theta", 0.9).go("Range of θ")
    assert tab.page.evaluate(f"{functions}.every(each => String(each).includes('[native code]'))")


def test_the_picture_follows_even_if_plotly_renames_its_shapes(tab):
    before = tab.open().prepared().nodes()
    tab.page.locator(".tracenodes").evaluate("trace => trace.classList.remove('tracenodes')")
    tab.drag("theta", 0.9)
    fills = tab.page.locator(".bop-plot .point").evaluate_all("nodes => nodes.map(node => node.style.fill)")
    tab.runs(tab.page.mouse.up)
    assert before != fills == tab.open(tab.page.url.removeprefix(tab.address)).nodes()
