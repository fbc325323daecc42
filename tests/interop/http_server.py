"""Has `eppgen send` complete a session with a registry on Python's http.server, in each style.

Usage: http_server.py EPPGEN

The server speaks HTTP/1.0, so every frame has a connection of its own, and it demands a client certificate.
A reply has no length: it ends with the connection, which Python closes without TLS's close_notify.
"""

import os
import secrets
import ssl
import subprocess
import sys
import threading
from http.cookies import SimpleCookie
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from xml.etree import ElementTree

EPP = "urn:ietf:params:xml:ns:epp-1.0"
FILES = Path(__file__).resolve().parent.parent / "tls" / "files"
GREETING = (
    "<greeting><svID>Python</svID><svDate>2026-01-02T03:04:05Z</svDate><svcMenu><version>1.0</version>"
    "<lang>en</lang><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcMenu></greeting>"
)

# The requests of each session, by its cookie.
sessions: dict[str, list[str]] = {}


class Registry(BaseHTTPRequestHandler):
    timeout = 60

    def do_GET(self) -> None:
        self.greet(f"GET {self.headers['Accept']}")

    def do_POST(self) -> None:
        frame = ElementTree.fromstring(self.rfile.read(int(self.headers["Content-Length"])))[0]
        if frame.tag == f"{{{EPP}}}hello":
            return self.greet(f"hello {self.headers['Content-Type']}")
        verb = frame[0].tag.split("}")[1]
        sessions[SimpleCookie(self.headers["Cookie"])["JSESSIONID"].value].append(f"{verb} {self.headers['Content-Type']}")
        code = {"logout": 1500, "poll": 1300}.get(verb, 1000)
        ids = f"<clTRID>{frame.findtext(f'{{{EPP}}}clTRID')}</clTRID><svTRID>S-1</svTRID>"
        self.answer(f'<response><result code="{code}"><msg>So</msg></result><trID>{ids}</trID></response>')

    def greet(self, request: str) -> None:
        cookie = secrets.token_hex(8)
        sessions[cookie] = [request]
        self.answer(GREETING, cookie)

    def answer(self, content: str, cookie: str | None = None) -> None:
        body = f'<epp xmlns="{EPP}">{content}</epp>'.encode()
        self.send_response(200 if self.path == "/epp" else 404)
        if cookie:
            self.send_header("Content-Length", str(len(body)))
            self.send_header("Set-Cookie", f"JSESSIONID={cookie}; Path=/epp; Secure")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        pass


def main(eppgen: str) -> None:
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(FILES / "v1.pem", FILES / "v1.key")
    tls.load_verify_locations(FILES / "root.pem")
    tls.verify_mode = ssl.CERT_REQUIRED
    server = HTTPServer(("127.0.0.1", 0), Registry)
    server.socket = tls.wrap_socket(server.socket, server_side=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()

    send = [eppgen, "send", "-", "--server", f"https://127.0.0.1:{server.server_port}/epp", "--user", "ClientX"]
    send += ["--pin", str(FILES / "v1.pem"), "--pkcs12", str(FILES / "aes.p12")]
    environment = {**os.environ, "EPPGEN_PASSWORD": "foo-BAR2", "EPPGEN_KEY_PASSWORD": "sésame"}
    poll = f'<epp xmlns="{EPP}"><command><poll op="req"/><clTRID>C-1</clTRID></command></epp>'
    draft = ["--greeting-by-get", "--media-type", "application/epp+xml"]
    for flags, first, media_type in [([], "hello", "text/xml"), (draft, "GET", "application/epp+xml")]:
        sessions.clear()
        printed = subprocess.check_output(send + flags, input=poll, env=environment, text=True, timeout=60)
        assert 'code="1300"' in printed, printed
        expected = [f"{request} {media_type}" for request in [first, "login", "poll", "logout"]]
        assert list(sessions.values()) == [expected], sessions
    print("http.server: a session passed in each style")


if __name__ == "__main__":
    main(sys.argv[1])
