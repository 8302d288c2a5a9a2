import pytest

from tests.demo import COMMAND, Service
from tests.deployment.stack import HOST
from tests.deployment.test_compose import Visitor


@pytest.mark.server
def test_serve_works_behind_a_proxy(tmp_path):
    variables = {"PARSEGRADE_URL": f"https://{HOST}", "PARSEGRADE_PROXIES": "1"}
    with Service(tmp_path, (*COMMAND, "serve"), env=variables) as service:
        visitor = Visitor(f"127.0.0.1:{service.port}")
        signed_in = visitor.send(
            "/sign-in/", "/sign-in/", username="admin", password=service.passwords["admin"]
        )
        assert visitor.ask(signed_in.headers["Location"]).status == 200
        assert [cookie["secure"] for cookie in visitor.cookies.values()] == [True] * 3
        assert '"status": "ok"' in visitor.ask("/health/ready").text
