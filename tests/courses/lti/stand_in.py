"""Canvas and Moodle as their source and manuals describe them, on loopback. It shares no code with the product."""

import json
import secrets
import threading
import time
from datetime import datetime
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DL = "https://purl.imsglobal.org/spec/lti-dl/claim/"
AGS = "https://purl.imsglobal.org/spec/lti-ags/"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
CANVAS = "https://canvas.instructure.com/lti/submission"
MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
LEARNER, INSTRUCTOR = f"{MEMBERSHIP}#Learner", f"{MEMBERSHIP}#Instructor"
ASSISTANT = f"{MEMBERSHIP}/Instructor#TeachingAssistant"


@cache
def private_key(name):
    return rsa.generate_private_key(65537, 2048)


class Answer(NamedTuple):
    status: int = 200
    body: object = None
    headers: tuple = ()
    reason: str | None = None


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        if (answer := self.server.lms.serve(self)) is None:
            return  # the connection drops
        body = answer.body if isinstance(answer.body, str) else json.dumps(answer.body)
        self.send_response(answer.status, answer.reason)
        for name, value in answer.headers:
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(b"" if answer.body is None else body.encode())

    do_POST = do_GET

    def log_message(self, *args):
        pass


class StandIn:
    """What both have in common. `faults` maps a path's last word to answers that replace its next ones."""

    query = ""

    def __init__(self):
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.server.lms, self.server.handle_error = self, lambda *args: None
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        self.url = self.issuer = f"http://127.0.0.1:{self.server.server_port}"
        self.client_id, self.kid, self.tool_keys = secrets.token_hex(4), "first", None
        self.calls, self.faults, self.tokens, self.posted, self.grades, self.stamps = [], {}, {}, [], {}, {}
        self.members, self.columns, self.dropped, self.registered = [], [], set(), None

    def stop(self):
        self.server.shutdown()
        self.server.server_close()

    def line_item(self, link):
        return f"{self.url}/items/{link}{self.query}"

    def grade(self, sub="ada", link="link-1"):
        return self.grades.get((link, sub))

    def sign(self, claims, key=None):
        return jwt.encode(claims, private_key(key or self.kid), "RS256", {"kid": self.kid})

    def message(self, nonce, sub, roles, context, link, assignment):
        claims = {
            "iss": self.issuer,
            "aud": self.client_id,
            "iat": int(time.time()),
            "exp": int(time.time()) + 60,
            "nonce": nonce,
            "sub": sub,
            LTI + "version": "1.3.0",
            LTI + "deployment_id": "1",
            LTI + "roles": list(roles),
            LTI + "context": {"id": context, "title": "Compiler Construction"},
            LTI + "custom": {"parsegrade_assignment": str(assignment.pk)} if assignment else {},
            AGS + "claim/endpoint": {"lineitems": f"{self.url}/columns{self.query}"},
            "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice": {
                "context_memberships_url": f"{self.url}/members"
            },
        }
        if link:
            claims[AGS + "claim/endpoint"]["lineitem"] = self.line_item(link)
            return claims | {
                LTI + "message_type": "LtiResourceLinkRequest",
                LTI + "resource_link": {"id": link},
            }
        settings = {
            "deep_link_return_url": f"{self.url}/return",
            "accept_types": ["ltiResourceLink"],
            "accept_presentation_document_targets": ["iframe"],
            "accept_multiple": True,
            "data": "opaque",
        }
        return claims | {
            LTI + "message_type": "LtiDeepLinkingRequest",
            DL + "deep_linking_settings": settings,
        }

    def read(self, token, audience):
        key = jwt.PyJWKSet.from_dict(self.tool_keys)[jwt.get_unverified_header(token)["kid"]]
        return jwt.decode(token, key, ["RS256"], audience=audience)

    def serve(self, request):
        address = urlsplit(request.path)
        request.parts, request.asked = address.path.split("/"), dict(parse_qsl(address.query))
        request.bearer = request.headers.get("Authorization", "").removeprefix("Bearer ")
        self.calls.append(name := request.parts[-1])
        if self.faults.get(name):
            fault = self.faults[name].pop(0)
            return fault(request) if callable(fault) else fault
        scope = {
            "scores": "/score",
            "members": "/contextmembership.readonly",
            "columns": "/lineitem.readonly",
        }
        if name in scope and not self.tokens.get(request.bearer, {}).get("scope", "").endswith(scope[name]):
            return Answer(401)
        return getattr(self, f"serve_{name}", lambda request: Answer(404))(request)

    def serve_keys(self, request):
        key = RSAAlgorithm.to_jwk(private_key(self.kid).public_key(), as_dict=True)
        return Answer(body={"keys": [{"kty": "EC", "kid": "unrelated"}, key | {"kid": self.kid}]})

    def serve_token(self, request):
        form = dict(parse_qsl(request.body))
        try:
            client = self.read(form["client_assertion"], f"{self.url}/token")["sub"]
        except (KeyError, jwt.PyJWTError):
            return Answer(400, {"error": "invalid_client"})
        self.tokens[token := secrets.token_hex()] = {"client": client, "scope": form["scope"]}
        return Answer(body={"access_token": token, "token_type": "Bearer", "expires_in": 3600})

    def serve_scores(self, request):
        assert request.headers["Content-Type"] == "application/vnd.ims.lis.v1.score+json"
        self.posted.append(
            score := json.loads(request.body) | {"client": self.tokens[request.bearer]["client"]}
        )
        key = (request.parts[-2], score["userId"])
        return self.take(request, key, score, datetime.fromisoformat(score["timestamp"]).timestamp())

    def serve_members(self, request):
        start = int(request.asked.get("Page", "At0").removeprefix("At"))
        links = [f'<{self.url}/members?Page=At0>; rel="first"', f'<{self.url}{request.path}>; rel="current"']
        if start + 2 < len(self.members):
            links.insert(1, f"<{self.url}/members?Page=At{start + 2}>; {self.next_relation}")
        return Answer(body={"members": self.members[start : start + 2]}, headers=[("link", ",".join(links))])

    def serve_columns(self, request):
        return Answer(body=self.columns)

    def serve_configuration(self, request):
        endpoints = {"authorization_endpoint": "auth", "token_endpoint": "token", "jwks_uri": "keys"}
        endpoints["registration_endpoint"] = "registrations"
        about = {"product_family_code": type(self).__name__.lower()}
        body = {"issuer": self.issuer, "https://purl.imsglobal.org/spec/lti-platform-configuration": about}
        return Answer(body=body | {name: f"{self.url}/{path}" for name, path in endpoints.items()})

    def serve_registrations(self, request):
        if request.bearer != "let-me-in":
            return Answer(401)
        self.registered = json.loads(request.body)
        tool = self.registered[TOOL] | ({"deployment_id": "1"} if isinstance(self, Moodle) else {})
        return Answer(body=self.registered | {"client_id": self.client_id, TOOL: tool})


class Moodle(StandIn):
    query, next_relation = "?type_id=7", "type=text; rel=next"

    def take(self, request, key, score, stamp):
        if request.asked != {"type_id": "7"}:
            return Answer(403)
        if score["userId"] in self.dropped:
            return Answer(400, reason="Incorrect score received")
        if int(stamp) <= self.stamps.get(key, 0):
            return Answer(409, reason="Refusing score with an earlier timestamp")
        self.stamps[key] = int(stamp)
        is_graded = score["gradingProgress"] == "FullyGraded" and "scoreGiven" in score
        self.grades[key] = (score["scoreGiven"], score["scoreMaximum"]) if is_graded else None
        return Answer()


class Canvas(StandIn):
    next_relation = 'rel="next"'

    def __init__(self):
        super().__init__()
        self.issuer = "https://canvas.example"  # shared by all its customers, and never called
        self.attempts, self.allowed_attempts, self.obstacle = {}, 100, None

    def serve_configuration(self, request):
        return super().serve_configuration(request) if request.bearer == "let-me-in" else Answer(401)

    def take(self, request, key, score, stamp):
        def error(status, message):
            return Answer(status, {"errors": {"type": "error", "message": message}})

        extension, attempts = score.get(CANVAS, {}), self.attempts.setdefault(key, [])
        if self.obstacle:
            return error(422, self.obstacle)
        if score["userId"] in self.dropped:
            return error(422, "User not found in course or is not a student")
        if stamp < self.stamps.get(key, 0):
            return error(400, "Provided timestamp before last updated timestamp")
        if extension.get("new_submission", True):
            if len(attempts) >= self.allowed_attempts:
                return error(422, "The maximum number of allowed attempts has been reached")
            attempts.append(extension.get("submitted_at", score["timestamp"]))
        self.stamps[key] = stamp
        is_kept = extension.get("preserve_score") or (
            extension.get("prioritize_non_tool_grade") and self.grades.get(key)
        )
        if not is_kept:
            is_graded = score["gradingProgress"] in ("FullyGraded", "PendingManual") and "scoreGiven" in score
            self.grades[key] = (score["scoreGiven"], score["scoreMaximum"]) if is_graded else None
        return Answer(body={"resultUrl": f"{self.url}/result"})
