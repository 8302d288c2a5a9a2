"""An LMS whose certificate comes from a private authority."""

import ssl
import subprocess

import pytest

from courses.lti.services.transport import Transport, Unavailable
from tests.courses.lti.stand_in import Moodle
from tests.programs import require


@pytest.fixture
def read_keys(tmp_path, monkeypatch):
    """Reads a stand-in's keys over TLS, trusting the authorities in a file. Its own is campus.pem."""
    certificate, key = tmp_path / "campus.pem", tmp_path / "key.pem"
    options = "req -x509 -newkey rsa:2048 -nodes -subj /CN=Campus -addext subjectAltName=IP:127.0.0.1"
    command = [require("openssl"), *options.split(), "-out", certificate, "-keyout", key]
    subprocess.run(command, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    lms = Moodle()
    lms.server.socket = tls.wrap_socket(lms.server.socket, server_side=True)
    site = lms.url.replace("http:", "https:")

    def read(name):
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", name and str(tmp_path / name))
        with Transport([site]) as transport:
            return transport.get(f"{site}/keys").json()["keys"]

    yield read
    lms.stop()


def test_private_authority_is_trusted_once_it_is_named(read_keys):
    with pytest.raises(Unavailable, match=r"cannot be trusted.*REQUESTS_CA_BUNDLE"):
        read_keys("")  # as Compose passes it while it is not set
    with pytest.raises(Unavailable, match="cannot be found"):
        read_keys("mistyped.pem")
    assert read_keys("campus.pem")[1]["kid"] == "first"
