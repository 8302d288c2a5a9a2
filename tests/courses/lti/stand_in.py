"""Canvas and Moodle as their source and manuals describe them, on loopback. It shares no code with the product."""

import json
import secrets
import threading
import time
from datetime import datetime
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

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
ROSTER = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
SCOPES = {
    "scores": AGS + "scope/score",
    "results": AGS + "scope/result.readonly",
    "columns": AGS + "scope/lineitem.readonly",
    "members": "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly",
}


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
        self.scopes, self.issued = set(SCOPES.values()), []
        self.lag = 0  # the seconds by which its clock is behind

    def now(self):
        return int(time.time()) - self.lag

    def tokens_for(self, service):
        return self.issued.count(SCOPES[service])

    def list_as(self, sub, roles):
        self.members = [each for each in self.members if each["user_id"] != sub]
        self.members.append({"user_id": sub, "roles": roles, "status": "Active"})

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
            "iat": self.now(),
            "exp": self.now() + 60,
            "nonce": nonce,
            "sub": sub,
            LTI + "version": "1.3.0",
            LTI + "deployment_id": "1",
            LTI + "roles": list(roles),
            LTI + "context": {"id": context, "title": "Compiler Construction"},
            LTI + "custom": {"parsegrade_assignment": str(assignment.pk)} if assignment else {},
            LTI + "tool_platform": {"product_family_code": type(self).__name__.lower()},
            AGS + "claim/endpoint": {
                "lineitems": f"{self.url}/columns{self.query}",
                "scope": [each for each in self.scopes if each.startswith(AGS)],
            },
            ROSTER: {"context_memberships_url": f"{self.url}/members"},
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
        by_our_clock = {"verify_iat": False, "verify_exp": False}
        claims = jwt.decode(token, key, ["RS256"], by_our_clock, audience=audience)
        if not (self.now() - 300 <= claims["iat"] <= self.now() + self.leeway and self.now() < claims["exp"]):
            raise jwt.InvalidTokenError("It is not valid at this time.")
        return claims

    def serve(self, request):
        address = urlsplit(request.path)
        request.parts, request.asked = address.path.split("/"), dict(parse_qsl(address.query))
        request.bearer = request.headers.get("Authorization", "").removeprefix("Bearer ")
        self.calls.append(name := request.parts[-1])
        if self.faults.get(name):
            fault = self.faults[name].pop(0)
            return fault(request) if callable(fault) else fault
        if name in SCOPES and SCOPES[name] not in self.tokens.get(request.bearer, {}).get("scope", ""):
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
        if not self.scopes.issuperset(form["scope"].split()):
            return Answer(400, {"error": "invalid_scope"})
        self.issued.append(form["scope"])
        self.tokens[token := secrets.token_hex()] = {"client": client, "scope": form["scope"]}
        return Answer(body={"access_token": token, "token_type": "Bearer", "expires_in": 3600})

    def serve_scores(self, request):
        assert request.headers["Content-Type"] == "application/vnd.ims.lis.v1.score+json"
        self.posted.append(
            score := json.loads(request.body) | {"client": self.tokens[request.bearer]["client"]}
        )
        key = (request.parts[-2], score["userId"])
        return self.take(request, key, score, datetime.fromisoformat(score["timestamp"]).timestamp())

    def serve_results(self, request):
        results = [
            {"userId": sub} | (self.result(*grade) if grade else {})
            for (link, sub), grade in self.grades.items()
            if link == request.parts[-2] and request.asked.get("user_id", sub) == sub
        ]
        page, headers = self.page_of(request, results)
        return Answer(body=page, headers=headers)

    def serve_members(self, request):
        page, headers = self.page_of(request, self.members)
        return Answer(body={"members": page}, headers=headers)

    def page_of(self, request, items):
        def address(start):
            return f"{self.url}{'/'.join(request.parts)}?{urlencode(request.asked | {'Page': f'At{start}'})}"

        start = int(request.asked.get("Page", "At0").removeprefix("At"))
        links = [f'<{address(0)}>; rel="first"', f'<{address(start)}>; rel="current"']
        if start + 2 < len(items):
            links.insert(1, f"<{address(start + 2)}>; {self.next_relation}")
        return items[start : start + 2], [("link", ",".join(links))]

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
    query, next_relation, leeway = "?type_id=7", "type=text; rel=next", 0
    column_maximum = 100

    def __init__(self):
        super().__init__()
        self.has_activity = self.is_locked = self.blocks_tool = False
        self.staff, self.overridden = set(), set()

    def enrol(self, sub, role):
        """Returns the claims of their launches. The role is student, teacher (non-editing) or editingteacher."""
        self.list_as(sub, ["Instructor" if role == "editingteacher" else "Learner"])
        self.staff = self.staff - {sub} if role == "student" else self.staff | {sub}
        return {LTI + "roles": [LEARNER if role == "student" else INSTRUCTOR]}

    def type_grade(self, grade, sub="ada", link="link-1"):
        self.grades[link, sub] = grade
        self.overridden.add((link, sub))

    def reset_course(self):
        self.grades, self.stamps, self.overridden = {}, {}, set()

    def message(self, nonce, sub, roles, context, link, assignment):
        claims = super().message(nonce, sub, roles, context, link, assignment)
        self.has_activity |= bool(link)
        if not self.has_activity or SCOPES["members"] not in self.scopes:
            del claims[ROSTER]
        return claims

    def serve_token(self, request):
        if self.blocks_tool:  # it has fetched no keyset
            return Answer(500, "<html>fix_jwks_alg(): Argument #1 ($jwks) must be of type array, null given")
        return super().serve_token(request)

    def serve_results(self, request):
        return super().serve_results(request) if request.asked.get("type_id") == "7" else Answer(403)

    def result(self, points, maximum):
        """On the column's own scale, and no higher."""
        score = round(min(points / maximum, 1) * self.column_maximum, 5)
        return {"resultScore": score, "resultMaximum": self.column_maximum}

    def take(self, request, key, score, stamp):
        def error(status, reason):
            asked = {"method": "POST", "url": request.path, "contentType": request.headers["Content-Type"]}
            return Answer(status, {"status": status, "reason": reason, "request": asked}, reason=reason)

        if request.asked != {"type_id": "7"}:
            return error(403, "Forbidden")
        if score["userId"] in self.dropped | self.staff:
            return error(400, "Incorrect score received" + request.body)
        if int(stamp) <= self.stamps.get(key, 0):
            return error(409, f"Refusing score with an earlier timestamp for item 3 and user {key[1]}")
        if self.is_locked:
            return error(500, "Internal Server Error")
        self.stamps[key] = int(stamp)
        is_graded = score["gradingProgress"] == "FullyGraded" and "scoreGiven" in score
        if key not in self.overridden:
            self.grades[key] = (score["scoreGiven"], score["scoreMaximum"]) if is_graded else None
        return Answer()


class Canvas(StandIn):
    next_relation, leeway = 'rel="next"', 30
    enrolments = {"student": [LEARNER], "teacher": [INSTRUCTOR], "ta": [ASSISTANT, INSTRUCTOR]}

    def __init__(self):
        super().__init__()
        self.issuer = "https://canvas.example"  # shared by all its customers, and never called
        self.attempts, self.allowed_attempts, self.obstacle = {}, 100, None
        self.is_concluded = False

    def enrol(self, sub, *kinds):
        """Returns the claims of their launches. Only the variable tells a teacher who assists from an assistant."""
        roles = [role for kind in kinds for role in self.enrolments[kind]]
        self.list_as(sub, sorted(set(roles)))
        fields = self.registered[TOOL].get("custom_parameters", {}) if self.registered else {}
        variables = {"$com.Instructure.membership.roles": ",".join(roles)}
        custom = {name: variables.get(value, value) for name, value in fields.items()}
        return {LTI + "roles": sorted(set(roles))} | ({LTI + "custom": custom} if custom else {})

    def conclude(self):
        self.is_concluded, self.members = True, []
        self.obstacle = "This course has concluded. AGS requests will no longer be accepted for this course."

    def message(self, nonce, sub, roles, context, link, assignment):
        if self.is_concluded and context == "c1":
            roles = ["http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"]
        return super().message(nonce, sub, roles, context, link, assignment)

    def result(self, points, maximum):
        return {"resultScore": points, "resultMaximum": maximum}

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
