"""The dashboard under a prefix, and without what it must not rely on."""

import re
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

import pytest

from benchmarks import live
from bop.catalogue.datasets import HOME
from bop.catalogue.examples import example_files

PREFIX = "/user/ada/proxy"


@contextmanager
def stripping_proxy(port):
    """As JupyterHub's: it takes `PREFIX` off each path, and knows nothing outside it."""

    def pipe(source, sink):
        with suppress(OSError, ValueError):  # Either end may have been closed.
            while chunk := source(2**16):
                sink.sendall(chunk)
            sink.shutdown(socket.SHUT_WR)

    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            head = b"".join(iter(lambda: self.rfile.readline().replace(b"\r\n", b"\n") or b"\n", b"\n"))
            head, found = re.subn(rf"^(\w+) {PREFIX}/".encode(), rb"\1 /", head)
            if not found:
                self.wfile.write(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\nConnection: close\r\n\r\n")
                return
            head = re.sub(rb"(?i)connection: keep-alive", b"Connection: close", head)
            with socket.create_connection(("127.0.0.1", port)) as server:
                server.sendall((head + b"\n").replace(b"\n", b"\r\n"))
                threading.Thread(target=pipe, args=(self.rfile.read1, server), daemon=True).start()
                pipe(server.recv, self.connection)

    class Server(socketserver.ThreadingTCPServer):
        daemon_threads, request_queue_size = True, 64

    with Server(("127.0.0.1", 0), Handler) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield f"http://localhost:{proxy.server_address[1]}"
        proxy.shutdown()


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


@pytest.mark.slow
def test_under_a_base_path_from_another_folder(new_tab, tmp_path):
    command = [*live.streamlit_run(HOME / "app.py"), "--server.baseUrlPath", "class/graphs"]
    with live.server(command, tmp_path) as address:
        works(tab := new_tab(address, stranger=True), "/class/graphs")
        tab.page.close()


def test_behind_a_proxy_that_strips_a_prefix(new_tab, address):
    with stripping_proxy(int(address.rpartition(":")[2])) as proxy:
        works(tab := new_tab(proxy, stranger=True), PREFIX)
        tab.page.close()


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
